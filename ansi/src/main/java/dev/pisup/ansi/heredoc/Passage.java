package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.heredoc.ParsedCommand.Printed;
import dev.pisup.ansi.text.Excerpt;
import java.util.List;
import java.util.Optional;

/** A part of a transcript or a whole script, parsed and ready for {@link TranscriptColours}. */
public final class Passage {
  /** With more, the parsed commands would take too much memory, so each is parsed when needed. */
  private static final int MAX_PARSED_AHEAD = 1000;

  final Excerpt printed;
  final List<Transcript.Entry> entries;

  /** Where the passage ends in what is {@link #printed}. */
  final int end;

  private final String text;
  private final List<CommandColours> parsedAhead;

  private Passage(String text, Excerpt printed, List<Transcript.Entry> entries, int end) {
    this.text = text;
    this.printed = printed;
    this.entries = entries;
    this.end = end;
    parsedAhead = entries.stream().limit(MAX_PARSED_AHEAD).map(this::parse).toList();
  }

  /** All of a text that has ended. */
  public static Passage of(String output) {
    ParsedCommand whole = ParsedCommand.of(output);
    return new Passage(output, whole.printed(), whole.entries(), whole.printed().text().length());
  }

  /**
   * The start of a text that goes on: up to the last prompt before which every heredoc is closed.
   * Empty if there is none, or the first command has no prompt, as in a script.
   */
  public static Optional<Passage> settledIn(String output) {
    Excerpt printed = Printed.of(output.substring(0, output.lastIndexOf('\n') + 1));
    List<Transcript.Entry> entries = Transcript.entries(printed.text());
    int last = 0;
    for (int index = 0; index < entries.size(); index++) {
      Transcript.Entry entry = entries.get(index);
      if (Lines.promptLength(printed.text().substring(entry.lineStart(), entry.end())) > 0)
        last = index;
      else if (index == 0) break;
      if (!entry.bodies().stream().allMatch(Body::finished)) break;
    }
    if (last == 0) return Optional.empty();
    int end = entries.get(last).lineStart();
    String settled = output.substring(0, printed.place(end - 1) + 1);
    return Optional.of(new Passage(settled, printed, entries.subList(0, last), end));
  }

  public String text() {
    return text;
  }

  CommandColours command(int entry) {
    return entry < parsedAhead.size() ? parsedAhead.get(entry) : parse(entries.get(entry));
  }

  private CommandColours parse(Transcript.Entry entry) {
    return new CommandColours(printed.text().substring(entry.start(), entry.end()));
  }
}
