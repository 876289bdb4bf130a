package dev.pisup.ansi.textmate;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joni.exception.JOniException;

/**
 * The outline of an Oniguruma expression: an automaton that accepts the start of all that the
 * expression can match, and more. Of anchors and look-arounds it keeps what they say about the one
 * character before or ahead. It accepts once it has passed a longer look-ahead, or come to a
 * back-reference.
 */
final class Outline {
  /** What a step does with its symbols. */
  enum Kind {
    READS,
    LOOKS_BACK,
    LOOKS_AHEAD
  }

  /** A state, which leads on to all of its {@code next} where its symbols fit. */
  static final class Step {
    final Kind kind;
    final Symbols symbols;
    final List<Step> next = new ArrayList<>(1);

    /** Notes of the {@link Prefilter}: its last search that came here, and for what symbols. */
    int search;

    Symbols passed = Symbols.NONE;

    private Step(Kind kind, Symbols symbols) {
      this.kind = kind;
      this.symbols = symbols;
    }

    private Step then(Step following) {
      next.add(following);
      return following;
    }
  }

  /**
   * @param sure the characters that are each a match by themselves, wherever they stand
   * @param ending what can stand before the end of a match
   */
  private record Piece(Step first, Step last, Symbols sure, Symbols ending) {
    Piece(Step first, Step last) {
      this(first, last, Symbols.NONE, Symbols.ALL);
    }
  }

  private static final List<String> GROUPS = List.of("?:", "?=", "?!", "?<=", "?<!", "?>");
  private static final Pattern NAME_OR_OPTIONS = Pattern.compile("\\?(<\\w+>|(i?m?|-i?m?)[:)])");
  private static final Pattern INTERVAL = Pattern.compile("\\{(\\d+,?\\d*|,\\d+)}");
  private static final Pattern MAY_BE_ZERO = Pattern.compile("\\{(,|0|\\d+,0).*");
  private static final Pattern LONG_ESCAPE =
      Pattern.compile("[pPx]\\{[^}]*}|x\\p{XDigit}{1,2}|u\\p{XDigit}{4}");
  private static final Pattern REFERENCE = Pattern.compile("[1-9]\\d*|[gk]<[^>]*>");
  private static final Symbols LINE_EDGE = Symbols.of(Symbols.EDGE).or(Symbols.of('\n'));
  private static final Symbols ANY_CHARACTER = Symbols.ALL.without(Symbols.of(Symbols.EDGE));

  final Step start = junction();
  final Step accept = new Step(Kind.READS, Symbols.ALL);

  private final String source;

  /** Whether any part of the expression ignores case. */
  private final boolean ignoresCase;

  private int at;

  /** Syntax that is not known here gives an outline that accepts at once. */
  Outline(String source) {
    this.source = source;
    ignoresCase = source.contains("(?i");
    try {
      Piece whole = alternatives();
      if (at < source.length()) throw new IllegalArgumentException("unbalanced");
      start.then(whole.first());
      whole.last().then(accept);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | JOniException unknown) {
      start.then(accept);
    }
  }

  private Piece alternatives() {
    Piece one = sequence();
    if (!sees('|')) return one;
    Step first = junction();
    Step last = junction();
    Symbols sure = Symbols.NONE;
    Symbols ending = Symbols.NONE;
    for (; ; one = sequence()) {
      first.then(one.first());
      one.last().then(last);
      sure = sure.or(one.sure());
      ending = ending.or(one.ending());
      if (!takes('|')) return new Piece(first, last, sure, ending);
    }
  }

  private Piece sequence() {
    if (endsSequence()) return nothing();
    Piece all = repeated(atom());
    while (!endsSequence()) {
      Piece piece = repeated(atom());
      all.last().then(piece.first());
      all = new Piece(all.first(), piece.last(), Symbols.NONE, piece.ending());
    }
    return all;
  }

  private boolean endsSequence() {
    return at == source.length() || sees('|') || sees(')');
  }

  private Piece repeated(Piece once) {
    boolean optional;
    boolean repeats = true;
    if (sees('?') || sees('*') || sees('+')) {
      char kind = source.charAt(at++);
      optional = kind != '+';
      repeats = kind != '?';
      boolean unused = takes('?') || takes('+');
    } else {
      String interval = sees('{') ? take(INTERVAL) : "";
      if (interval.isEmpty()) return once;
      optional = MAY_BE_ZERO.matcher(interval).matches();
    }
    Piece many = new Piece(junction(), junction());
    many.first().then(once.first());
    once.last().then(many.last());
    if (repeats) once.last().then(once.first());
    if (optional) many.first().then(many.last());
    return repeated(many);
  }

  private Piece atom() {
    int from = at;
    int first = source.codePointAt(at);
    at += Character.charCount(first);
    return switch (first) {
      case '(' -> group();
      case '^' -> behind(LINE_EDGE);
      case '$' -> ahead(LINE_EDGE);
      case '?', '*', '+' -> throw new IllegalArgumentException("nothing to repeat");
      case '.' -> reading(ANY_CHARACTER, Symbols.NONE);
      case '[' -> {
        skipClass();
        yield anyOf(from);
      }
      case '\\' -> escape(from);
      default -> literal(first);
    };
  }

  private Piece escape(int from) {
    char escaped = source.charAt(at++);
    return switch (escaped) {
      // Only a search that is told nothing about what came before gets past these two.
      case 'A', 'G' -> behind(Symbols.NONE);
      case 'z', 'Z' -> ahead(LINE_EDGE);
      case 'b', 'B' -> boundary(escaped == 'b');
      case 'd', 'D', 'h', 'H', 's', 'S', 'w', 'W', 'a', 'e', 'f', 'n', 'r', 't', 'v' -> anyOf(from);
      default -> {
        if (escaped < Symbols.COUNT && !Character.isLetterOrDigit(escaped)) yield literal(escaped);
        at--;
        if (!take(LONG_ESCAPE).isEmpty()) yield anyOf(from);
        if (take(REFERENCE).isEmpty()) throw new IllegalArgumentException("unknown escape");
        yield acceptingAfter(nothing());
      }
    };
  }

  private Piece group() {
    String opening = opening();
    // Options without a body hold for all the rest of their group, its alternatives too.
    if (opening.endsWith(")")) return alternatives();
    Piece inner = alternatives();
    if (!takes(')')) throw new IllegalArgumentException("unbalanced");
    boolean readsOne = inner.first() == inner.last() && inner.first().kind == Kind.READS;
    return switch (opening) {
      case "?=" -> readsOne ? ahead(inner.ending()) : acceptingAfter(inner);
      case "?!" -> ahead(cased(inner.sure().opposite()));
      case "?<=" -> behind(inner.ending());
      case "?<!" -> behind(cased(inner.sure().opposite()));
      default -> inner;
    };
  }

  private String opening() {
    if (!sees('?')) return "";
    for (String known : GROUPS) {
      if (!source.startsWith(known, at)) continue;
      at += known.length();
      return known;
    }
    String other = take(NAME_OR_OPTIONS);
    if (other.isEmpty()) throw new IllegalArgumentException("unknown group");
    return other;
  }

  private void skipClass() {
    boolean unused = takes('^');
    do {
      if (takes('[')) skipClass();
      else at += sees('\\') ? 2 : 1;
    } while (source.charAt(at) != ']');
    at++;
  }

  private Piece literal(int character) {
    Symbols only = Symbols.of(Symbols.symbol(character));
    return reading(only, only);
  }

  private Piece anyOf(int from) {
    Symbols members = Oniguruma.members(source.substring(from, at));
    return reading(members, members);
  }

  private Piece reading(Symbols possible, Symbols sure) {
    Step step = new Step(Kind.READS, cased(possible));
    return new Piece(step, step, sure, step.symbols);
  }

  private Symbols cased(Symbols symbols) {
    return ignoresCase ? symbols.inAnyCase() : symbols;
  }

  private Piece acceptingAfter(Piece piece) {
    piece.last().then(accept);
    return new Piece(piece.first(), junction());
  }

  private static Piece boundary(boolean wanted) {
    Symbols word = Oniguruma.members("\\w");
    Piece either = new Piece(junction(), junction());
    either
        .first()
        .then(new Step(Kind.LOOKS_BACK, word))
        .then(new Step(Kind.LOOKS_AHEAD, wanted ? word.opposite() : word))
        .then(either.last());
    either
        .first()
        .then(new Step(Kind.LOOKS_BACK, word.opposite()))
        .then(new Step(Kind.LOOKS_AHEAD, wanted ? word : word.opposite()))
        .then(either.last());
    return either;
  }

  private static Piece behind(Symbols symbols) {
    Step step = new Step(Kind.LOOKS_BACK, symbols);
    return new Piece(step, step, Symbols.NONE, symbols.isEmpty() ? Symbols.ALL : symbols);
  }

  private static Piece ahead(Symbols symbols) {
    Step step = new Step(Kind.LOOKS_AHEAD, symbols);
    return new Piece(step, step);
  }

  private static Piece nothing() {
    return ahead(Symbols.ALL);
  }

  private static Step junction() {
    return new Step(Kind.LOOKS_AHEAD, Symbols.ALL);
  }

  private boolean sees(char wanted) {
    return at < source.length() && source.charAt(at) == wanted;
  }

  private boolean takes(char wanted) {
    if (!sees(wanted)) return false;
    at++;
    return true;
  }

  private String take(Pattern pattern) {
    Matcher found = pattern.matcher(source).region(at, source.length());
    if (!found.lookingAt()) return "";
    at = found.end();
    return found.group();
  }
}
