package dev.pisup.shell.trace;

import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Word;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The working directory at some point of a script.
 *
 * @param path absolute, from {@code ~}, or relative to where the script starts (then empty at
 *     first); absent if it is only known at run time
 */
public record Directory(Optional<String> path) {
  public static final Directory START = new Directory(Optional.of(""));
  static final Directory UNKNOWN = new Directory(Optional.empty());

  /** A longer path counts as unknown. */
  private static final int MAX_PATH_CHARS = 4096;

  /**
   * The path that a word names from here, in the same three forms. Wildcards stay in it. Empty if
   * it is only known at run time.
   */
  public Optional<String> locate(Word word) {
    if (word.hasBraces()) return Optional.empty();
    List<Part> parts = word.parts();
    if (!parts.isEmpty() && parts.get(0).isVariable("PWD"))
      return word.withParts(parts.subList(1, parts.size()))
          .text()
          .filter(rest -> rest.isEmpty() || rest.startsWith("/"))
          .flatMap(rest -> below("." + rest));
    if (word.text().isEmpty())
      return word.text("~").filter(text -> text.equals("~") || text.startsWith("~/"));
    return word.text()
        .filter(text -> !text.isEmpty())
        .flatMap(text -> text.startsWith("/") ? Optional.of(text) : below(text));
  }

  /**
   * The file that a word names, given where the script starts. Neither links nor {@code ..} are
   * resolved.
   */
  public Optional<Path> resolve(Word word, Path start, Path home) {
    try {
      // No system opens a longer one, even from the deepest folder.
      return locate(word)
          .filter(text -> text.length() <= 2 * MAX_PATH_CHARS)
          .map(
              text ->
                  text.startsWith("~") ? Path.of(home + text.substring(1)) : start.resolve(text));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  Directory enter(Word word) {
    return word.isPattern()
        ? UNKNOWN
        : new Directory(locate(word).filter(text -> text.length() <= MAX_PATH_CHARS));
  }

  private Optional<String> below(String name) {
    return path.map(
        here ->
            here.isEmpty()
                ? (name.startsWith("~") ? "./" : "") + name
                : here + (here.endsWith("/") ? "" : "/") + name);
  }
}
