package dev.pisup.supervisor.toolchain;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Which calls count as changing a file, besides write and edit.
 *
 * @param snapshotGlobs matching files count when a command has changed them
 * @param wrappers commands that print the files which they have changed, one a line
 */
public record TouchRules(
    Shell shell, List<String> snapshotGlobs, List<String> wrappers, List<CustomTool> customTools) {
  /** Only what a bash command says it writes. */
  public static final TouchRules USUAL =
      new TouchRules(Shell.WRITTEN, List.of(), List.of(), List.of());

  /** Which of the files that a bash command names count. */
  public enum Shell {
    NONE,
    WRITTEN,
    WRITTEN_OR_COPIED
  }

  /** Another extension's tool. Its fields are dotted paths into its input. */
  public record CustomTool(String name, List<String> pathFields, Optional<String> patchField) {
    private static final Pattern PATCH_FILE =
        Pattern.compile("\\*\\*\\* (Add File|Update File|Delete File|Move to): (.+)");

    List<String> paths(JsonNode input) {
      return Stream.concat(
              pathFields.stream().flatMap(field -> strings(at(input, field))),
              patchField.stream().flatMap(field -> patched(at(input, field).asText()).stream()))
          .toList();
    }

    private static JsonNode at(JsonNode input, String field) {
      JsonNode node = input;
      for (String key : field.split("\\.", -1)) node = node.path(key);
      return node;
    }

    /** The source of a move and a deleted file no longer exist, and drop out later. */
    private static List<String> patched(String patch) {
      String text = patch.strip();
      if (!text.startsWith("*** Begin Patch") || !text.endsWith("*** End Patch")) return List.of();
      return text.lines()
          .map(PATCH_FILE::matcher)
          .filter(Matcher::matches)
          .map(line -> line.group(2).strip())
          .toList();
    }
  }

  /** A string, or the strings of an array. */
  public static Stream<String> strings(JsonNode node) {
    return (node.isArray() ? node.valueStream() : Stream.of(node))
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText);
  }
}
