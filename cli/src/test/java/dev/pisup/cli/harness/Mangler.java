package dev.pisup.cli.harness;

import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages samples of users' files, the same way for the same seed. */
public final class Mangler {
  private static final List<String> VALUES =
      List.of(
          "null",
          "true",
          "-1",
          "0",
          "1e999",
          "99999999999999999999",
          "[]",
          "{}",
          "[null]",
          "[[1]]",
          "{\"path\":[]}",
          "\"\"",
          "\" \"",
          "\"\\u0000\"",
          "\"\\ud800\"",
          "\"..\"",
          "\"/\"",
          "\"~\"",
          "\"漢 😀\"",
          "\"{{\"",
          "\"{% x %}\"",
          "\"" + "x".repeat(5000) + "\"");
  private static final List<String> PIECES =
      List.of(
          "{", "}", "[", "]", "\"", "'", ",", ":", "\\", "\n", "\r", "\t", "\0", "#", "/*", "{{",
          "{%", "%}", "*a", "&a ", "!!", "- ", "\uFEFF");

  /** A string or a number; the group is the colon after a key. */
  private static final Pattern VALUE = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"(:)?|\\d+");

  private final Random random = new Random(Long.getLong("pisup.seed", 1));

  /**
   * {@code usual}, or with {@code -Dpisup.fuzz=N} a hundredth of N more, as each round uses files.
   */
  public static int rounds(int usual) {
    return usual + Integer.getInteger("pisup.fuzz", 0) / 100;
  }

  public <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Mostly changes values, which keeps JSON valid and so gets past its parser. */
  public String mangle(String sample) {
    String text = sample;
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      List<MatchResult> values =
          VALUE.matcher(text).results().filter(found -> found.group(1) == null).toList();
      if (!values.isEmpty() && random.nextInt(4) > 0) {
        MatchResult value = oneOf(values);
        text = text.substring(0, value.start()) + oneOf(VALUES) + text.substring(value.end());
      } else {
        int from = random.nextInt(text.length() + 1);
        text =
            text.substring(0, from)
                + oneOf(PIECES)
                + text.substring(Math.min(text.length(), from + random.nextInt(4)));
      }
    }
    return text;
  }
}
