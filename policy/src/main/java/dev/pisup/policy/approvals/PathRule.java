package dev.pisup.policy.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.config.settings.Setting;
import dev.pisup.supervisor.workspace.Globs;
import dev.pisup.supervisor.workspace.PathText;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A rule about files. It starts at the project's root, at {@code ~} or at {@code /}, and a bare
 * name stands in any folder.
 *
 * @param patterns one for each way to read it in each of the project's roots; links resolved
 * @param staysInside whether it is written as a path within the project
 */
public record PathRule(String text, List<Path> patterns, boolean staysInside) {
  private static final Pattern HOME =
      Pattern.compile("^(?:\\$HOME|\\$\\{HOME}|%USERPROFILE%|%HOME%|\u02dc|\uff5e)(?=[/\\\\]|$)");
  private static final Pattern ELSEWHERE =
      Pattern.compile("(?s)(?:\\$[A-Z{]|%\\w+%|~[^/\\\\$]+/|[A-Za-z]:[/\\\\]).*");

  /** Names the rules that can never match. */
  public static final class Check implements Setting.Check {
    @Override
    public Optional<String> objection(String text) {
      String rule = plain(text);
      String first = rule.replaceFirst("(?s)^(/[^/]*).*", "$1");
      if (rule.isEmpty() || !PathText.isValid(rule))
        return RuleText.dead(text, "write a file, a folder or a pattern");
      if (rule.matches("(?s)\\^.*|.*\\\\\\..*\\$|.*\\.\\*\\\\\\..*"))
        return RuleText.dead(text, "write a wildcard such as *.env, not a regular expression");
      if (rule.startsWith("!")) return RuleText.dead(text, "a rule cannot be negated");
      if (ELSEWHERE.matcher(rule).matches())
        return RuleText.dead(text, "start it at the project's root, at ~ or at /");
      if (RuleText.isForeign(rule)) return RuleText.dead(text, "write only the path");
      if (first.matches("/[^*?\\[{]+") && Files.notExists(Path.of(first)))
        return RuleText.dead(
            text,
            "there is no " + first + "; leave out the first slash to start at the project's root");
      return Optional.empty();
    }
  }

  public static PathRule of(String text, Project project) {
    String rule = plain(text);
    List<Path> written =
        Stream.of(
                rule, rule.replace('\\', '/'), rule.replaceAll("[\u2010-\u2015\u2212]", "-"), text)
            .filter(spelling -> !rule.isEmpty() && PathText.isValid(spelling))
            .flatMap(spelling -> Globs.alternatives(spelling).stream())
            .distinct()
            .flatMap(spelling -> anchored(spelling, project))
            .toList();
    return new PathRule(
        text,
        written.stream().map(RealPaths::of).toList(),
        written.stream().anyMatch(path -> project.rootOf(path).isPresent()));
  }

  /** Takes a path in which the links above the file are resolved. */
  public boolean covers(Path file) {
    return patterns.stream().anyMatch(pattern -> Globs.covers(pattern, file));
  }

  /** By its own name, or by that of the file which it links to. */
  boolean names(Path file) {
    Path entry = RealPaths.ofEntry(file);
    Path real = RealPaths.of(file);
    return covers(entry) || (!real.equals(entry) && covers(real));
  }

  /** Whether it names something below this folder, be that there or not. */
  boolean isBelow(Path folder) {
    Path real = RealPaths.of(folder);
    return patterns.stream().anyMatch(pattern -> pattern.startsWith(real));
  }

  /** The files and folders outside the project that it names. */
  public List<Path> existingOutside(Project project) {
    return patterns.stream()
        .filter(pattern -> project.rootOf(pattern).isEmpty())
        .flatMap(pattern -> Globs.existing(pattern).stream())
        .distinct()
        .toList();
  }

  private static String plain(String text) {
    return HOME.matcher(RuleText.unquoted(RuleText.tidy(text))).replaceFirst("~");
  }

  private static Stream<Path> anchored(String rule, Project project) {
    if (rule.equals("~") || rule.startsWith("~/")) return Stream.of(project.places().resolve(rule));
    boolean bareName = !rule.replaceFirst("/+$", "").contains("/");
    return project.roots().stream()
        .map(root -> root.resolve(bareName ? "**/" + rule : rule).normalize());
  }
}
