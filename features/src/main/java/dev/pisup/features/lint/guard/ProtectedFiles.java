package dev.pisup.features.lint.guard;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.config.Spelling;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.supervisor.workspace.PathText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which files the agent may not change. Letter case is ignored, as macOS ignores it. */
public final class ProtectedFiles {
  private static final List<String> AGENT_FOLDERS = List.of("hooks", "extensions", "plugins");
  private static final List<String> AGENT_FILES =
      List.of("config.json", "settings.json", "settings.local.json", "subprocess-settings.json");
  private static final String ADVICE =
      " Fix the code, not the rules; only the user may change this file.";

  private final Path root;
  private final Path settingsFile;
  private final List<String> names;
  private final List<String> folders;

  /** A config that is not trusted can add to the usual names, but not drop one. */
  public ProtectedFiles(LintConfig rules, boolean trusted, Places places) {
    root = RealPaths.of(rules.root());
    settingsFile = root.resolve(rules.settingsFile()).normalize();
    names =
        Stream.concat(
                rules.protectedNames().stream(),
                trusted ? Stream.empty() : LintConfig.PROTECTED_NAMES.stream())
            .filter(name -> !name.isBlank() && PathText.isValid(name))
            .distinct()
            .toList();
    folders =
        Pattern.compile(":")
            .splitAsStream(places.variable("PLANKTON_PROTECTED_DIRS").orElse(".plankton:.pi"))
            .map(folder -> folder.replaceAll("^/+|/+$", "").toLowerCase(Locale.ROOT))
            .filter(folder -> !folder.isEmpty())
            .toList();
  }

  Path root() {
    return root;
  }

  /** Why the file is protected: by its own name, or as what a link leads to. */
  public Optional<String> reason(Path file) {
    return byName(file.normalize())
        .or(() -> byName(RealPaths.of(file)))
        .or(
            () ->
                atRoot()
                    .filter(guarded -> isSame(guarded, file))
                    .findFirst()
                    .flatMap(this::byName));
  }

  /** The first protected name that stands in a text as a whole word. */
  Optional<String> mentionedIn(String text) {
    return Stream.concat(names.stream(), Stream.of(".plankton"))
        .filter(
            name ->
                Pattern.compile("(?<![\\w.-])" + Pattern.quote(name) + "(?![\\w.-])")
                    .matcher(text)
                    .find())
        .findFirst();
  }

  Optional<String> byName(Path file) {
    String path = file.toString().toLowerCase(Locale.ROOT);
    String name = String.valueOf(file.getFileName());
    if (file.startsWith(root.resolve(".plankton/test"))) return Optional.empty();
    for (String folder : folders) {
      String inside = "/" + folder + "/";
      if (AGENT_FOLDERS.stream().anyMatch(entry -> (path + "/").contains(inside + entry + "/"))
          || AGENT_FILES.stream().anyMatch(entry -> path.endsWith(inside + entry)))
        return Optional.of("Protected agent config (" + name + ")." + ADVICE);
    }
    if (file.equals(settingsFile))
      return Optional.of("Protected subprocess settings file (" + name + ")." + ADVICE);
    return names.stream()
        .map(Spelling::composed)
        .filter(Spelling.composed(name)::equalsIgnoreCase)
        .findFirst()
        .map(found -> "Protected linter config file (" + name + ")." + ADVICE);
  }

  /** These may be links, soft or hard, to a file with a harmless name. */
  private Stream<Path> atRoot() {
    return Stream.concat(
        Stream.of(root.resolve(LintConfig.CONFIG), settingsFile),
        names.stream().map(root::resolve));
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException absent) {
      return false;
    }
  }
}
