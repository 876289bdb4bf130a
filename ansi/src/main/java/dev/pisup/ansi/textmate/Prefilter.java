package dev.pisup.ansi.textmate;

import dev.pisup.ansi.textmate.Outline.Kind;
import dev.pisup.ansi.textmate.Outline.Step;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells with one table look-up a byte that an expression cannot match at a place, which is true of
 * nearly all that are tried. It runs the {@link Outline}, and remembers each set of states that it
 * has met. Once a character beyond ASCII may have been read, it cannot tell.
 */
final class Prefilter {
  /** With more sets than this, what is new may match. */
  private static final int MAX_SETS = 400;

  /** In place of the symbol before a place: every look back succeeds. */
  private static final int UNKNOWN = -1;

  private static final Reached NO = new Reached(Map.of());
  private static final Reached MAYBE = new Reached(Map.of());

  private static final class Reached {
    /** The steps that read next, each with the symbols that it may read here. */
    final Map<Step, Symbols> steps;

    final @Nullable Reached[] after = new Reached[Symbols.COUNT];

    Reached(Map<Step, Symbols> steps) {
      this.steps = steps;
    }
  }

  /** What may come next where the expression matches. */
  final Symbols first;

  private final Outline outline;
  private final Map<Map<Step, Symbols>, Reached> known = new HashMap<>();
  private final @Nullable Reached[] startAfter = new Reached[Symbols.COUNT];
  private final Reached startAnywhere;

  private int searches;

  Prefilter(String source) {
    outline = new Outline(source);
    Search search = new Search(UNKNOWN);
    search.enter(outline.start, Symbols.ALL);
    startAnywhere = search.reached();
    Symbols any = Symbols.NONE;
    for (Symbols next : search.reading.values()) any = any.or(next);
    first = any;
  }

  /**
   * @param anchored whether {@code \A} or {@code \G} may match at {@code from}
   */
  boolean mayMatch(byte[] text, int from, int end, boolean anchored) {
    int before = from == 0 ? Symbols.EDGE : Symbols.symbol(text[from - 1]);
    Reached now = anchored ? startAnywhere : startAfter[before];
    if (now == null) now = start(before);
    for (int at = from; now != NO; at++) {
      if (now == MAYBE) return true;
      int read = at == end ? Symbols.EDGE : Symbols.symbol(text[at]);
      Reached next = now.after[read];
      now = next != null ? next : after(now, read);
    }
    return false;
  }

  private Reached start(int before) {
    Search search = new Search(before);
    search.enter(outline.start, Symbols.ALL);
    return search.noteIn(startAfter, search.reached());
  }

  private Reached after(Reached now, int read) {
    Search search = new Search(read);
    for (Map.Entry<Step, Symbols> entry : now.steps.entrySet()) {
      if (!search.fits(entry.getValue())) continue;
      if (read == Symbols.OTHER || entry.getKey() == outline.accept)
        return search.noteIn(now.after, MAYBE);
      search.leave(entry.getKey(), Symbols.ALL);
    }
    return search.noteIn(now.after, search.reached());
  }

  /** Finds the steps that can read the character after a given one. */
  private final class Search {
    private final int number = ++searches;
    private final Map<Step, Symbols> reading = new HashMap<>();
    private final int last;

    /** The symbols that would have led the same way as {@code last}. */
    private Symbols alike;

    Search(int last) {
      this.last = last;
      alike =
          last == Symbols.OTHER ? Symbols.of(last) : Symbols.ALL.without(Symbols.of(Symbols.OTHER));
    }

    boolean fits(Symbols symbols) {
      if (last == UNKNOWN) return true;
      boolean fits = symbols.has(last);
      alike = fits ? alike.and(symbols) : alike.without(symbols);
      return fits;
    }

    /**
     * @param coming what the look-aheads on the way allow
     */
    void enter(Step step, Symbols coming) {
      if (step.kind == Kind.LOOKS_BACK && !fits(step.symbols)) return;
      Symbols allowed = step.kind == Kind.LOOKS_BACK ? coming : coming.and(step.symbols);
      Symbols before = step.search == number ? step.passed : Symbols.NONE;
      Symbols passed = before.or(allowed);
      if (passed.equals(before)) return;
      step.search = number;
      step.passed = passed;
      if (step.kind == Kind.READS) reading.put(step, passed);
      else leave(step, passed);
    }

    void leave(Step step, Symbols coming) {
      for (int index = 0; index < step.next.size(); index++) enter(step.next.get(index), coming);
    }

    Reached reached() {
      if (reading.isEmpty()) return NO;
      if (Symbols.ALL.equals(reading.get(outline.accept))) return MAYBE;
      return known.size() < MAX_SETS
          ? known.computeIfAbsent(reading, Reached::new)
          : known.getOrDefault(reading, MAYBE);
    }

    Reached noteIn(@Nullable Reached[] table, Reached result) {
      for (int symbol = 0; symbol < Symbols.COUNT; symbol++)
        if (alike.has(symbol)) table[symbol] = result;
      return result;
    }
  }
}
