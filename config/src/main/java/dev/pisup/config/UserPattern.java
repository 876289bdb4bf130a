package dev.pisup.config;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** A JavaScript regular expression from a user's file, matched with a bounded effort. */
public final class UserPattern {
  /** A search gives up after this many looks at the text, beyond {@link #LOOKS_PER_CHAR}. */
  private static final int MAX_LOOKS = 1_000_000;

  private static final int LOOKS_PER_CHAR = 20;

  /** An escape, a class, a counted repeat, or a character that Java may read otherwise. */
  private static final Pattern PIECE =
      Pattern.compile("\\\\.|\\[(?:\\\\.|[^\\]\\\\])*+]|\\{\\d+(?:,\\d*)?}|[{$]", Pattern.DOTALL);

  private final String source;
  private final Pattern compiled;

  private UserPattern(String source) {
    this.source = source;
    compiled =
        Pattern.compile(
            PIECE
                .matcher(Spelling.composed(source))
                .replaceAll(piece -> Matcher.quoteReplacement(toJava(piece.group()))));
  }

  /** An invalid expression is a problem with the file. */
  public static Optional<UserPattern> read(Value value) {
    try {
      return value.string().map(UserPattern::new);
    } catch (PatternSyntaxException invalid) {
      value.report(value.node() + " is not a regular expression: " + invalid.getDescription());
      return Optional.empty();
    }
  }

  /** Whether it is found anywhere in the text; true also when the search has to give up. */
  public boolean mayMatch(String text) {
    try {
      return compiled.matcher(new Metered(Spelling.composed(text))).find();
    } catch (CancellationException | StackOverflowError gaveUp) {
      return true;
    }
  }

  private static String toJava(String piece) {
    return switch (piece) {
      case "{" -> "\\{";
      case "$" -> "\\z";
      case "[^]" -> "[\\s\\S]";
      case "[]" -> "(?!)";
      default ->
          piece.startsWith("[")
              ? "[" + piece.substring(1).replaceAll("(?<!\\\\)[\\[&]", "\\\\$0")
              : piece;
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof UserPattern pattern && pattern.source.equals(source);
  }

  @Override
  public int hashCode() {
    return source.hashCode();
  }

  @Override
  public String toString() {
    return source;
  }

  private static final class Metered implements CharSequence {
    private final String text;
    private long looksLeft;

    Metered(String text) {
      this.text = text;
      looksLeft = MAX_LOOKS + (long) LOOKS_PER_CHAR * text.length();
    }

    @Override
    public char charAt(int index) {
      if (--looksLeft < 0) throw new CancellationException();
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
