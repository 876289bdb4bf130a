package dev.pisup.shell.syntax;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A position in the text being parsed, with the limits and the first problem of the whole parse.
 */
final class Cursor {
  /** Stands for the end of the text. A real NUL is a problem of its own. */
  static final char END = '\0';

  /** What is nested deeper is a problem, and the rest of the text is not parsed. */
  private static final int MAX_DEPTH = 64;

  /** How many times over the text may be read ahead before the parser gives up likewise. */
  private static final int MAX_LOOKAHEAD_PASSES = 16;

  /** Past any of these the parse is abandoned, so that a huge text costs little time and memory. */
  private static final int MAX_WORDS = 200_000;

  private static final int MAX_PIECES = 1_000_000;

  /** Each word keeps its own text, so what is nested is kept once for each level. */
  private static final int MAX_WORD_CHARS = 32_000_000;

  static final class TooLarge extends RuntimeException {
    TooLarge(String message) {
      super(message);
    }
  }

  private static final class Shared {
    @Nullable Problem problem;
    int depth;
    long lookahead;
    int words;
    int pieces;
    int wordChars;
  }

  final String text;
  int at;
  private final Span place;
  private final boolean exact;
  private final Shared shared;

  private Cursor(String text, Span place, boolean exact, Shared shared) {
    this.text = text;
    this.place = place;
    this.exact = exact;
    this.shared = shared;
  }

  /** For text that stands at {@code place}: char for char if {@code exact}, else encoded. */
  static Cursor start(String text, Span place, boolean exact) {
    Cursor in = new Cursor(text, place, exact, new Shared());
    in.shared.lookahead = (long) MAX_LOOKAHEAD_PASSES * text.length();
    int nul = text.indexOf(END);
    if (nul >= 0) in.report("it holds a NUL character", nul, nul + 1);
    return in;
  }

  /** A cursor for {@code decoded}, which is what the chars from {@code from} to {@code to} mean. */
  Cursor nested(String decoded, int from, int to) {
    return new Cursor(decoded, span(from, to), exact && decoded.length() == to - from, shared);
  }

  Cursor nested(int from, int to) {
    return nested(text.substring(from, to), from, to);
  }

  boolean atEnd() {
    return at >= text.length();
  }

  char peek() {
    return peek(0);
  }

  char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : END;
  }

  boolean sees(String token) {
    return peek() == token.charAt(0) && text.startsWith(token, at);
  }

  boolean take(String token) {
    if (!sees(token)) return false;
    at += token.length();
    return true;
  }

  /** Takes the first of the tokens that stands here; empty if none does. */
  String takeAny(List<String> tokens) {
    for (String token : tokens) if (take(token)) return token;
    return "";
  }

  void skip(int count) {
    at = Math.min(at + count, text.length());
  }

  boolean seesKeyword(String word) {
    if (!sees(word)) return false;
    char after = peek(word.length());
    return endsWord(after) && !((after == '<' || after == '>') && peek(word.length() + 1) == '(');
  }

  boolean seesAnyKeyword(List<String> words) {
    char next = peek();
    for (String word : words) if (word.charAt(0) == next && seesKeyword(word)) return true;
    return false;
  }

  boolean takeKeyword(String word) {
    return seesKeyword(word) && take(word);
  }

  /** Skips blanks and joined lines. */
  void skipBlanks() {
    for (char c = peek(); c == ' ' || c == '\t' || (c == '\\' && peek(1) == '\n'); c = peek())
      at += c == '\\' ? 2 : 1;
  }

  /** Skips blanks and a comment, up to the line feed. */
  void skipToToken() {
    skipBlanks();
    if (peek() == '#') at = lineEnd(at);
  }

  int lineEnd(int from) {
    int feed = text.indexOf('\n', from);
    return feed < 0 ? text.length() : feed;
  }

  /** The length of the variable name that starts {@code ahead} chars from here. */
  int nameLength(int ahead) {
    int length = 0;
    for (char c = peek(ahead);
        c == '_' || (c < 128 && Character.isLetter(c)) || (length > 0 && isDigit(c));
        c = peek(ahead + length)) length++;
    return length;
  }

  String takeChars(int count) {
    int from = at;
    skip(count);
    return text.substring(from, at);
  }

  /** Where the bracket that is open at {@code from} closes, or the length of the text. */
  int closing(int from, char open, char close) {
    int level = 1;
    char quote = END;
    for (int i = from; i < text.length(); i++) {
      char c = text.charAt(i);
      if (--shared.lookahead < 0) {
        report("its brackets are too tangled", at, text.length());
        break;
      }
      if (c == '\\' && quote != '\'') i++;
      else if (quote != END) quote = c == quote ? END : quote;
      else if (c == '\'' || c == '"') quote = c;
      else if (c == open) level++;
      else if (c == close && --level == 0) return i;
    }
    return text.length();
  }

  /** Reads one level deeper. Past the limit, {@code reader} finds the text at its end. */
  <T> T deeper(Supplier<T> reader) {
    if (++shared.depth > MAX_DEPTH) {
      report("it is nested too deeply", at, text.length());
      at = text.length();
    }
    T result = reader.get();
    shared.depth--;
    return result;
  }

  Span span(int from, int to) {
    return exact ? new Span(place.start() + from, place.start() + to) : place;
  }

  Span since(int from) {
    if (++shared.pieces > MAX_PIECES) throw new TooLarge(Syntax.TOO_LARGE + "1,000,000 parts");
    return span(from, at);
  }

  Word word(int from, List<Part> parts) {
    if (++shared.words > MAX_WORDS) throw new TooLarge(Syntax.TOO_LARGE + "200,000 words");
    shared.wordChars += at - from;
    if (shared.wordChars > MAX_WORD_CHARS)
      throw new TooLarge(Syntax.TOO_LARGE + "32,000,000 characters, counted at each level");
    return new Word(since(from), text.substring(from, at), parts);
  }

  /** Takes {@code token}, or reports that what opened at {@code from} is not closed. */
  void close(String token, String what, int from) {
    if (!take(token)) report(what + " is not closed", from, at);
  }

  /** Bash joins lines even inside a token, which this parser does not follow. */
  void refuseJoinedLine() {
    if (sees("\\\n")) report("a line is joined in the middle of a token", at, at + 2);
  }

  void reportUnexpected() {
    String what =
        atEnd()
            ? "it ends too early"
            : peek() == '\n' ? "a line ends too early" : "'" + token() + "' is out of place";
    report(what, at, Math.min(at + Math.max(1, token().length()), text.length()));
  }

  private String token() {
    int length = 1;
    while (length < 12 && !endsWord(peek()) && !endsWord(peek(length))) length++;
    return text.substring(at, Math.min(at + length, text.length()));
  }

  void report(String message, int from, int to) {
    if (shared.problem == null) shared.problem = new Problem(message, span(from, to));
  }

  Optional<Problem> problem() {
    return Optional.ofNullable(shared.problem);
  }

  static boolean endsWord(char c) {
    return c == END || " \t\n;&|()<>".indexOf(c) >= 0;
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
