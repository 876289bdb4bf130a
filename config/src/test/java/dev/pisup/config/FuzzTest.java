package dev.pisup.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.settings.Format;
import dev.pisup.config.settings.Layer;
import dev.pisup.config.settings.Reading;
import dev.pisup.config.settings.Section;
import dev.pisup.config.settings.Setting;
import dev.pisup.config.settings.Settings;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** No bytes make a reader throw or hang, and no edit damages what could be read. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("pisup.fuzz", 1000);
  private static final Path FILE = Path.of("/nowhere/app.config.json");
  private static final List<String> ENCODINGS =
      List.of(
          "UTF-8",
          "UTF-8",
          "UTF-8",
          "UTF-16LE",
          "UTF-16BE",
          "UTF-32LE",
          "UTF-32BE",
          "windows-1252",
          "windows-1251",
          "GBK",
          "x-windows-949");
  private static final List<String> SAMPLES =
      List.of(
          """
          // café, привет, 漢字
          {
            "__configVersion": 0,
            "port": 8, /* a, } */ "ratio": "1.5", # b
            "Tags": ["é", "\\u00e9\\n",],
            "tools": {"t": {"command": ["a"], "mode": "HOME", "off": true}}
          }
          """,
          "\ufeff{\r\n\"port\":1,\"port\":null,\"tools\":{}\r\n,\"tags\":[[{}],-0.1e3]}",
          "{\"__configVersion\": 1, \"tags\": [\"^(a|[^\\\\]b]){1,2}\\\\s*$\", \"(?<n>.)\\\\k<n>\"]}");
  private static final List<String> NOISE =
      List.of(
          "{",
          "}",
          "[",
          "]",
          ",",
          ":",
          "\"",
          "\\",
          "\\u",
          "\\ud800",
          "//",
          "/*",
          "*/",
          "#",
          "\n",
          "\r",
          " ",
          "\ufeff",
          "\u001a",
          "\u00a0",
          "\0",
          "é",
          "😀",
          "-",
          ".",
          "e999",
          "99999999999999999999",
          "null",
          "true",
          "(",
          ")",
          "*",
          "\"port\": 2,",
          "\"tags\": {},");

  record Tool(List<String> command, Optional<Layer> mode, boolean off) {}

  record App(
      @Setting(value = "Port.", min = 1) int port,
      @Setting("Ratio.") double ratio,
      @Setting(value = "Tags.", joins = true, restricts = true) List<String> tags,
      @Setting("Tools.") Map<String, Tool> tools) {}

  private static final Section<App> APP = new Section<>("", new App(80, 1, List.of(), Map.of()));

  private final Random random = new Random(Long.getLong("pisup.seed", 1));

  @Test
  void aFileIsReadOrHasOneProblem() {
    onDamagedFiles(
        file -> {
          JsonFile json = JsonFile.ofAny(file);
          if (json.isBroken()) assertThat(json.problems()).hasSize(1);
          else if (json.root().isPresent())
            assertThat(Json.line(Json.tree(Json.print(json.root().node()))))
                .isEqualTo(Json.line(json.root().node()));
          for (Value tag : json.root().get("tags").items())
            UserPattern.read(tag).ifPresent(pattern -> pattern.mayMatch(file.text()));
          json.root().reportUnknownKeys();
          int lines = (int) file.text().lines().count();
          Stream.concat(json.problems().stream(), file.misreading().stream())
              .forEach(problem -> assertThat(problem.line()).isBetween(0, lines));
          try (BufferedReader stream = Encodings.reader(new ByteArrayInputStream(file.bytes()))) {
            stream.transferTo(new StringWriter());
          }
        });
  }

  @Test
  void settingsAreValidWhateverTheFilesAndVariablesHold() {
    Format format = Format.of("app", List.of(APP));
    onDamagedFiles(
        file -> {
          String variable =
              List.of("APP_PORT", "APP_TAGS", "APP_TOOLS", "APP_TOLS").get(random.nextInt(4));
          Places places =
              new Places(Map.of("HOME", "/nowhere", variable, file.text()), Path.of("/nowhere"));
          Reading reading =
              new Settings(format, places, path -> file, content -> random.nextBoolean()).current();

          assertThat(reading.get(APP).port()).isPositive();
          assertThat(reading.config().path("tags").isArray()).isTrue();
          if (JsonFile.of(file).isBroken()) assertThat(reading.doubtful()).isNotEmpty();
        });
  }

  @Test
  void anEditChangesItsKeyAlone() {
    JsonNode seven = JsonNodeFactory.instance.numberNode(7);
    onDamagedFiles(
        file -> {
          if (!(JsonFile.of(file).root().node() instanceof ObjectNode before)) return;
          String key =
              Value.spelling(
                  before, List.of("port", "tags", "tools", "new").get(random.nextInt(4)));

          String set = JsonEdit.set(file.text(), List.of(key), seven);
          UserFile saved = file.withText(set);
          if (saved.problem().isPresent())
            assertThat(saved.problem().get().message()).contains("mixes encodings");
          else
            assertThat(JsonFile.of(saved).root().node())
                .isEqualTo(before.deepCopy().set(key, seven));

          before
              .properties()
              .removeIf(
                  member ->
                      member.getKey().startsWith("_") == key.startsWith("_")
                          && Spelling.same(member.getKey(), key));
          assertThat(Json.tree(JsonEdit.remove(file.text(), List.of(key)))).isEqualTo(before);
        });
  }

  private void onDamagedFiles(ThrowingConsumer<UserFile> check) {
    AtomicReference<byte[]> current = new AtomicReference<>(new byte[0]);
    Supplier<String> input = () -> "on " + HexFormat.of().formatHex(current.get());
    assertTimeoutPreemptively(
        Duration.ofMinutes(1).plusMillis(5L * ROUNDS),
        () -> {
          for (int round = 0; round < ROUNDS; round++) {
            current.set(damaged());
            try {
              check.accept(UserFile.of(FILE, current.get()));
            } catch (Exception | AssertionError failure) {
              throw new AssertionError(input.get(), failure);
            }
          }
        },
        input);
  }

  private byte[] damaged() {
    StringBuilder text = new StringBuilder(pick(SAMPLES));
    for (int edits = random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      if (random.nextInt(3) == 0) text.delete(at, at + 1 + random.nextInt(8));
      else text.insert(at, pick(NOISE));
    }
    byte[] bytes = text.toString().getBytes(Charset.forName(pick(ENCODINGS)));
    if (random.nextInt(4) == 0) bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    return random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
