package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Highlighter;
import dev.pisup.ansi.code.Palette;
import dev.pisup.ansi.code.Role;
import dev.pisup.ansi.heredoc.ParsedCommand.Printed;
import dev.pisup.ansi.text.Excerpt;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Puts colours into terminal output. All that was in it stays, its own escape sequences too. */
public final class TranscriptColours {
  /** Of a heredoc that streams, no more than this is kept to colour its next lines by. */
  private static final int MAX_OPEN_CHARS = 1_000_000;

  private static final int PIECE_CHARS = 4096;

  private final Highlighter highlighter = new Highlighter();
  private final Brush brush;
  private String open = "";

  public TranscriptColours(Palette palette) {
    brush = new Brush(palette);
  }

  /** A whole transcript, with its commands and their heredocs coloured. */
  public String whole(String output) {
    StringBuilder all = new StringBuilder();
    whole(Passage.of(output), all::append);
    return all.toString();
  }

  /** As {@link #whole(String)}, but handed over in pieces, each as soon as it has its colours. */
  public void whole(Passage passage, Consumer<String> pieces) {
    String text = passage.printed.text();
    Role[] roles = new Role[text.length()];
    AtomicInteger painted = new AtomicInteger(passage.start);
    IntConsumer handOver =
        upTo ->
            pieces.accept(
                brush.paint(
                    passage.output, passage.printed, roles, 0, painted.getAndSet(upTo), upTo));
    IntPredicate isDue = upTo -> upTo - painted.get() >= PIECE_CHARS && upTo < passage.end;
    for (int index = 0; index < passage.entries.size(); index++) {
      Transcript.Entry entry = passage.entries.get(index);
      if (isDue.test(entry.lineStart())) handOver.accept(entry.lineStart());
      Role[] command =
          passage
              .command(index)
              .roles(
                  highlighter,
                  (soFar, settled) -> {
                    int lineStart = text.lastIndexOf('\n', entry.start() + settled - 1) + 1;
                    int from = Math.max(painted.get(), entry.start());
                    if (lineStart <= from || !isDue.test(lineStart)) return;
                    System.arraycopy(soFar, from - entry.start(), roles, from, lineStart - from);
                    handOver.accept(lineStart);
                  });
      System.arraycopy(command, 0, roles, entry.start(), command.length);
      for (Body body : entry.bodies()) {
        if (body.start() < entry.end()) continue;
        CommandColours.ofBody(
            highlighter,
            body,
            text,
            roles,
            settled -> {
              if (isDue.test(settled)) handOver.accept(text.lastIndexOf('\n', settled - 1) + 1);
            });
        int closing = body.finished() ? text.indexOf(body.delimiter(), body.end()) : -1;
        if (closing >= 0)
          Arrays.fill(roles, closing, closing + body.delimiter().length(), Role.STRING);
      }
    }
    handOver.accept(passage.end);
  }

  /** The next piece of a stream, with the bodies of heredocs coloured. */
  public String next(String output) {
    Excerpt printed = Printed.of(output);
    String text = open + printed.text();
    Role[] roles = new Role[text.length()];
    int keepFrom = text.lastIndexOf('\n') + 1;
    for (Transcript.Entry entry :
        text.contains("<<") ? Transcript.entries(text) : List.<Transcript.Entry>of()) {
      for (Body body : entry.bodies())
        CommandColours.ofBody(highlighter, body, text, roles, settled -> {});
      if (entry.bodies().stream().anyMatch(body -> body.end() == text.length()))
        keepFrom = entry.lineStart();
    }
    String painted = brush.paint(output, printed, roles, open.length(), 0, printed.text().length());
    open = text.length() - keepFrom > MAX_OPEN_CHARS ? "" : text.substring(keepFrom);
    return painted;
  }
}
