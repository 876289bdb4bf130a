package dev.pisup.supervisor.view;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.supervisor.ui.Paragraph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Shows a change to a file: numbered rows coloured by language, with the changed words marked. */
public final class DiffView {
  private static final int CONTEXT_LINES = 4;

  /** Past this many pairs of lines or words, a change is shown as one replacement, uncompared. */
  private static final long MAX_PAIRS = 4_000_000;

  private static final Pattern WORD =
      Pattern.compile("\\w+|\\s+|\\X", Pattern.UNICODE_CHARACTER_CLASS);
  private static final Style DIM = Style.PLAIN.with(Style.DIM);

  private record Change(int oldFrom, int oldTo, int newFrom, int newTo) {}

  private final List<Line> before;
  private final List<Line> after;

  /** How many lines of the file stand before both lists. */
  private final int skipped;

  private final List<Paragraph> rows = new ArrayList<>();

  private DiffView(List<Line> before, List<Line> after, int skipped) {
    this.skipped = skipped;
    this.before = before;
    this.after = after;
  }

  /** Empty when the texts are equal. */
  public static List<Paragraph> of(CodeView code, Path name, String oldText, String newText) {
    boolean crlf = onlyCrlf(oldText) && onlyCrlf(newText);
    String from = crlf ? oldText.replace("\r\n", "\n") : oldText;
    String to = crlf ? newText.replace("\r\n", "\n") : newText;
    DiffView view =
        Math.max(from.length(), to.length()) > CodeView.MAX_CHARS
            ? ofMiddle(from, to)
            : new DiffView(lines(code, name, from), lines(code, name, to), 0).compare(from, to);
    if (!from.isEmpty() && !to.isEmpty() && from.endsWith("\n") != to.endsWith("\n")) {
      view.rows.add(
          Paragraph.prose(
              "The final line feed is " + (to.endsWith("\n") ? "added." : "removed."), DIM));
    }
    return view.rows;
  }

  /** A text that is too long to colour is split into lines only around what differs. */
  private static DiffView ofMiddle(String from, String to) {
    int shorter = Math.min(from.length(), to.length());
    int head = 0;
    while (head < shorter && from.charAt(head) == to.charAt(head)) head++;
    int tail = 0;
    while (head + tail < shorter
        && from.charAt(from.length() - 1 - tail) == to.charAt(to.length() - 1 - tail)) tail++;

    int start = head;
    int end = from.length() - tail - 1;
    for (int line = 0; line <= CONTEXT_LINES + 1; line++) {
      start = from.lastIndexOf('\n', start - 1);
      int feed = from.indexOf('\n', end + 1);
      end = feed < 0 ? from.length() - 1 : feed;
    }
    String oldPart = from.substring(start + 1, end + 1);
    String newPart = to.substring(start + 1, end + 1 + to.length() - from.length());
    int skipped = (int) from.chars().limit(start + 1L).filter(c -> c == '\n').count();
    return new DiffView(plain(oldPart), plain(newPart), skipped).compare(oldPart, newPart);
  }

  private DiffView compare(String from, String to) {
    addHunks(changes(withEnds(from), withEnds(to)));
    return this;
  }

  /** A whole text, numbered. */
  public static List<Paragraph> listing(CodeView code, Path name, String text) {
    DiffView view =
        new DiffView(
            List.of(), lines(code, name, onlyCrlf(text) ? text.replace("\r\n", "\n") : text), 0);
    view.addContext(0, view.after.size());
    return view.rows;
  }

  public static Paragraph removed(String gutter, Line text) {
    return tinted(gutter, text, Colour.RED);
  }

  public static Paragraph added(String gutter, Line text) {
    return tinted(gutter, text, Colour.GREEN);
  }

  private static Paragraph tinted(String gutter, Line text, int colour) {
    return Paragraph.code(
        Line.of(gutter, Style.of(colour).withBackground(colour)),
        text.restyle(
            style -> style.background() == Colour.DEFAULT ? style.withBackground(colour) : style));
  }

  private static boolean onlyCrlf(String text) {
    return text.replace("\r\n", "").indexOf('\n') < 0;
  }

  private static List<Line> lines(CodeView code, Path name, String text) {
    return code.file(name, text).subList(0, withEnds(text).size());
  }

  private static List<Line> plain(String text) {
    return Line.split(text).subList(0, withEnds(text).size());
  }

  private static List<String> withEnds(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split("(?<=\n)"));
  }

  private static List<Change> changes(List<String> from, List<String> to) {
    int shorter = Math.min(from.size(), to.size());
    int head = 0;
    while (head < shorter && from.get(head).equals(to.get(head))) head++;
    int tail = 0;
    while (head + tail < shorter
        && from.get(from.size() - 1 - tail).equals(to.get(to.size() - 1 - tail))) tail++;
    List<String> removed = from.subList(head, from.size() - tail);
    List<String> added = to.subList(head, to.size() - tail);
    if ((long) removed.size() * added.size() > MAX_PAIRS
        && unmatched(removed, added) > Math.sqrt(MAX_PAIRS)) {
      return List.of(new Change(head, head + removed.size(), head, head + added.size()));
    }
    List<Change> changes = new ArrayList<>();
    for (AbstractDelta<String> delta : DiffUtils.diff(removed, added).getDeltas()) {
      int oldFrom = head + delta.getSource().getPosition();
      int newFrom = head + delta.getTarget().getPosition();
      changes.add(
          new Change(
              oldFrom,
              oldFrom + delta.getSource().size(),
              newFrom,
              newFrom + delta.getTarget().size()));
    }
    return changes;
  }

  /**
   * How many neighbouring pairs only one side has: an estimate of the edit distance, which sets the
   * cost.
   */
  private static int unmatched(List<String> from, List<String> to) {
    Map<String, Integer> balance = new HashMap<>();
    for (int at = 1; at < from.size(); at++)
      balance.merge(from.get(at - 1) + from.get(at), 1, Integer::sum);
    for (int at = 1; at < to.size(); at++)
      balance.merge(to.get(at - 1) + to.get(at), -1, Integer::sum);
    return balance.values().stream().mapToInt(Math::abs).sum();
  }

  private void addHunks(List<Change> changes) {
    int shown = 0;
    for (int at = 0; at < changes.size(); at++) {
      Change change = changes.get(at);
      int start = Math.max(change.newFrom() - CONTEXT_LINES, shown);
      if (start > shown && at > 0) rows.add(Paragraph.prose("...", DIM));
      addContext(start, change.newFrom());
      addChange(change);
      int next = at + 1 < changes.size() ? changes.get(at + 1).newFrom() : after.size();
      shown = Math.min(change.newTo() + CONTEXT_LINES, next);
      addContext(change.newTo(), shown);
    }
  }

  private void addContext(int from, int to) {
    for (int line = from; line < to; line++)
      rows.add(Paragraph.code(Line.of(gutter(' ', line), DIM), after.get(line)));
  }

  private void addChange(Change change) {
    List<Line> removed = new ArrayList<>(before.subList(change.oldFrom(), change.oldTo()));
    List<Line> added = new ArrayList<>(after.subList(change.newFrom(), change.newTo()));
    for (int pair = 0; pair < Math.min(removed.size(), added.size()); pair++)
      markWords(removed, added, pair);
    for (int at = 0; at < removed.size(); at++)
      rows.add(removed(gutter('-', change.oldFrom() + at), removed.get(at)));
    for (int at = 0; at < added.size(); at++)
      rows.add(added(gutter('+', change.newFrom() + at), added.get(at)));
  }

  /**
   * Marks the words that differ, unless the two lines have too little in common for that to help.
   */
  private static void markWords(List<Line> removed, List<Line> added, int pair) {
    List<String> from = words(removed.get(pair));
    List<String> to = words(added.get(pair));
    List<Change> changes = changes(from, to);
    int kept =
        from.size() - changes.stream().mapToInt(change -> change.oldTo() - change.oldFrom()).sum();
    if (kept * 2 < Math.min(from.size(), to.size())) return;
    for (Change change : joined(changes, to)) {
      removed.set(
          pair, mark(removed.get(pair), from, change.oldFrom(), change.oldTo(), Colour.RED));
      added.set(pair, mark(added.get(pair), to, change.newFrom(), change.newTo(), Colour.GREEN));
    }
  }

  /** Changes with only blanks between them read better as one. */
  private static List<Change> joined(List<Change> changes, List<String> newWords) {
    List<Change> joined = new ArrayList<>();
    for (Change change : changes) {
      Change last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null
          && newWords.subList(last.newTo(), change.newFrom()).stream().allMatch(String::isBlank))
        joined.set(
            joined.size() - 1,
            new Change(last.oldFrom(), change.oldTo(), last.newFrom(), change.newTo()));
      else joined.add(change);
    }
    return joined;
  }

  private static List<String> words(Line line) {
    return WORD.matcher(line.text()).results().map(word -> word.group()).toList();
  }

  private static Line mark(Line line, List<String> words, int from, int to, int colour) {
    int start = String.join("", words.subList(0, from)).length();
    int end = start + String.join("", words.subList(from, to)).length();
    return line.restyle(start, end, style -> style.withBackground(colour + Colour.BRIGHT));
  }

  private String gutter(char sign, int line) {
    int digits = Integer.toString(skipped + Math.max(before.size(), after.size())).length();
    String number = Integer.toString(skipped + line + 1);
    return sign + " ".repeat(digits - number.length()) + number + " ";
  }
}
