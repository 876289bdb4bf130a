package dev.pisup.supervisor.workspace;

import dev.pisup.config.settings.Section;
import dev.pisup.config.settings.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code otherTools} section. */
public record ToolSettings(
    @Setting(
            "Whether read-only, to-do and question tools, and `codemode` scripts, run without asking.")
        boolean passHarmless,
    @Setting(
            value =
                "Tools whose calls are judged as the command, file or patch in these fields of their input.",
            joins = true)
        List<Described> shapes) {
  public static final Section<ToolSettings> SECTION =
      new Section<>("otherTools", new ToolSettings(true, List.of()));

  /** A field may be a path with dots, such as {@code job.script}. */
  public record Described(
      @Setting("The tool's name, with `*` for any part of it.") String tool,
      @Setting("The field with a shell command.") Optional<String> command,
      @Setting("The field with the folder in which it works.") Optional<String> cwd,
      @Setting("The field with the file that it changes, or a list of them.") Optional<String> path,
      @Setting("The field with that file's whole new content.") Optional<String> content,
      @Setting("The field with a patch.") Optional<String> patch) {

    public Described {
      if (Stream.of(command, path, patch).allMatch(Optional::isEmpty))
        throw new IllegalArgumentException("a shape needs `command`, `path` or `patch`");
      for (Optional<String> field : List.of(command, cwd, path, content, patch))
        if (field.isPresent() && Stream.of(field.get().split("\\.", -1)).anyMatch(String::isBlank))
          throw new IllegalArgumentException(
              "`"
                  + field.get()
                  + "` names no field; write a name, or names with dots between them");
    }

    /** By the name that {@link ToolInput} knows each by. */
    Map<String, String> fields() {
      Map<String, String> fields = new HashMap<>();
      Map.of("command", command, "cwd", cwd, "path", path, "content", content, "patch", patch)
          .forEach((name, field) -> field.ifPresent(given -> fields.put(name, given.strip())));
      return fields;
    }
  }
}
