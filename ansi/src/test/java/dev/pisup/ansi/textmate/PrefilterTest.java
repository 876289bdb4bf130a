package dev.pisup.ansi.textmate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pisup.ansi.code.Language;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.joni.Option;
import org.joni.Regex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PrefilterTest {
  private static boolean mayMatch(String source, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return new Prefilter(source).mayMatch(bytes, 0, bytes.length, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "\\b(if|for)\\b int",
        "(?<!\\.)\\w+(?=\\() name;",
        "[^]a]b ab",
        "(?i)select insert",
        "a{2,3}b b",
        "[[:alpha:]&&[^x]] x",
        "a+?b b",
        "(?:(?=\\W)|^)if -if",
        "(?![a-c])\\w+ all",
        "if\\b iffy",
        "x(?<=[ab]|c)y xy",
        ".$ ab",
        "\\Ga a",
        "[a-z] é"
      })
  void rulesOutWhatCannotMatch(String source, String text) {
    assertThat(mayMatch(source, text)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "(?i)select SELECT",
        "a(?i)b|c aC",
        "(a)\\1b aab",
        "a{2}?b b",
        "a{,2}b b",
        "a{b a{b",
        "(?x)a#b a",
        "\\101 A",
        "é+a éa",
        "é?a a",
        "(?=a)?b b",
        "(?i)k K",
        "(?i)(?![^a])a a",
        "(?!é)\\W ü",
        "(?<!\\w)a\\b a",
        "(?<=a|^)b b",
        "(?!a\\b)a+ aa"
      })
  void letsThroughWhatMatches(String source, String text) {
    assertThat(mayMatch(source, text)).isTrue();
  }

  @Test
  void neverRulesOutAMatchOfAShippedExpression() throws IOException {
    Tokenizer tokenizer = new Tokenizer();
    int matches = 0;
    for (Language language : Language.all()) {
      if (language.grammar().isEmpty()) continue;
      List<String> lines =
          Files.readAllLines(Path.of("src/test/resources/samples", language.extension() + ".txt"));
      Set<String> sources = new HashSet<>();
      collect(tokenizer.load(language.grammar().get()).orElseThrow(), sources);

      for (String source : sources) {
        Expression expression = new Expression(source);
        Regex regex = Oniguruma.compile(source);
        Regex forAscii = Oniguruma.compileForAscii(source);
        for (String line : lines.subList(0, Math.min(lines.size(), 12))) {
          byte[] text = (line.substring(0, Math.min(line.length(), 30)) + "\n").getBytes(UTF_8);
          boolean isAscii = line.chars().allMatch(c -> c < 128);
          for (int at = 0; at < text.length; at++) {
            if ((text[at] & 0xc0) == 0x80) continue;
            int length = match(regex, text, at);
            if (isAscii && match(forAscii, text, at) != length)
              throw new AssertionError(source + " for ASCII at " + at + " of " + line);
            if (length < 0) continue;
            matches++;
            if (!expression
                .prefilter()
                .mayMatch(text, at, text.length, source.contains("\\G") || source.contains("\\A")))
              throw new AssertionError(source + " at " + at + " of " + line);
          }
        }
      }
    }
    assertThat(matches).isGreaterThan(10_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\w",
        "\\s",
        "\\h",
        "\\p{word}",
        "\\p{print}",
        "\\p{L}",
        "[[:alnum:]]",
        "[[:punct:]]",
        "[[:space:]]",
        "[^é-ü]"
      })
  void classesHaveTheSameAsciiMembersAsForUnicode(String source) {
    Regex unicode = Oniguruma.compile(source);
    for (byte code = 2; code > 0; code++)
      assertThat(Oniguruma.members(source).has(code))
          .as("code %d", code)
          .isEqualTo(match(unicode, new byte[] {code}, 0) > 0);
  }

  @Test
  void aMatchThatBacktracksWithoutEndIsGivenUp() {
    Expression.ScannedText text = new Expression.ScannedText("a".repeat(60) + "b");
    assertThatThrownBy(() -> new Expression("(a|aa|(a))+\\2(?!b|a)").match(text, 0, true, true))
        .isInstanceOf(Expression.Runaway.class);
  }

  private static int match(Regex regex, byte[] text, int at) {
    return regex
        .matcher(text, 0, text.length, System.nanoTime() + Expression.MAX_SEARCH_NANOS)
        .match(at, text.length, Option.NONE);
  }

  private static void collect(Node node, Set<String> sources) {
    sources.addAll(List.of(node.text("match"), node.text("begin")));
    // What an end repeats of its beginning is filled in before it is compiled.
    for (String end : List.of("end", "while"))
      sources.add(node.text(end).replaceAll("\\\\\\d+", "a"));
    node.children().forEach(child -> collect(child, sources));
  }
}
