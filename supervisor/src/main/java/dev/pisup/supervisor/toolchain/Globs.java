package dev.pisup.supervisor.toolchain;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Finds the files that match globs. */
public final class Globs {
  private static final int MAX_FILES = 5000;

  /** A search gives up after looking at this many files and folders. */
  private static final int MAX_VISITED = 200_000;

  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{].*");
  private static final Set<String> NOT_SEARCHED = Set.of(".git", "node_modules");

  record Matches(Set<Path> files, boolean isCut) {}

  private Globs() {}

  public static boolean isValid(String glob) {
    try {
      forms(glob);
      return PathText.isValid(glob);
    } catch (PatternSyntaxException malformed) {
      return false;
    }
  }

  private static List<PathMatcher> forms(String glob) {
    // In Java's globs, the slash after ** must be there; in everyone else's it may be left out.
    return Stream.of(glob, glob.replace("**/", ""), glob.replaceFirst("\\*\\*/", ""))
        .map(
            form ->
                FileSystems.getDefault().getPathMatcher("glob:" + form.replaceFirst("^\\./", "")))
        .toList();
  }

  static Matches find(List<String> globs, Path cwd) {
    Set<Path> files = new LinkedHashSet<>();
    int visited = 0;
    for (String glob : globs) {
      List<PathMatcher> forms = forms(glob);
      String fixed = WILDCARD.matcher(glob).replaceFirst("");
      long maxDepth =
          glob.contains("**") ? Long.MAX_VALUE : glob.chars().filter(c -> c == '/').count() + 1;
      Deque<Path> unsearched =
          new ArrayDeque<>(
              List.of(cwd.resolve(fixed.substring(0, fixed.lastIndexOf('/') + 1)).normalize()));
      while (!unsearched.isEmpty()) {
        for (Path child : Walk.children(unsearched.remove())) {
          if (files.size() >= MAX_FILES || ++visited > MAX_VISITED) return new Matches(files, true);

          Path written = glob.startsWith("/") ? child : cwd.relativize(child);
          if (!Walk.isFolder(child)) {
            if (forms.stream().anyMatch(form -> form.matches(written))) files.add(child);
          } else if (!NOT_SEARCHED.contains(Walk.nameOf(child))
              && written.getNameCount() < maxDepth) unsearched.add(child);
        }
      }
    }
    return new Matches(files, false);
  }
}
