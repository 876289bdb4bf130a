package dev.pisup.supervisor.workspace;

import static java.util.Objects.requireNonNull;

import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Word;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens up the wildcards of one call against the disk; those of a command as bash would. */
final class Expansion {
  /** Stands before each wildcard that is not quoted, while a word is turned into a path. */
  private static final String LIVE = "\u0001";

  /** In the last name of a path, and not in brackets. */
  private static final Pattern LETTER_OF_NAME = Pattern.compile("[a-zA-Z](?![^\\[]*])(?!.*/)");

  private int namesLeft = Walk.MAX_ENTRIES;

  /** Whether wildcards match names that start with a dot, as after {@code shopt -s dotglob}. */
  boolean matchesDots;

  /** Whether a wildcard has matched more than could be looked at. */
  boolean isCut() {
    return namesLeft < 0;
  }

  /** None if the word is only known at run time. A pattern that matches nothing names itself. */
  List<Path> of(Word word, Function<Word, Optional<Path>> resolver) {
    Optional<Path> plain = resolver.apply(word);
    if (plain.isEmpty() || !word.isPattern()) return plain.stream().toList();
    Path marked =
        resolver
            .apply(word.withParts(word.parts().stream().map(Expansion::mark).toList()))
            .orElse(plain.get());
    List<Path> paths = List.of(requireNonNull(marked.getRoot()));
    for (Path name : marked)
      paths = paths.stream().flatMap(folder -> matching(folder, name.toString())).toList();
    List<Path> found =
        paths.stream()
            .filter(path -> Files.exists(path, LinkOption.NOFOLLOW_LINKS))
            .sorted()
            .toList();
    return found.isEmpty() ? List.of(plain.get()) : found;
  }

  /** As Gemini CLI matches a tool's wildcards: dot files too, and a file's name in either case. */
  List<Path> of(List<String> globs, Path cwd) {
    Walk.Found found =
        Globs.find(
            globs.stream()
                .map(glob -> glob.replace('\\', '/').replaceAll("[?*+@!]\\([^()/]*\\)", "*"))
                .flatMap(glob -> Stream.of(glob, inEitherCase(glob)))
                .distinct()
                .toList(),
            cwd);
    if (!found.complete()) namesLeft = -1;
    return found.paths();
  }

  private static String inEitherCase(String glob) {
    return LETTER_OF_NAME
        .matcher(glob)
        .replaceAll(
            letter ->
                "["
                    + letter.group().toLowerCase(Locale.ROOT)
                    + letter.group().toUpperCase(Locale.ROOT)
                    + "]");
  }

  private static Part mark(Part part) {
    return part instanceof Part.Text text && !text.quoted()
        ? new Part.Text(part.span(), text.text().replaceAll("[*?\\[]", LIVE + "$0"), false)
        : part;
  }

  private Stream<Path> matching(Path folder, String name) {
    if (!name.contains(LIVE)) return Stream.of(folder.resolve(name));
    List<Path> children = isCut() ? List.of() : Walk.children(folder);
    namesLeft -= children.size();
    String glob = name.replaceAll("(?<!" + LIVE + ")[*?\\[\\\\]", "\\\\$0").replace(LIVE, "");
    return children.stream()
        .filter(child -> matchesDots || name.startsWith(".") || !Walk.nameOf(child).startsWith("."))
        .filter(child -> Globs.matches(glob, Walk.nameOf(child)));
  }
}
