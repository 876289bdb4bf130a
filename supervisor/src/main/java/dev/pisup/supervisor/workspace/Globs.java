package dev.pisup.supervisor.workspace;

import dev.pisup.config.Spelling;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Matches names and paths against wildcards as bash does: {@code *}, {@code ?}, {@code [a-z]} and a
 * backslash before any of them. A pattern also matches its own text, as {@code [id].js} needs.
 */
public final class Globs {
  /** A search by {@link #find} ends at this many files. */
  private static final int MAX_FOUND = 5000;

  /** Braces that would give more patterns than this stay as they are. */
  private static final int MAX_ALTERNATIVES = 256;

  private static final Pattern BRACES = Pattern.compile("\\{([^{},]*,[^{}]*)}");
  private static final Pattern CLASS =
      Pattern.compile("\\[([!^]?+)(]?+(?:\\[:\\w+:]|\\\\.|[^]])*+)]", Pattern.DOTALL);
  private static final Pattern CLASS_MEMBER =
      Pattern.compile("\\[:(\\w+):]|\\\\?+(.)(?:-\\\\?+(.))?", Pattern.DOTALL);
  private static final Map<String, IntPredicate> NAMED_CLASSES =
      Map.of(
          "alpha",
          Character::isLetter,
          "digit",
          Character::isDigit,
          "alnum",
          Character::isLetterOrDigit,
          "upper",
          Character::isUpperCase,
          "lower",
          Character::isLowerCase,
          "space",
          Character::isWhitespace);

  private Globs() {}

  /** For a word that is no path, in whose pattern only {@code *} is special. */
  public static boolean matchesWord(String pattern, String word) {
    return matches(pattern.replaceAll("[?\\[\\\\]", "\\\\$0"), word);
  }

  /** Name by name, where {@code **} stands for any number of them; a folder covers all in it. */
  public static boolean covers(Path pattern, Path file) {
    return !namesTaken(pattern, file).isEmpty();
  }

  /** The pattern, and one more for each alternative in braces such as {@code *.{js,ts}}. */
  public static List<String> alternatives(String pattern) {
    List<String> all = new ArrayList<>(List.of(pattern));
    for (int at = 0; at < all.size() && all.size() < MAX_ALTERNATIVES; at++) {
      String text = all.get(at);
      Matcher group = BRACES.matcher(text);
      if (group.find())
        for (String choice : group.group(1).split(",", -1))
          all.add(text.substring(0, group.start()) + choice + text.substring(group.end()));
    }
    return all;
  }

  /** Whether it can name a file, and closes its brackets and braces. */
  public static boolean isValid(String pattern) {
    String bare = CLASS.matcher(pattern.replaceAll("\\\\.", "")).replaceAll("");
    return PathText.isValid(pattern)
        && !bare.contains("[")
        && bare.lastIndexOf('{') <= bare.lastIndexOf('}');
  }

  /** The files that match, outside the managed folders that a pattern does not start in. */
  public static Walk.Found find(List<String> globs, Path cwd) {
    Set<Path> files = new LinkedHashSet<>();
    boolean complete = true;
    for (String glob : globs.stream().flatMap(one -> alternatives(one).stream()).toList()) {
      Path pattern = cwd.resolve(glob).normalize();
      Walk.Found found =
          Walk.find(
              cwd.resolve(glob.replaceFirst("(?s)[^/]*([*?\\[{].*)?$", "")).normalize(),
              folder ->
                  !Walk.isManaged(folder)
                      && (glob.contains("**") || folder.getNameCount() < pattern.getNameCount()),
              file -> namesTaken(pattern, file).get(file.getNameCount()) && !Walk.isFolder(file));
      files.addAll(found.paths());
      complete &= found.complete();
    }
    return new Walk.Found(
        files.stream().limit(MAX_FOUND).toList(), complete && files.size() <= MAX_FOUND);
  }

  /**
   * The files and folders that a whole path with wildcards names, without what such a folder holds.
   */
  public static List<Path> existing(Path pattern) {
    String text = pattern.toString().replaceFirst("(?<=.)/\\*\\*$", "");
    if (Files.exists(Path.of(text))) return List.of(Path.of(text));
    if (!text.matches("(?s).*[*?\\[].*")) return List.of();
    Path wanted = Path.of(text);
    return Walk.find(
            Path.of(text.replaceFirst("(?s)[^/]*[*?\\[].*", "")),
            folder ->
                !covers(wanted, folder)
                    && !Walk.isManaged(folder)
                    && (text.contains("**") || folder.getNameCount() < wanted.getNameCount()),
            file -> covers(wanted, file))
        .paths();
  }

  /**
   * Goes back to the last star only; a regular expression would try every way to split the name.
   */
  static boolean matches(String glob, String name) {
    int inGlob = 0;
    int inName = 0;
    int afterStar = -1;
    int resumeAt = 0;
    while (inName < name.length()) {
      if (glob.startsWith("*", inGlob)) {
        afterStar = ++inGlob;
        resumeAt = inName;
        continue;
      }
      int next = step(glob, inGlob, name.codePointAt(inName));
      if (next >= 0) {
        inGlob = next;
        inName = name.offsetByCodePoints(inName, 1);
      } else if (afterStar >= 0) {
        inGlob = afterStar;
        resumeAt = name.offsetByCodePoints(resumeAt, 1);
        inName = resumeAt;
      } else return false;
    }
    return glob.chars().skip(inGlob).allMatch(letter -> letter == '*');
  }

  /**
   * Where the pattern goes on once it has taken this character at {@code at}; -1 if it does not.
   */
  private static int step(String glob, int at, int letter) {
    if (at == glob.length()) return -1;
    if (glob.charAt(at) == '?') return at + 1;
    if (glob.charAt(at) == '[') {
      Matcher set = CLASS.matcher(glob).region(at, glob.length());
      if (set.lookingAt())
        return isMember(set.group(2), letter) == set.group(1).isEmpty() ? set.end() : -1;
    }
    int literal = glob.charAt(at) == '\\' && at + 1 < glob.length() ? at + 1 : at;
    return glob.codePointAt(literal) == letter ? glob.offsetByCodePoints(literal, 1) : -1;
  }

  private static boolean isMember(String members, int letter) {
    return CLASS_MEMBER
        .matcher(members)
        .results()
        .anyMatch(
            member ->
                member.group(1) != null
                    ? NAMED_CLASSES.getOrDefault(member.group(1), any -> true).test(letter)
                    : letter >= member.group(2).codePointAt(0)
                        && letter
                            <= Objects.requireNonNullElse(member.group(3), member.group(2))
                                .codePointAt(0));
  }

  /** How many of the file's names the whole pattern may take. */
  private static BitSet namesTaken(Path pattern, Path file) {
    List<String> names = names(file);
    BitSet taken = new BitSet();
    taken.set(0);
    for (String glob : names(pattern)) {
      if (taken.isEmpty()) break;
      BitSet next = new BitSet();
      if (glob.equals("**")) next.set(taken.nextSetBit(0), names.size() + 1);
      else
        taken.stream()
            .filter(
                at ->
                    at < names.size()
                        && (glob.equals(names.get(at)) || matches(glob, names.get(at))))
            .forEach(at -> next.set(at + 1));
      taken = next;
    }
    return taken;
  }

  private static List<String> names(Path path) {
    return Arrays.stream(Spelling.composed(path.toString()).split("/"))
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
