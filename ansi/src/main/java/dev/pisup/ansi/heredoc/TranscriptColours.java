package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Highlighter;
import dev.pisup.ansi.code.Palette;
import dev.pisup.ansi.code.Role;
import dev.pisup.ansi.heredoc.ParsedCommand.Printed;
import dev.pisup.ansi.text.Excerpt;
import dev.pisup.ansi.text.Ink;
import dev.pisup.ansi.text.Style;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Puts colours into terminal output. All that was in it stays, its own escape sequences too. */
public final class TranscriptColours {
  /** Of a heredoc that streams, no more than this is kept to colour its next lines by. */
  private static final int MAX_OPEN_CHARS = 1_000_000;

  private static final int PIECE_CHARS = 4096;

  private final Highlighter highlighter = new Highlighter();
  private final Palette palette;
  private Style pen = Style.PLAIN;
  private String open = "";

  public TranscriptColours(Palette palette) {
    this.palette = palette;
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
    AtomicInteger painted = new AtomicInteger();
    IntConsumer handOver =
        upTo ->
            pieces.accept(
                paint(passage.text(), passage.printed, roles, 0, painted.getAndSet(upTo), upTo));
    for (int index = 0; index < passage.entries.size(); index++) {
      Transcript.Entry entry = passage.entries.get(index);
      if (entry.lineStart() - painted.get() >= PIECE_CHARS) handOver.accept(entry.lineStart());
      Role[] command =
          passage
              .command(index)
              .roles(
                  highlighter,
                  (soFar, settled) -> {
                    int lineStart = text.lastIndexOf('\n', entry.start() + settled - 1) + 1;
                    int from = Math.max(painted.get(), entry.start());
                    if (lineStart - from < PIECE_CHARS) return;
                    System.arraycopy(soFar, from - entry.start(), roles, from, lineStart - from);
                    handOver.accept(lineStart);
                  });
      System.arraycopy(command, 0, roles, entry.start(), command.length);
      for (Body body : entry.bodies()) {
        if (body.start() < entry.end()) continue;
        colour(body, text, roles);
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
      entry.bodies().forEach(body -> colour(body, text, roles));
      if (entry.bodies().stream().anyMatch(body -> body.end() == text.length()))
        keepFrom = entry.lineStart();
    }
    String painted = paint(output, printed, roles, open.length(), 0, printed.text().length());
    open = text.length() - keepFrom > MAX_OPEN_CHARS ? "" : text.substring(keepFrom);
    return painted;
  }

  private void colour(Body body, String text, Role[] roles) {
    Excerpt code = body.code(text);
    code.scatter(
        CommandColours.ofCode(highlighter, body.language(), code.text(), () -> true), roles);
  }

  /** The pen is the output's own again at each line's end and before each of its sequences. */
  private String paint(
      String output, Excerpt printed, Role[] roles, int firstRole, int from, int to) {
    StringBuilder out = new StringBuilder(to - from);
    Style ink = pen;
    int copied = from == 0 ? 0 : printed.place(from - 1) + 1;
    Role last = null;
    for (int index = from; index < to; index++) {
      int place = printed.place(index);
      if (place > copied) {
        out.append(Ink.change(ink, pen));
        ink = pass(output.substring(copied, place), out);
        last = null;
      }
      char c = output.charAt(place);
      Role role = roles[firstRole + index];
      if (c == '\n') role = null;
      if (c != ' ' && role != last) {
        Style wanted = role == null ? pen : palette.style(role, pen);
        out.append(Ink.change(ink, wanted));
        ink = wanted;
        last = role;
      }
      out.append(c);
      copied = place + 1;
    }
    out.append(Ink.change(ink, pen));
    if (to == printed.text().length()) pass(output.substring(copied), out);
    return out.toString();
  }

  private Style pass(String sequences, StringBuilder out) {
    out.append(sequences);
    if (sequences.indexOf('m') >= 0) pen = Ink.after(pen, sequences);
    return pen;
  }
}
