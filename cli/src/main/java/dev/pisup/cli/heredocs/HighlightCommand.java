package dev.pisup.cli.heredocs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.ansi.heredoc.Passage;
import dev.pisup.ansi.heredoc.TranscriptColours;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.command.Subcommand;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Print a script or transcript with its commands and heredocs in colour.",
    footer = {"", "Example: pisup highlight session.txt | less -R"})
public final class HighlightCommand implements Subcommand {
  @Mixin Source source = new Source();
  @Mixin BackgroundOption background = new BackgroundOption();

  public HighlightCommand() {}

  /** As if the command line had named only this file. */
  public HighlightCommand(String file) {
    source.file = file;
  }

  @Override
  public int run(Console console) throws Failure, IOException, InterruptedException {
    Consumer<String> print = piece -> console.out().writeBytes(piece.getBytes(UTF_8));
    TranscriptColours colours = new TranscriptColours(background.palette(console));
    try (Source.Text text = source.text(console);
        Passages passages = new Passages(text)) {
      // It stops when nobody reads the output any more.
      for (Optional<Passage> next = passages.next();
          next.isPresent() && !console.out().checkError();
          next = passages.next()) {
        if (console.wantsColour()) colours.whole(next.get(), print);
        else print.accept(next.get().text());
      }
    }
    return 0;
  }
}
