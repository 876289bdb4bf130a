package dev.pisup.supervisor.workspace;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What a field of a tool's input holds, by its name. Case and separators do not count. */
enum ToolField {
  COMMAND("command cmd commands command_line shell_command argv"),
  ARGUMENTS("args arguments"),
  FOLDER("cwd workdir working_directory working_dir dir_path"),
  PATCH("patch patch_text input diff"),
  PATH(
      "file_path path absolute_path relative_path path_in_project notebook_path target_file file file_name files paths file_paths image_paths"),
  /** Files that a tool writes, whatever its name says. */
  OUTPUT("download_path output_path output_file save_path"),
  /** What is sent to a program that runs already, which may be a shell. */
  TYPED("input stdin chars keys text data"),
  CONTENT("content contents file_text"),
  OLD("old_text old_string old_str"),
  NEW("new_text new_string new_str"),
  SOURCE("source source_path from src old_path path"),
  DESTINATION("destination destination_path to dest new_path");

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> names;

  ToolField(String names) {
    this.names = List.of(bare(names).split(" "));
  }

  /** The object's fields of this kind, the likeliest first. */
  List<String> in(JsonNode object) {
    return object
        .propertyStream()
        .map(Map.Entry::getKey)
        .filter(name -> names.contains(bare(name)))
        .sorted(Comparator.comparing(name -> names.indexOf(bare(name))))
        .toList();
  }

  /** The first of those that holds a text. */
  Optional<String> textIn(JsonNode object) {
    return in(object).stream().filter(name -> object.path(name).isTextual()).findFirst();
  }

  private static String bare(String name) {
    return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
  }
}
