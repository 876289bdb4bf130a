package dev.pisup.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFileTest {
  private static final String CLEAN =
      "{\n  \"name\": \"café €\",\n  \"scope\": \"repoRoot\",\n  \"sizes\": [1, 2]\n}\n";

  private enum Scope {
    CWD,
    REPO_ROOT
  }

  @TempDir Path folder;

  static Stream<Arguments> savedForms() {
    Stream<Arguments> encoded =
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
            .flatMap(
                name ->
                    Stream.of(
                        arguments(name, CLEAN.getBytes(Charset.forName(name))),
                        arguments(
                            name + " with a BOM",
                            ("\ufeff" + CLEAN).getBytes(Charset.forName(name)))));
    Stream<Arguments> typed =
        Stream.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                "// top\n" + CLEAN.replace(",\n", ", /* a, } */ # b\n") + "// end",
                CLEAN.replace("2]", "2,],"),
                CLEAN.replace("name", "NAME").replace("repoRoot", "REPO-ROOT"),
                CLEAN.replace("1, 2", "\"1\", 2.0"))
            .map(text -> arguments(text, text.getBytes(UTF_8)));
    return Stream.of(
            encoded,
            typed,
            Stream.of(arguments("Windows-1252", CLEAN.getBytes(Charset.forName("windows-1252")))))
        .flatMap(forms -> forms);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedForms")
  void everySavedFormReadsAsTheCleanOne(String form, byte[] bytes) {
    JsonFile json = JsonFile.of(UserFile.of(folder, bytes));
    Value root = json.root();

    assertThat(root.get("name").string()).contains("café €");
    assertThat(root.get("scope").choice(Scope.class)).contains(Scope.REPO_ROOT);
    assertThat(root.get("sizes").items())
        .map(item -> item.integer(0).orElseThrow())
        .containsExactly(1, 2);
    root.reportUnknownKeys();
    assertThat(json.problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \n", "\ufeff", "// nothing yet"})
  void anEmptyFileHasNoKeys(String text) {
    assertThat(json(text).state()).isEqualTo(UserFile.State.LOADED);
    assertThat(json(text).root().entries()).isEmpty();
  }

  static Stream<Arguments> brokenForms() {
    return Stream.of(
        arguments("{\n\"a\": 1\n\"b\": 2}", 3, "expecting comma"),
        arguments("{\n\"a\": [1,\n", 2, "ends too soon"),
        arguments("{\n\"a\": \"open\n}", 2, "not closed"),
        arguments("{\"a\": \"\\s\"}", 1, "write a backslash as \\\\"),
        arguments("{}\n{}", 2, "more text"),
        arguments("\n[1]", 2, "one object"),
        arguments("[".repeat(100_000), 1, "limit of 64 levels"),
        arguments("[" + "0,".repeat(Json.MAX_VALUES) + "]", 1, "limit of 200000 values"),
        arguments("{\n\u00a0\"a\": 1}", 2, "non-breaking space"),
        arguments("{\"a\": 1}\0\0", 0, "not a text file"),
        arguments(" ".repeat(UserFile.MAX_BYTES + 1), 0, "limit of 4 MiB"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("brokenForms")
  void aBrokenFileHasOneProblemWithItsLineAndCause(String text, int line, String cause) {
    JsonFile json = json(text);

    assertThat(json.isBroken()).isTrue();
    assertThat(json.root().get("a").isPresent()).isFalse();
    assertThat(json.problems())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.line()).isEqualTo(line);
              assertThat(problem.toString())
                  .startsWith(folder.toString())
                  .contains(cause)
                  .doesNotContain("Source:", "\n");
            });
  }

  @Test
  void oneStrayByteLeavesTheRestOfUtf8Alone() {
    byte[] bytes = "é ?".getBytes(UTF_8);
    bytes[bytes.length - 1] = (byte) 0xe8;

    assertThat(UserFile.of(folder, bytes).text()).isEqualTo("é è");
  }

  @Test
  void halfASurrogatePairIsNoText() {
    byte[] utf32 = {0, 0, 0, 'a', 0, 0, (byte) 0xdb, 0x2f};

    assertThat(UserFile.of(folder, utf32).state()).isEqualTo(UserFile.State.BROKEN);
  }

  @Test
  void onlyAMissingFileIsAbsent() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("gone"));
    Path plain = Files.writeString(folder.resolve("plain"), "");

    assertThat(UserFile.read(folder.resolve("gone")).state()).isEqualTo(UserFile.State.ABSENT);
    assertThat(UserFile.read(plain.resolve("below")).state()).isEqualTo(UserFile.State.ABSENT);
    assertThat(
            Stream.of(link, folder, Path.of("/dev/zero")).map(path -> UserFile.read(path).state()))
        .containsOnly(UserFile.State.BROKEN);
  }

  @Test
  void wrongValuesAndKeysAreNotedAndTheRestIsRead() {
    JsonFile json =
        json(
            """
        {"$schema": "x", "_comment": 1,
         "timeuot": 5,
         "count": -1,
         "names": ["a", 2],
         "on": true, "on": false}""");
    Value root = json.root();

    assertThat(root.get("timeout").integer(1)).isEmpty();
    assertThat(root.get("count").integer(0)).isEmpty();
    assertThat(root.get("names").strings()).contains(List.of("a"));
    assertThat(root.get("on").bool()).contains(false);
    root.reportUnknownKeys();
    assertThat(json.problems())
        .map(problem -> problem.line() + " " + problem.message())
        .containsExactly(
            "2 timeuot: unknown key; did you mean \"timeout\"?",
            "3 count: expected a whole number of 0 or more, but found -1",
            "4 names.1: expected text in quotes, but found 2",
            "5 on: the key stands twice, and only the last counts");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "\\bcurl\\b x;curl true",
        "\\bcurl\\b curly false",
        "${ a${ false",
        "\\${ a${ true",
        "[[&&] & true",
        "a[^]b a-b true",
        "a{2} aa true",
        "^(.*a){30}b aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa true"
      })
  void patternsMatchAsInJavaScriptOrGiveUp(String pattern, String text, boolean matches) {
    Value value = Value.of("test", JsonNodeFactory.instance.textNode(pattern));

    assertThat(UserPattern.read(value).orElseThrow().mayMatch(text)).isEqualTo(matches);
  }

  private JsonFile json(String text) {
    return JsonFile.of(UserFile.of(folder, text.getBytes(UTF_8)));
  }
}
