package dev.pisup.ansi.textmate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class TokenizerTest {
  private static Tokenizer with(String patterns) {
    return new Tokenizer(
        name ->
            new ByteArrayInputStream(
                ("{\"patterns\":[" + patterns.replace('\'', '"') + "]}").getBytes(UTF_8)));
  }

  @Test
  void givesUpOnAnExpressionThatBacktracksForEver() {
    Tokenizer tokenizer = with("{'match':'^(a|aa)+(?!a*!)'}");
    assertThat(tokenizer.line(tokenizer.start("test"), "a".repeat(80) + "!")).isEmpty();
  }

  @Test
  void givesUpOnALineThatIsSlowAtEveryPlace() {
    Tokenizer tokenizer = with("{'match':'(a*)a*\\\\1b'},{'match':'a'}");
    assertThat(tokenizer.line(tokenizer.start("test"), "a".repeat(20))).isPresent();
    assertThat(tokenizer.line(tokenizer.start("test"), "a".repeat(1000))).isEmpty();
  }

  @Test
  void givesUpOnEndlessNesting() {
    Tokenizer tokenizer = with("{'begin':'<','end':'>','patterns':[{'include':'$self'}]}");
    assertThat(tokenizer.line(tokenizer.start("test"), "<".repeat(50))).isPresent();
    assertThat(tokenizer.line(tokenizer.start("test"), "<".repeat(5000))).isEmpty();
  }

  @Test
  void statesAreEqualWhenTheSameSpansAreOpen() {
    Tokenizer tokenizer = with("{'begin':'<(\\\\w)','end':'\\\\1>','name':'span'}");
    Function<String, State> after =
        line -> tokenizer.line(tokenizer.start("test"), line).orElseThrow().next();
    assertThat(after.apply("one <a"))
        .isEqualTo(after.apply("<b b> <a two"))
        .isNotEqualTo(after.apply("<b"));
  }

  @Test
  void lookBehindsBecomeListsOfFixedLength() {
    assertThat(LookBehinds.flatten("[(](?<!^(?:a|[)b])\\s+|(c)d?)e"))
        .isEqualTo("[(](?<!^a\\s|^[)b]\\s|cd|c)()e");
  }
}
