package dev.pisup.shell.nested;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits Python into tokens, and gives up on whatever its versions could read differently. */
final class PythonTokens {
  enum Type {
    NAME,
    STRING,
    OTHER
  }

  /**
   * @param text of a string, its value if that is plain text, and otherwise empty
   */
  record Token(Type type, String text) {
    boolean is(String word) {
      return type != Type.STRING && text.equals(word);
    }

    boolean isAny(Set<String> words) {
      return type != Type.STRING && words.contains(text);
    }
  }

  /** Ends a statement. Line ends within brackets are left out. */
  static final String END = ";";

  static final Set<String> OPENING = Set.of("(", "[", "{");
  static final Set<String> CLOSING = Set.of(")", "]", "}");
  static final Set<String> KEYWORDS =
      Set.of(
          "and as assert async await case def del elif else except for from if import in is lambda match not or raise return while with yield"
              .split(" ", -1));

  /** A carriage return ends a comment, and a declared encoding can hide code in one. */
  private static final Pattern UNCLEAR =
      Pattern.compile("[\\p{Cntrl}&&[^\\n\\t]]|\\A(?:[^\\n]*+\\n)?[ \\t]*+#[^\\n]*coding");

  private static final Pattern PIECE =
      Pattern.compile(
          "(?<blank>[ \\t]++|\\\\\\n|#[^\\n]*+)|(?<name>[A-Za-z_]\\w*+)|\\d++(?:\\.\\d*+)?|\\.\\d++|[-+*/%&|^<>=!:@]=|[-+*/%&|^~<>=:@.,;()\\[\\]{}\\n]");
  private static final Pattern QUOTE =
      Pattern.compile("(?i)(|[rbuf]|[bf]r|r[bf])('{3}|\"{3}|['\"])");
  private static final Pattern FIELD_END =
      Pattern.compile("(?:![rsa])?(?::(?:[^{}'\"\\\\\\n]|\\{\\w++})*+)?}");

  private final List<Token> tokens = new ArrayList<>();
  private int depth;

  private PythonTokens() {}

  /** Between two {@link #END}s. Each field of an f-string follows it, in parentheses. */
  static Optional<List<Token>> of(String code) {
    PythonTokens reader = new PythonTokens();
    return !UNCLEAR.matcher(code).find() && reader.read("\n" + code + "\n\n") && reader.depth == 0
        ? Optional.of(reader.tokens)
        : Optional.empty();
  }

  private boolean read(String code) {
    Matcher quote = QUOTE.matcher(code);
    Matcher piece = PIECE.matcher(code);
    int at = 0;
    while (at >= 0 && at < code.length() && depth >= 0) {
      if (quote.region(at, code.length()).lookingAt()) at = string(code, quote);
      else if (!piece.region(at, code.length()).lookingAt()) return false;
      else {
        at = piece.end();
        boolean isName = piece.group("name") != null;
        boolean isUnknownPrefix =
            isName
                && !KEYWORDS.contains(piece.group())
                && (code.startsWith("'", at) || code.startsWith("\"", at));
        if (isUnknownPrefix) return false;
        if (piece.group("blank") == null) add(isName ? Type.NAME : Type.OTHER, piece.group());
      }
    }
    return at >= 0 && depth >= 0;
  }

  private void add(Type type, String text) {
    if (OPENING.contains(text)) depth++;
    if (CLOSING.contains(text)) depth--;
    if (!text.equals("\n")) tokens.add(new Token(type, text));
    else if (depth == 0) tokens.add(new Token(Type.OTHER, END));
  }

  /** Returns where it ends, or -1. */
  private int string(String code, Matcher opening) {
    String quote = opening.group(2);
    int end = opening.end();
    while (!code.startsWith(quote, end)) {
      if (end >= code.length() || (quote.length() == 1 && code.charAt(end) == '\n')) return -1;
      end += code.charAt(end) == '\\' ? 2 : 1;
    }
    String body = code.substring(opening.end(), end);
    boolean formats = opening.group(1).matches("(?i).?f.?");
    tokens.add(new Token(Type.STRING, formats || body.contains("\\") ? "" : body));
    return !formats || fields(body) ? end + quote.length() : -1;
  }

  private boolean fields(String body) {
    if (body.contains("\\N")) return false;
    int at = body.indexOf('{');
    while (at >= 0) {
      int next = body.startsWith("{{", at) ? at + 2 : field(body, at + 1);
      if (next < 0) return false;
      at = body.indexOf('{', next);
    }
    return true;
  }

  /** Returns where it ends, or -1. Since Python 3.12, an unfinished one goes on past the quote. */
  private int field(String body, int start) {
    int open = 0;
    for (int at = start; at < body.length(); at++) {
      String next = body.substring(at, at + 1);
      if (open == 0 && "}:!".contains(next) && !body.startsWith("!=", at)) {
        String code = body.substring(start, at);
        Matcher end = FIELD_END.matcher(body).region(at, body.length());
        return end.lookingAt()
                && !code.matches("(?s).*(?:\\\\|'{3}|\"{3}).*")
                && read("(" + code + ")")
            ? end.end()
            : -1;
      }
      if ("'\"".contains(next)) at = body.indexOf(next, at + 1);
      else if (OPENING.contains(next)) open++;
      else if (CLOSING.contains(next)) open--;
      if (at < 0 || open < 0 || next.equals("#")) return -1;
    }
    return -1;
  }
}
