package dev.pisup.supervisor.workspace;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Orders;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What a field of a tool's input holds, by its name. Case and separators do not count. */
enum ToolField {
  COMMAND("command cmd commands command_line shell_command argv"),
  PROGRAM("program executable binary"),
  ARGUMENTS("args arguments argv"),
  LANGUAGE("language lang interpreter runtime"),
  FOLDER("cwd workdir working_directory working_dir dir_path"),
  PATCH("patch patch_text input diff"),
  PATH(
      "file_path path absolute_path relative_path path_in_project notebook_path target_file target_path file file_name files paths file_paths image_paths"),
  /** Files that a tool writes, whatever its name says. */
  OUTPUT("download_path output_path output_file save_path"),
  /** What is sent to a program that runs already, which may be a shell. */
  TYPED("input stdin chars keys text data"),
  CONTENT("content contents file_text"),
  OLD("old_text old_string old_str"),
  NEW("new_text new_string new_str"),
  SOURCE("source source_path from src old_path path"),
  DESTINATION("destination destination_path to dest dst new_path target target_path"),

  // The rest are meant for the last word of a name.
  FILE_WORD("path paths file files filename filenames filepath uri uris glob globs"),
  /** A file to a tool that works on files, and anything else to another. */
  PLACE_WORD("target targets destination dest dst to location"),
  FOLDER_WORD("dir dirs directory directories folder folders"),
  /** Where a tool works, as against what it works on. */
  BASE_WORD("cwd workdir working project repo repository root base workspace"),
  SCRIPT_WORD("command commands cmd cmds cmdline script scripts shell exec run argv entrypoint"),
  /** What a file is to hold. */
  PAYLOAD_WORD("content contents edits changes patch diff replacement base64"),
  /** Text to look for or to tell somebody, which only a terminal would run. */
  TALK_WORD("pattern regex prompt message question note comment"),
  /** Text, which names no file even if it reads like one. */
  PROSE_WORD(
      "content contents text string str body data value code message title description summary reason query pattern regex prompt comment label labels question note search replace replacement exclude ignore");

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
        .filter(this::is)
        .sorted(Orders.by(name -> names.indexOf(bare(name))))
        .toList();
  }

  /** The first of those that holds a text. */
  Optional<String> textIn(JsonNode object) {
    return in(object).stream().filter(name -> object.path(name).isTextual()).findFirst();
  }

  boolean is(String field) {
    return names.contains(bare(field));
  }

  /** Whether it has the last word of the field's name, as {@code path} of {@code configPath}. */
  boolean ends(String field) {
    List<String> words = ToolShapes.wordsOf(field);
    return !words.isEmpty() && names.contains(words.get(words.size() - 1));
  }

  /** Such as {@code cwd} and {@code repo_path}. */
  static boolean isBase(String field) {
    List<String> words = ToolShapes.wordsOf(field);
    return !PATH.is(field)
        && words.stream().anyMatch(BASE_WORD::is)
        && (BASE_WORD.ends(field) || FOLDER_WORD.ends(field) || words.contains("path"));
  }

  private static String bare(String name) {
    return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
  }
}
