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

  /** Where the passage starts in what is {@link #printed}. What comes before has been shown. */
  final int start;

  final int end;

  /** The text that {@link #printed} was taken from. */
  final String output;

  private final List<CommandColours> parsedAhead;

  private Passage(String output, Excerpt printed, List<Transcript.Entry> entries, int end) {
    this.output = output;
    this.printed = printed;
    this.entries = entries;
    start = 0;
    this.end = end;
    parsedAhead = entries.stream().limit(MAX_PARSED_AHEAD).map(this::parse).toList();
  }

  private Passage(Passage whole, int start, int end) {
    output = whole.output;
    printed = whole.printed;
    entries = whole.entries;
    this.start = start;
    this.end = end;
    parsedAhead = whole.parsedAhead;
  }

  /** All of a text that has ended. */
  public static Passage of(String output) {
    ParsedCommand whole = ParsedCommand.of(output);
    return new Passage(output, whole.printed(), whole.entries(), whole.printed().text().length());
  }

  /**
   * The start of a text that goes on: up to the last prompt before which every heredoc is closed.
   * Empty if there is none, or the text may be a script.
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
    // What looks like a prompt may stand within a script's quotes.
    if (entries.get(0).lineStart() > 0 && ParsedCommand.startsScript(printed.text()))
      return Optional.empty();
    int end = entries.get(last).lineStart();
    return Optional.of(new Passage(output, printed, entries.subList(0, last), end));
  }

  /** The {@link CertainLines} of a text whose writer has paused. */
  public static Passage soFar(String output) {
    String lines = output.substring(0, output.lastIndexOf('\n') + 1);
    ParsedCommand read = ParsedCommand.soFar(lines);
    return new Passage(lines, read.printed(), read.entries(), CertainLines.end(read));
  }

  /** Without the first chars of its text, which end a line and have been shown already. */
  public Passage after(int shown) {
    int from = 0;
    while (from < end && printed.place(from) < shown) from++;
    return new Passage(this, from, end);
  }

  public String text() {
    return output.substring(place(start), length());
  }

  /** Where it ends in the text that it was taken from. */
  public int length() {
    return end == printed.text().length() ? output.length() : place(end);
  }

  /** Where the sequences begin that stand before a printed char. */
  int place(int index) {
    return index == 0 ? 0 : printed.place(index - 1) + 1;
  }

  CommandColours command(int entry) {
    return entry < parsedAhead.size() ? parsedAhead.get(entry) : parse(entries.get(entry));
  }

  private CommandColours parse(Transcript.Entry entry) {
    return new CommandColours(printed.text().substring(entry.start(), entry.end()));
  }
}
