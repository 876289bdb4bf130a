package dev.pisup.ansi.textmate;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.joni.Matcher;
import org.joni.Option;
import org.joni.Regex;
import org.joni.Region;
import org.jspecify.annotations.Nullable;

/** An Oniguruma expression of a grammar. It is compiled when it may match for the first time. */
final class Expression {
  /** A longer search is a runaway. */
  static final long MAX_SEARCH_NANOS = 500_000_000;

  /** So is a line whose matches take longer in all. Compiling them does not count. */
  private static final long MAX_LINE_NANOS = 1_000_000_000;

  final String source;
  private final boolean hasFileAnchor;
  private final boolean hasRuleAnchor;

  /** By whether the line is ASCII, and by the anchors that cannot match. */
  private final @Nullable Regex[] variants = new Regex[8];

  private @Nullable Prefilter prefilter;

  Expression(String source) {
    this.source = source;
    hasFileAnchor = source.contains("\\A");
    hasRuleAnchor = source.contains("\\G");
  }

  /**
   * The hit that starts at {@code at}.
   *
   * @param atFileStart whether {@code \A} may match
   * @param atAnchor whether {@code \G} may match
   */
  @Nullable Hit match(ScannedText subject, int at, boolean atFileStart, boolean atAnchor) {
    boolean anchored = (hasFileAnchor && atFileStart) || (hasRuleAnchor && atAnchor);
    if (!prefilter().mayMatch(subject.bytes, at, subject.end, anchored)) return null;
    Regex regex =
        variant(subject.isAscii, hasFileAnchor && !atFileStart, hasRuleAnchor && !atAnchor);
    // joni starts its clock only for a search. For a match, the limit is a time on that clock.
    long began = System.nanoTime();
    Matcher matcher = regex.matcher(subject.bytes, 0, subject.end, began + MAX_SEARCH_NANOS);
    int length = matcher.match(at, subject.end, Option.NONE);
    subject.spend(System.nanoTime() - began);
    if (length == Matcher.INTERRUPTED) throw new Runaway();
    return length < 0 ? null : new Hit(at, at + length, matcher.getRegion());
  }

  Prefilter prefilter() {
    if (prefilter == null) prefilter = new Prefilter(source);
    return prefilter;
  }

  private Regex variant(boolean ascii, boolean dropFile, boolean dropRule) {
    int index = (ascii ? 1 : 0) + (dropFile ? 2 : 0) + (dropRule ? 4 : 0);
    Regex variant = variants[index];
    if (variant != null) return variant;
    String text = dropFile ? Oniguruma.replace(source, "\\A", Oniguruma.NEVER) : source;
    if (dropRule) text = Oniguruma.replace(text, "\\G", Oniguruma.NEVER);
    variant = ascii ? Oniguruma.compileForAscii(text) : Oniguruma.compile(text);
    variants[index] = variant;
    return variant;
  }

  /** A line takes too long or nests too deeply to be worth its colours. */
  static final class Runaway extends RuntimeException {
    Runaway() {
      super(null, null, false, false);
    }
  }

  /** Where a regular expression and its groups matched, in bytes; -1 for a group that did not. */
  static final class Hit {
    private final int start;
    private final int end;
    private final @Nullable Region groups;

    Hit(int start, int end, @Nullable Region groups) {
      this.start = start;
      this.end = end;
      this.groups = groups;
    }

    int groups() {
      return groups == null ? 1 : groups.getNumRegs();
    }

    int start(int group) {
      if (group == 0) return start;
      return groups != null && group < groups() ? groups.getBeg(group) : -1;
    }

    int end(int group) {
      if (group == 0) return end;
      return groups != null && group < groups() ? groups.getEnd(group) : -1;
    }
  }

  /** A line as regular expressions see it: UTF-8, up to {@code end}. */
  static final class ScannedText {
    final byte[] bytes;
    final int end;
    final boolean isAscii;
    private final @Nullable ScannedText whole;
    private long nanosSpent;

    ScannedText(String line) {
      bytes = (line + "\n").getBytes(UTF_8);
      end = bytes.length;
      isAscii = end == line.length() + 1;
      whole = null;
    }

    private ScannedText(ScannedText whole, int end) {
      bytes = whole.bytes;
      isAscii = whole.isAscii;
      this.whole = whole;
      this.end = end;
    }

    ScannedText upTo(int newEnd) {
      return new ScannedText(this, newEnd);
    }

    private void spend(long nanos) {
      if (whole != null) whole.spend(nanos);
      nanosSpent += nanos;
      if (nanosSpent > MAX_LINE_NANOS) throw new Runaway();
    }

    int symbolAt(int at) {
      return at < end ? Symbols.symbol(bytes[at]) : Symbols.EDGE;
    }

    String text(int from, int to) {
      return from < 0 || to < from ? "" : new String(bytes, from, to - from, UTF_8);
    }

    /** How many Java chars the bytes in that range stand for. */
    int chars(int from, int to) {
      if (isAscii) return to - from;
      int count = 0;
      for (int at = from; at < to; at++) {
        if ((bytes[at] & 0xc0) != 0x80) count += (bytes[at] & 0xf8) == 0xf0 ? 2 : 1;
      }
      return count;
    }
  }
}
