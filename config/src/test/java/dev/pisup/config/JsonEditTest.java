package dev.pisup.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonEditTest {
  private static final JsonNode SEVEN = JsonNodeFactory.instance.numberNode(7);
  private static final String COMMENTED =
      """
      // mine
      {
          "Format": {
              "timeout": 1 // slow, {machine}
          },
          "other": "x" /* last */
      }
      """;

  @TempDir Path home;

  @Test
  void replacingAValueChangesNothingElse() throws Exception {
    assertThat(JsonEdit.set(COMMENTED, List.of("format", "timeout"), SEVEN))
        .isEqualTo(COMMENTED.replace("1", "7"));
  }

  @Test
  void aNewKeyFollowsTheLastOneAndItsComment() throws Exception {
    String added = JsonEdit.set(COMMENTED, List.of("format", "tries"), SEVEN);

    assertThat(added)
        .isEqualTo(
            COMMENTED.replace(
                "1 // slow, {machine}", "1, // slow, {machine}\n        \"tries\": 7"));
    assertThat(JsonEdit.remove(added, List.of("format", "tries"))).isEqualTo(COMMENTED);
  }

  @Test
  void randomEditsGiveTheTreeThatWasAskedForAndKeepOuterComments() throws Exception {
    Random random = new Random(3);
    for (String start :
        List.of(
            "// kept",
            "{} // kept",
            "{\"a\":1,\"b\":{\"c\":\"\\\"}\"},} // kept",
            "{ // kept\n\"a\": 1.5e3\n, \"b\": null}")) {
      String text = start;
      ObjectNode expected =
          Json.tree(start) instanceof ObjectNode tree
              ? tree
              : JsonNodeFactory.instance.objectNode();
      for (int step = 0; step < 200; step++) {
        String outer = String.valueOf((char) ('a' + random.nextInt(3)));
        String inner = String.valueOf((char) ('a' + random.nextInt(3)));
        if (step > 0 && random.nextInt(3) == 0) {
          text = JsonEdit.remove(text, List.of(outer));
          expected.remove(outer);
        } else {
          JsonNode value =
              Json.tree(
                  List.of("1", "\"a\\n}\"", "[true, {}]", "{\"k\": null}").get(random.nextInt(4)));
          text = JsonEdit.set(text, List.of(outer, inner), value);
          (expected.get(outer) instanceof ObjectNode object ? object : expected.putObject(outer))
              .set(inner, value);
        }
        assertThat(Json.tree(text)).as(text).isEqualTo(expected);
      }
      assertThat(text).contains("// kept");
    }
  }

  @Test
  void aKeyThatStandsTwiceIsRemovedTwice() throws Exception {
    assertThat(Json.tree(JsonEdit.remove("{\"x\": 1, \"a\": 1, \"a\": 2}", List.of("a"))))
        .isEqualTo(Json.tree("{\"x\": 1}"));
  }

  @Test
  void aWindowsFileKeepsItsLineEndsAndItsText() throws Exception {
    Path file =
        Files.write(
            home.resolve("a.json"), "{\r\n  \"é\": 1\r\n}\r\n".getBytes(Charset.forName("UTF-16")));

    editor().edit(file, FileEditor.setting(List.of("b"), SEVEN));

    assertThat(Files.readString(file)).isEqualTo("{\r\n  \"é\": 1,\r\n  \"b\": 7\r\n}\r\n");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, café €",
    "windows-1251, Ѓорѓе привет",
    "GBK, 不要删除 丂",
    "x-windows-949, 안녕 똠"
  })
  void aFileInACodePageKeepsEveryByte(String name, String words) throws Exception {
    Charset charset = Charset.forName(name);
    String before = "{\n  \"a\": \"" + words + "\" // " + words + "\n}\n";
    Path file = Files.write(home.resolve("a.json"), before.getBytes(charset));

    assertThat(UserFile.read(file).misreading().map(Problem::line))
        .isEqualTo(name.equals("windows-1252") ? Optional.empty() : Optional.of(2));
    editor().edit(file, FileEditor.setting(List.of("b"), SEVEN));

    assertThat(file)
        .hasBinaryContent(
            before.replace("\" //", "\", //").replace("\n}", "\n  \"b\": 7\n}").getBytes(charset));
  }

  @Test
  void newTextInSuchAFileIsReadAsItWasGiven() throws Exception {
    Path file = Files.write(home.resolve("a.json"), "{\"a\": \"é\"}".getBytes(ISO_8859_1));

    editor().edit(file, FileEditor.setting(List.of("b"), JsonNodeFactory.instance.textNode("漢 é")));

    assertThat(JsonFile.read(file).root().node())
        .isEqualTo(Json.tree("{\"a\": \"é\", \"b\": \"漢 é\"}"));
  }

  @Test
  void aFileThatSpellsOneLetterInTwoWaysIsLeftAlone() throws Exception {
    byte[] mixed = "{} // é Ã©".getBytes(ISO_8859_1);
    Path file = Files.write(home.resolve("a.json"), mixed);

    assertThatThrownBy(() -> editor().edit(file, FileEditor.setting(List.of("b"), SEVEN)))
        .hasMessageContainingAll("mixes encodings", "left as it is");
    assertThat(file).hasBinaryContent(mixed);
  }

  @Test
  void aSaveThatFailsNamesTheFileAndTheCause() throws Exception {
    Path file = Files.writeString(home.resolve("plain"), "").resolve("a.json");

    assertThatThrownBy(() -> editor().edit(file, FileEditor.setting(List.of("b"), SEVEN)))
        .hasMessageStartingWith(file + " cannot be saved: ")
        .hasMessageEndingWith("plain is in the way");
  }

  @Test
  void aBrokenFileIsNeverOverwritten() throws Exception {
    Path file = Files.writeString(home.resolve("a.json"), "{\n\"a\": }");

    assertThatThrownBy(() -> editor().edit(file, FileEditor.setting(List.of("a"), SEVEN)))
        .hasMessageContainingAll(file + ":2:", "left as it is");
    assertThat(file).hasContent("{\n\"a\": }");
  }

  private FileEditor editor() {
    return new FileEditor(new Places(Map.of("HOME", home.toString()), home));
  }
}
