package dev.pisup.supervisor.workspace;

import static java.util.Objects.requireNonNullElse;

import dev.pisup.config.RealPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the files that a config loads, from its text. Trust in a config covers all of them. */
public final class Imports {
  /** Imports past this many files are not followed. */
  private static final int MAX_FILES = 200;

  private static final Pattern IMPORT =
      Pattern.compile(
          "\\b(?:from|import|require)\\s*+\\(?\\s*+[\"'`](\\.\\.?(?:/[^\"'`\\x00\\n]*+)?)[\"'`]");
  private static final Pattern ANY_IMPORT =
      Pattern.compile(
          "(?<![\\w.])(?:(?:from|import)\\s*+[\"']([^\"'\\n]*+)|(?:import|require)\\s*+\\(\\s*+(?:[\"']([^\"'\\n]*+)[\"']\\s*+\\))?)");
  private static final Pattern RELATIVE_PATH = Pattern.compile("(?<![\\w./])(\\.\\.?/[\\w@./-]+)");
  private static final Pattern SCRIPT = Pattern.compile("(?i).*\\.(?:[cm]?[jt]sx?|py|sh|nix|exs)");
  private static final List<String> ENDINGS =
      List.of(".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", ".json");

  private Imports() {}

  /** The files, then those that {@code next} finds from them, and so on. */
  public static Set<Path> follow(Collection<Path> files, Function<Path, Stream<Path>> next) {
    Set<Path> all = new LinkedHashSet<>(files);
    Deque<Path> unread = new ArrayDeque<>(all);
    while (!unread.isEmpty() && all.size() < files.size() + MAX_FILES)
      for (Path found : next.apply(unread.remove()).toList()) if (all.add(found)) unread.add(found);
    return all;
  }

  /** What JavaScript or TypeScript imports by a relative path. */
  public static Stream<Path> imported(Path file, String text) {
    return resolve(IMPORT, file, text);
  }

  /**
   * The scripts that a file of any language names by a relative path, as a list of plugins does.
   */
  public static Stream<Path> named(Path file, String text) {
    return resolve(RELATIVE_PATH, file, text)
        .filter(found -> isScript(found) || Files.isExecutable(found));
  }

  /**
   * What JavaScript or TypeScript imports by any other name, such as a package or one of Node's
   * modules. A name that is only known at run time is empty.
   */
  public static Stream<String> modules(String text) {
    return ANY_IMPORT
        .matcher(text)
        .results()
        .map(
            found ->
                found.group(1) != null ? found.group(1) : requireNonNullElse(found.group(2), ""))
        .filter(name -> !name.matches("\\.\\.?(/.*)?"));
  }

  public static boolean isScript(Path file) {
    return SCRIPT.matcher(Walk.nameOf(file)).matches();
  }

  private static Stream<Path> resolve(Pattern reference, Path file, String text) {
    return reference
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .distinct()
        .limit(MAX_FILES)
        .flatMap(Imports::spellings)
        .filter(PathText::isValid)
        // Node starts from where a link leads, and other loaders from the link.
        .flatMap(
            name ->
                Stream.of(file, Files.isSymbolicLink(file) ? RealPaths.of(file) : file)
                    .map(from -> from.resolveSibling(name).normalize()))
        .filter(Files::isRegularFile)
        .distinct();
  }

  /** TypeScript writes {@code ./rules.js} for {@code rules.ts} and {@code rules.tsx}. */
  private static Stream<String> spellings(String name) {
    return Stream.concat(
        Stream.of(name, name.replaceFirst("js(x?)$", "ts$1"), name.replaceFirst("\\.js$", ".tsx")),
        ENDINGS.stream().flatMap(ending -> Stream.of(name + ending, name + "/index" + ending)));
  }
}
