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
    Consumer<byte[]> write =
        bytes -> {
          console.out().writeBytes(bytes);
          if (console.out().checkError()) throw new OutputClosed();
        };
    Consumer<String> print = piece -> write.accept(piece.getBytes(UTF_8));
    TranscriptColours colours = new TranscriptColours(background.palette(console));
    try (ArrivingText text = source.text(console);
        Passages passages = new Passages(text)) {
      for (Optional<Passage> next = passages.next(); next.isPresent(); next = passages.next()) {
        if (console.wantsColour()) colours.whole(next.get(), print);
        else print.accept(next.get().text());
      }
      text.passRest(write);
      text.requireUtf8();
      return 0;
    } catch (OutputClosed nobodyReads) {
      return 0;
    }
  }

  /** Ends the colouring in the middle of a passage. */
  private static final class OutputClosed extends RuntimeException {}
}
