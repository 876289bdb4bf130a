package dev.pisup.supervisor.feature.quality.guard;

import dev.pisup.config.RealPaths;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.toolchain.Surroundings;
import dev.pisup.supervisor.toolchain.Walk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that a bash command would change, with its wildcards and folders opened up. */
final class ShellChanges {

  /** Packages bring linter configs of their own, which must not keep them from being removed. */
  private static final Set<String> INSTALLED =
      Set.of("node_modules", ".venv", "venv", ".git", "deps", "_build");

  private static final Pattern INTERPRETER =
      Pattern.compile("python[\\d.]*|node|bun|deno|perl|ruby|php|ed|ex|vim?");

  /** Wildcards are opened up against at most this many names. */
  private static final int MAX_LISTED = 200_000;

  private final Script script;
  private final ToolCall call;
  private final Path home;
  private final List<FileEffect> effects;
  private int listed;

  ShellChanges(Script script, ToolCall call, Path home) {
    this.script = script;
    this.call = call;
    this.home = home;
    effects =
        script.fileEffects().stream()
            .filter(effect -> effect.kind() != FileEffect.Kind.MAKE_DIRECTORY)
            .toList();
  }

  /**
   * Those that it names. A link counts as a change of its source, which the same command could
   * write through it.
   */
  List<Path> named() {
    return effects.stream()
        .flatMap(
            effect -> {
              Stream<Path> inside =
                  effect.path(call.cwd(), home).stream()
                      .filter(target -> !Files.isRegularFile(target))
                      .flatMap(
                          folder ->
                              sources(effect)
                                  .flatMap(source -> Stream.ofNullable(source.getFileName()))
                                  .map(folder::resolve))
                      .filter(file -> Files.isDirectory(Surroundings.folderOf(file)));
              Stream<Path> linked =
                  effect.kind() == FileEffect.Kind.LINK_TO ? sources(effect) : Stream.empty();
              return Stream.of(paths(effect, effect.target()), inside, linked)
                  .flatMap(paths -> paths);
            })
        .distinct()
        .toList();
  }

  /**
   * The files under the root that go with a folder which is removed, or that come with one which is
   * copied in.
   */
  Stream<Path> swept(Path root) {
    return effects.stream()
        .flatMap(
            effect ->
                switch (effect.kind()) {
                  case REMOVE ->
                      paths(effect, effect.target())
                          .filter(folder -> !Files.isSymbolicLink(folder))
                          .map(RealPaths::of)
                          .map(folder -> root.startsWith(folder) ? root : folder)
                          .filter(folder -> folder.startsWith(root))
                          .flatMap(ShellChanges::below);
                  case COPY_TO, MOVE_TO ->
                      paths(effect, effect.target())
                          .map(RealPaths::of)
                          .filter(target -> target.startsWith(root))
                          .flatMap(
                              target ->
                                  sources(effect)
                                      .flatMap(
                                          source ->
                                              below(source)
                                                  .map(
                                                      file ->
                                                          target
                                                              .resolve(
                                                                  String.valueOf(
                                                                      source.getFileName()))
                                                              .resolve(source.relativize(file))
                                                              .normalize())));
                  default -> Stream.empty();
                });
  }

  /** Whether {@link #named} or {@link #swept} has left out some of what a wildcard matches. */
  boolean isCut() {
    return listed > MAX_LISTED;
  }

  /** Whether it may change files that cannot be told from its text. */
  boolean isUnsure() {
    return effects.stream().anyMatch(effect -> effect.path(call.cwd(), home).isEmpty())
        || script.invocations().stream()
            .anyMatch(run -> INTERPRETER.matcher(run.program()).matches() && hasInlineCode(run));
  }

  private static boolean hasInlineCode(Invocation run) {
    return !run.inputText().isEmpty()
        || run.arguments().stream()
            .anyMatch(word -> word.prefix().matches("-\\w?[cerp]|--eval.*|eval"));
  }

  private Stream<Path> sources(FileEffect effect) {
    return effect.sources().stream().flatMap(source -> paths(effect, source));
  }

  private Stream<Path> paths(FileEffect effect, Word word) {
    return effect.directory().resolve(word, call.cwd(), home).stream()
        .flatMap(path -> word.isPattern() ? expand(path) : Stream.of(path));
  }

  private Stream<Path> expand(Path pattern) {
    Path folder = pattern.getParent();
    if (folder == null) return Stream.of(pattern);
    String name = String.valueOf(pattern.getFileName());
    return expand(folder)
        .flatMap(
            parent -> {
              if (!name.matches(".*[*?\\[].*")) return Stream.of(parent.resolve(name));
              // A class such as [a-z] is taken for any one character.
              String glob = name.replaceAll("\\[.+?]+", "?");
              return children(parent)
                  .filter(
                      child -> {
                        String found = String.valueOf(child.getFileName());
                        return found.equals(name)
                            || ((name.startsWith(".") || !found.startsWith("."))
                                && matches(glob, found));
                      });
            });
  }

  private static Stream<Path> below(Path top) {
    return INSTALLED.stream().anyMatch(top::endsWith)
        ? Stream.empty()
        : Walk.files(top, INSTALLED).stream();
  }

  private Stream<Path> children(Path folder) {
    List<Path> children = isCut() ? List.of() : Walk.children(folder);
    listed += children.size();
    return children.stream();
  }

  /**
   * Goes back to the last star only; a regular expression would try every way to split the name.
   */
  private static boolean matches(String glob, String name) {
    int inGlob = 0;
    int inName = 0;
    int afterStar = -1;
    int resumeAt = 0;
    while (inName < name.length()) {
      char wanted = inGlob < glob.length() ? glob.charAt(inGlob) : '/';
      if (wanted == '*') {
        afterStar = ++inGlob;
        resumeAt = inName;
      } else if (wanted == '?' || wanted == name.charAt(inName)) {
        inName = wanted == '?' ? name.offsetByCodePoints(inName, 1) : inName + 1;
        inGlob++;
      } else if (afterStar >= 0) {
        inGlob = afterStar;
        inName = ++resumeAt;
      } else return false;
    }
    return glob.chars().skip(inGlob).allMatch(letter -> letter == '*');
  }
}
