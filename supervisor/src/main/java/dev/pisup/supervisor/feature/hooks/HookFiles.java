package dev.pisup.supervisor.feature.hooks;

import dev.pisup.config.Places;
import dev.pisup.config.UserFile;
import dev.pisup.config.settings.Section;
import dev.pisup.supervisor.settings.ConfigFile;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds a project's {@code ai-hooks.config} and the files that it imports, all of which need trust.
 */
public final class HookFiles implements Declaration {
  /** The first that exists is used. */
  public static final List<String> NAMES =
      List.of(
          "ai-hooks.config.ts", "ai-hooks.config.js", "ai-hooks.config.mjs", "ai-hooks.config.mts");

  /** Further imports run without being tied to the trust. */
  private static final int MAX_FILES = 200;

  private static final Pattern IMPORT =
      Pattern.compile(
          "\\b(?:from|import|require)\\s*+\\(?\\s*+[\"'`](\\.\\.?(?:/[^\"'`\\x00\\n]*+)?)[\"'`]");
  private static final List<String> ENDINGS =
      List.of(".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", ".json");

  private final Optional<Path> named;

  /**
   * @param named the file that {@code --config} gives
   */
  public HookFiles(Optional<Path> named) {
    this.named = named;
  }

  @Override
  public List<Section<?>> sections() {
    return List.of(HookSettings.SECTION);
  }

  @Override
  public List<String> replaces() {
    return List.of("ai-hooks");
  }

  @Override
  public boolean protects(Path file, Places places) {
    return NAMES.contains(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT));
  }

  /** The config comes first; empty when there is none. */
  @Override
  public List<ConfigFile> files(Configs configs) {
    List<UserFile> found = new ArrayList<>();
    config(configs).ifPresent(found::add);
    for (int at = 0; at < found.size() && found.size() < MAX_FILES; at++) {
      imports(found.get(at))
          .map(configs::file)
          .filter(file -> !found.contains(file))
          .toList()
          .forEach(found::add);
    }
    return found.stream()
        .map(
            file ->
                ConfigFile.of(file)
                    .as(ConfigFile.Role.POLICY)
                    .allowing(
                        List.of("run this file's code with Node, as hooks on what the agent does")))
        .toList();
  }

  /** In the working directory, or else in a folder above it within the project. */
  private Optional<UserFile> config(Configs configs) {
    if (named.isPresent()) return named.map(configs::file);
    Path project = configs.places().project();
    return Stream.iterate(
            configs.places().cwd(),
            folder -> folder != null && folder.startsWith(project),
            Path::getParent)
        .flatMap(folder -> NAMES.stream().map(folder::resolve))
        .map(configs::file)
        .filter(file -> file.state() != UserFile.State.ABSENT)
        .findFirst();
  }

  /** TypeScript writes {@code ./rules.js} for {@code rules.ts}. */
  private static Stream<String> spellings(String name) {
    return Stream.concat(
        Stream.of(name, name.replaceFirst("js(x?)$", "ts$1")),
        ENDINGS.stream().flatMap(ending -> Stream.of(name + ending, name + "/index" + ending)));
  }

  private static Stream<Path> imports(UserFile file) {
    return IMPORT
        .matcher(file.text())
        .results()
        .map(found -> found.group(1))
        .distinct()
        .limit(MAX_FILES)
        .flatMap(HookFiles::spellings)
        .map(name -> file.path().resolveSibling(name).normalize())
        .filter(Files::isRegularFile)
        .distinct();
  }
}
