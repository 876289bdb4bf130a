package dev.pisup.supervisor.toolchain;

import dev.pisup.config.RealPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the files through which a project, or a model that writes to it, can make a tool run code.
 */
final class ProjectCode {
  /** Imports past this many files are not followed. */
  private static final int MAX_FILES = 200;

  private static final Pattern WORD_BREAK = Pattern.compile("[\\s=;&|()\"'\\x00]+");
  private static final Pattern RELATIVE_PATH = Pattern.compile("(?<![\\w./])\\.\\.?/[\\w@./-]+");
  static final List<String> SCRIPT_ENDINGS = Marker.expand(ToolTable.SCRIPTS + " .{py,sh,nix,exs}");
  private static final List<String> IMPLIED_ENDINGS =
      Marker.expand(".{js,ts,cjs,mjs} /index.{js,ts}");

  private final Surroundings surroundings;

  ProjectCode(Surroundings surroundings) {
    this.surroundings = surroundings;
  }

  /** What the command could run of the project's, apart from the program itself. */
  Set<Path> loadedBy(ToolCommand command, List<Path> files) {
    List<Path> folders =
        Stream.concat(Stream.of(command.folder()), files.stream().map(Surroundings::folderOf))
            .flatMap(folder -> surroundings.upFrom(folder).stream())
            .distinct()
            .toList();
    Reach reach = reach(command, files);
    return withImports(
        Stream.concat(folders.stream().flatMap(reach::in), namedBy(command)).distinct().toList());
  }

  /** The tools whose configs a command may load, and the programs that it may start. */
  record Reach(List<Tool> tools, List<String> programs) {
    Stream<Path> in(Path folder) {
      return Stream.concat(
          tools.stream().flatMap(tool -> configsIn(folder, tool)),
          programs.stream().flatMap(name -> Surroundings.ownCopiesIn(folder, name)));
    }
  }

  static Reach reach(ToolCommand command, List<Path> files) {
    Set<String> names = words(command).map(ProjectCode::baseName).collect(Collectors.toSet());
    boolean namesItsTool =
        ToolTable.ALL.stream()
            .anyMatch(tool -> !tool.delegates() && names.contains(tool.program()));
    // A script or a launcher that does not say what it starts may start any tool for these files.
    List<Tool> tools =
        ToolTable.ALL.stream()
            .filter(
                tool ->
                    names.contains(tool.program())
                        || (!namesItsTool
                            && !tool.delegates()
                            && files.stream().anyMatch(tool::takes)))
            .toList();
    boolean delegates =
        ToolTable.find(baseName(command.program())).map(Tool::delegates).orElse(false);
    return new Reach(
        tools,
        !delegates
            ? List.of()
            : Stream.concat(tools.stream().map(Tool::program), names.stream().sorted())
                .filter(name -> !name.equals(command.program()))
                .toList());
  }

  /** The project's files among a command's words, such as a script or a config. */
  Stream<Path> namedBy(ToolCommand command) {
    return words(command)
        .filter(word -> !word.equals(command.program()) || word.contains("/"))
        .map(command.folder()::resolve)
        .map(Path::normalize)
        .filter(file -> Files.isRegularFile(file) && isInside(file));
  }

  boolean isInside(Path file) {
    return file.normalize().startsWith(surroundings.project())
        || RealPaths.of(file).startsWith(surroundings.project());
  }

  static Stream<Path> configsIn(Path folder, Tool tool) {
    return tool.code().stream().flatMap(marker -> marker.in(folder));
  }

  /** Adds the scripts that the files name by a relative path, and those that these name. */
  Set<Path> withImports(Collection<Path> files) {
    Set<Path> all = new LinkedHashSet<>(files);
    Deque<Path> unread = new ArrayDeque<>(files);
    while (!unread.isEmpty() && all.size() < files.size() + MAX_FILES) {
      Path file = unread.remove();
      if (isInstalled(file) || (file.endsWith("package.json") && !namesPrettierModule(file)))
        continue;
      RELATIVE_PATH
          .matcher(Marker.text(file).orElse(""))
          .results()
          .flatMap(path -> scriptsAt(file.resolveSibling(path.group()).normalize()))
          .filter(this::isInside)
          .forEach(
              script -> {
                if (all.add(script)) unread.add(script);
              });
    }
    return all;
  }

  /** Whether a package manager put the file there. */
  boolean isInstalled(Path file) {
    String below = "/" + surroundings.project().relativize(file);
    return Stream.of("/node_modules/", "/.venv/", "/venv/").anyMatch(below::contains);
  }

  /** The other paths in a package.json lead to the project's ordinary sources. */
  private static boolean namesPrettierModule(Path manifest) {
    return Marker.packageKey("prettier", value -> value.contains("./"))
        .in(Surroundings.folderOf(manifest))
        .findAny()
        .isPresent();
  }

  private static Stream<Path> scriptsAt(Path path) {
    if (Files.isRegularFile(path))
      return Stream.of(path)
          .filter(file -> Tool.hasEnding(file, SCRIPT_ENDINGS) || Files.isExecutable(file));
    return IMPLIED_ENDINGS.stream()
        .map(ending -> Path.of(path + ending))
        .filter(Files::isRegularFile);
  }

  private static Stream<String> words(ToolCommand command) {
    return command.words().stream()
        .flatMap(word -> Stream.concat(Stream.of(word), WORD_BREAK.splitAsStream(word)))
        .filter(word -> !word.isEmpty() && PathText.isValid(word))
        .distinct();
  }

  /** {@code @biomejs/biome@2} and {@code /usr/bin/biome} are both {@code biome}. */
  private static String baseName(String word) {
    return word.substring(word.lastIndexOf('/') + 1).replaceFirst("@.*", "");
  }
}
