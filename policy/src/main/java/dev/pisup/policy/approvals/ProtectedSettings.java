package dev.pisup.policy.approvals;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.PiExtension;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.FileChange;
import dev.pisup.supervisor.workspace.Walk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds the calls that would change pisup's settings, rules or trust, or pi's extensions. They ask
 * even in {@code writes} mode, and no grant or prefix covers them.
 */
final class ProtectedSettings {
  /** What makes pi load code, in its own folder and in any {@code .pi}. */
  private static final List<String> PI_ENTRIES =
      List.of("extensions", "npm", "git", "bin", "settings.json", "trust.json", "mcp.json");

  /** By program, the words that make it change those files. */
  private static final Map<String, Set<String>> CHANGING_WORDS =
      Map.of(
          "pisup",
              Set.of(
                  "trust",
                  "set",
                  "unset",
                  "migrate",
                  "init",
                  "install",
                  "uninstall",
                  "remove",
                  "update",
                  "config",
                  "mcp"),
          "pi", Set.of("install", "uninstall", "remove", "update", "config", "mcp"));

  private final Configs configs;
  private final Places places;
  private final Supplier<List<Path>> guarded;

  ProtectedSettings(Configs configs) {
    this.configs = configs;
    places = configs.places();
    guarded = configs.cached(ProtectedSettings::guardedPaths);
  }

  Optional<Verdict.Ask> judge(Effects effects) {
    List<Path> roots = effects.changes().isEmpty() ? List.of() : guardedRoots();
    Stream<Verdict.Ask> byFile =
        effects.changes().stream()
            .flatMap(
                change ->
                    changed(change, roots)
                        .map(file -> Verdict.Ask.insisting(reason(file, effects), change.span())));
    Stream<Verdict.Ask> byProgram =
        effects.code().stream()
            .filter(code -> !code.isNested() || effects.isUnknownTool())
            .flatMap(
                code ->
                    code.runs().stream()
                        .filter(ProtectedSettings::reconfigures)
                        .map(
                            run ->
                                Verdict.Ask.insisting(
                                    "it changes how " + run.program() + " is set up",
                                    code.inCommand(run.span()))));
    return Stream.concat(byFile, byProgram).findFirst();
  }

  /**
   * A tool's config that comes with a folder needs trust before it runs, so it does not ask here.
   */
  private Stream<Path> changed(FileChange change, List<Path> roots) {
    if (change.kind() == FileEffect.Kind.MAKE_DIRECTORY) return Stream.empty();
    boolean sweeps =
        change.kind() == FileEffect.Kind.REMOVE || change.kind() == FileEffect.Kind.ATTRIBUTES;
    Stream<Path> named =
        change.possibleFiles().stream()
            .filter(
                file ->
                    (prunes(change, file) ? isGuarded(file, roots) : covers(file, roots))
                        || (sweeps && holdsGuarded(file)));
    if (change.sources().isEmpty()) return named;
    return Stream.concat(
        named,
        change.contents(Walk::ownFiles).paths().stream().filter(file -> isGuarded(file, roots)));
  }

  /**
   * Deleting a part of {@code node_modules}, such as a cache, is no more than deleting all of it.
   */
  private boolean prunes(FileChange change, Path file) {
    return change.kind() == FileEffect.Kind.REMOVE
        && file.equals(RealPaths.of(file))
        && configs.project().owns(file)
        && Walk.isInManaged(configs.project().root(), file);
  }

  private List<Path> guardedRoots() {
    return guarded.get().stream().flatMap(ProtectedSettings::spellings).toList();
  }

  private boolean isGuarded(Path path, List<Path> roots) {
    return isInAnyPiFolder(path) || roots.stream().anyMatch(root -> isWithin(path, root));
  }

  private boolean covers(Path file, List<Path> roots) {
    return spellings(file)
        .anyMatch(
            path ->
                isGuarded(path, roots)
                    || configs.declarations().stream()
                        .anyMatch(declaration -> declaration.protects(path, configs.project())));
  }

  /** A session that starts in another folder reads that folder's {@code .pi}. */
  private boolean isInAnyPiFolder(Path file) {
    String path = folded(file);
    return path.endsWith("/.pi/")
        || Stream.concat(
                PI_ENTRIES.stream(),
                guarded.get().stream().map(root -> String.valueOf(root.getFileName())))
            .anyMatch(name -> path.contains("/.pi/" + name.toLowerCase(Locale.ROOT) + "/"));
  }

  private boolean holdsGuarded(Path folder) {
    return spellings(folder)
        .anyMatch(
            path ->
                guarded.get().stream()
                    .anyMatch(root -> isWithin(root, path) && Files.exists(root)));
  }

  private static boolean reconfigures(Invocation run) {
    Set<String> words = CHANGING_WORDS.get(run.program());
    return words != null
        && run.arguments().stream()
            .limit(2)
            .anyMatch(word -> word.literal().map(words::contains).orElse(true));
  }

  private static List<Path> guardedPaths(Configs configs) {
    Places places = configs.places();
    return Stream.of(
            Stream.of(places.state(), places.cache()),
            Stream.of(places.agent(), places.cwd().resolve(".pi"))
                .flatMap(folder -> PI_ENTRIES.stream().map(folder::resolve)),
            configs.files().stream().map(file -> file.file().path()),
            PiExtension.installed(configs).stream().flatMap(extension -> extension.path().stream()))
        .flatMap(paths -> paths)
        .distinct()
        .toList();
  }

  private static Stream<Path> spellings(Path file) {
    return Stream.of(file.normalize(), RealPaths.of(file)).distinct();
  }

  private static boolean isWithin(Path inner, Path outer) {
    return outer.getParent() == null || folded(inner).startsWith(folded(outer));
  }

  /** macOS ignores letter case in names. */
  private static String folded(Path path) {
    return path.toString().toLowerCase(Locale.ROOT) + "/";
  }

  private String reason(Path file, Effects effects) {
    return (effects.isUnknownTool() ? "it may change " : "it changes ")
        + places.display(file.normalize())
        + ", which decides what pi or pisup runs";
  }
}
