package dev.pisup.ansi.textmate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jcodings.Encoding;
import org.jcodings.specific.ASCIIEncoding;
import org.jcodings.specific.UTF8Encoding;
import org.joni.Option;
import org.joni.Regex;
import org.joni.Syntax;
import org.joni.WarnCallback;
import org.joni.exception.JOniException;

/** Compiles expressions with joni, and makes up for where it differs from Oniguruma. */
final class Oniguruma {
  /** No text has this character. It stands in where a look-behind allows no {@code (?!)}. */
  static final String NEVER = "\uffff";

  private static final Pattern ESCAPE = Pattern.compile("\\\\.");
  private static final Pattern BEYOND_ASCII = Pattern.compile("\\P{ASCII}");

  /** Escapes that mean something else for bytes than for Unicode, or nothing. */
  private static final Pattern UNICODE_ESCAPE =
      Pattern.compile("\\\\(x[{89a-fA-F]|u|[pP]\\{[A-Z^])");

  /** An ASCII class that only lists characters and ranges. */
  private static final Pattern LISTING =
      Pattern.compile("\\\\[hnrt]|\\[(?!\\^)(?:[ -~&&[^\\[\\\\]]|\\\\[\\p{Punct}hnrt])++");

  private static final Map<String, Symbols> MEMBERS = new ConcurrentHashMap<>();

  static {
    // joni would work out how to search for each expression, but here they only match at one place.
    System.setProperty("joni.optimize", "false");
  }

  private Oniguruma() {}

  /** For any text in UTF-8. */
  static Regex compile(String source) {
    return compile(source, UTF8Encoding.INSTANCE);
  }

  /** For ASCII text only. Without Unicode's tables, it compiles and runs much faster. */
  static Regex compileForAscii(String source) {
    return compile(source, needsUnicode(source) ? UTF8Encoding.INSTANCE : ASCIIEncoding.INSTANCE);
  }

  /** What an expression for one character, such as {@code \w}, matches. */
  static Symbols members(String character) {
    return MEMBERS.computeIfAbsent(character, Oniguruma::tryEach);
  }

  /** The source with another text in place of an escape such as {@code \G}. */
  static String replace(String source, String escape, String text) {
    if (!source.contains(escape)) return source;
    return ESCAPE
        .matcher(source)
        .replaceAll(found -> found.group().equals(escape) ? Matcher.quoteReplacement(text) : "$0");
  }

  private static boolean needsUnicode(String source) {
    Matcher escape = UNICODE_ESCAPE.matcher(source);
    for (int at = source.indexOf('\\'); at >= 0; at = source.indexOf('\\', at + 2)) {
      if ("xupP".indexOf(source.charAt(Math.min(at + 1, source.length() - 1))) >= 0
          && escape.region(at, source.length()).lookingAt()) return true;
    }
    // Unicode counts signs such as $ and + as symbols.
    return source.contains("punct");
  }

  private static Symbols tryEach(String character) {
    byte[] ascii = new byte[Symbols.COUNT];
    for (int code = 0; code < Symbols.COUNT; code++) ascii[code] = (byte) code;
    org.joni.Matcher matcher = compileForAscii(character).matcherNoRegion(ascii);
    Symbols members =
        LISTING.matcher(character).matches() ? Symbols.NONE : Symbols.of(Symbols.OTHER);
    for (int code = 0; code < Symbols.COUNT; code++) {
      if (matcher.match(code, Symbols.COUNT, Option.NONE) > 0)
        members = members.or(Symbols.of(Symbols.symbol(code)));
    }
    return members;
  }

  private static Regex compile(String source, Encoding encoding) {
    // A line with its line feed is never the end of the text.
    String ended = replace(source, "\\z", "\\z(?<!\\n)");
    try {
      return regex(ended, encoding);
    } catch (JOniException rejected) {
      // Oniguruma reads a range written backwards as possessive, and joni rejects it.
      return regex(LookBehinds.flatten(ended.replace("+{1,0}", "*+")), encoding);
    }
  }

  private static Regex regex(String source, Encoding encoding) {
    byte[] bytes = source.getBytes(UTF_8);
    if (encoding.isSingleByte() && bytes.length > source.length())
      bytes = BEYOND_ASCII.matcher(source).replaceAll("\u00ff").getBytes(ISO_8859_1);
    return new Regex(
        bytes, 0, bytes.length, Option.CAPTURE_GROUP, encoding, Syntax.RUBY, WarnCallback.NONE);
  }
}
