package dev.pisup.config;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A repository's own folder, read as plain files, since starting git is too slow for the gate. See
 * gitrepository-layout(5).
 *
 * @param top the folder that holds {@code .git}
 */
public record GitFolder(Path top) {
  private static final String POINTER = "gitdir: ";

  /** The nearest repository at or above a folder. */
  public static Optional<GitFolder> around(Path folder) {
    return Stream.iterate(folder, Objects::nonNull, Path::getParent)
        .filter(at -> Files.exists(at.resolve(".git")))
        .findFirst()
        .map(GitFolder::new);
  }

  /** In a worktree or a submodule, {@code .git} is a file that points to this. */
  public Path own() {
    String pointer = text(top.resolve(".git"));
    return top.resolve(pointer.startsWith(POINTER) ? pointer.substring(POINTER.length()) : ".git");
  }

  /** What all worktrees share. */
  public Path common() {
    return own().resolve(text(own().resolve("commondir")));
  }

  /**
   * The real paths of all worktrees, the main one first; a bare repository's folder stands for
   * that. Both ends must name each other, so an unpacked archive cannot pose as a worktree.
   */
  public List<Path> worktrees() {
    Path common = RealPaths.of(common());
    List<Path> all = new ArrayList<>();
    all.add(common.endsWith(".git") ? requireNonNull(common.getParent()) : common);
    for (String name :
        Objects.requireNonNullElse(common.resolve("worktrees").toFile().list(), new String[0])) {
      Path entry = common.resolve("worktrees").resolve(name);
      Path linked = RealPaths.of(entry.resolve(text(entry.resolve("gitdir")))).getParent();
      if (linked != null && RealPaths.of(new GitFolder(linked).own()).equals(entry))
        all.add(linked);
    }
    Path real = RealPaths.of(top);
    return all.contains(real) ? List.copyOf(all) : List.of(real);
  }

  public String excludes() {
    return text(common().resolve("info/exclude"));
  }

  /** Differs after a commit, a reset or a switch, each of which adds to the log of HEAD. */
  public String head() {
    Path own = own();
    return text(own.resolve("HEAD"))
        + own.resolve("logs/HEAD").toFile().length()
        + text(own.resolve("reftable/tables.list"));
  }

  /**
   * HEAD's commit if a file of its own holds it, as after any commit. Otherwise the text of HEAD.
   */
  public String looseHead() {
    String head = text(own().resolve("HEAD"));
    String branch =
        head.startsWith("ref: refs/")
            ? text(new File(common().toFile(), head.substring("ref: ".length())))
            : "";
    return branch.isEmpty() ? head : branch;
  }

  /** Whether there is such a local branch. False for all that are kept in a reftable. */
  public boolean hasBranch(String name) {
    String ref = "refs/heads/" + name;
    return !name.contains("..")
        && (new File(common().toFile(), ref).isFile()
            || text(common().resolve("packed-refs"))
                .lines()
                .anyMatch(line -> line.endsWith(" " + ref)));
  }

  private static String text(Path file) {
    return text(file.toFile());
  }

  /** Most are absent, and an exception would be slow. */
  private static String text(File file) {
    return file.isFile() ? UserFile.read(file.toPath()).text().stripTrailing() : "";
  }
}
