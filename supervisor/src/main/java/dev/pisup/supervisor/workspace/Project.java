package dev.pisup.supervisor.workspace;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.GitFolder;
import dev.pisup.config.Orders;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The files that a session works on: one folder, and the worktrees that the agent has made. */
public final class Project {
  private final Places places;
  private final Path root;
  private volatile List<Path> roots;

  /** The project of a session whose folder is {@code places.cwd()}. */
  public Project(Places places) {
    this.places = places;
    root = RealPaths.of(places.project());
    roots = List.of(root);
  }

  /**
   * The nearest folder at or above {@code start} that holds one of these, inside a project or not.
   */
  public static Optional<Path> nearestWith(Path start, List<String> names) {
    return Stream.iterate(start, Objects::nonNull, Path::getParent)
        .filter(
            at ->
                names.stream()
                    .anyMatch(name -> Files.exists(at.resolve(name), LinkOption.NOFOLLOW_LINKS)))
        .findFirst();
  }

  /**
   * The folder of a session that may have left it for {@code places.cwd()}: the nearest with one of
   * the marks, or else the top of the repository. A home folder is not that of the folders in it.
   */
  public static Optional<Path> startedIn(Places places, List<String> marks) {
    Path here = RealPaths.of(places.cwd());
    Path home = RealPaths.of(places.home());
    return nearestWith(here, Stream.concat(marks.stream(), Stream.of(".git")).toList())
        .filter(folder -> folder.equals(here) || !home.startsWith(folder));
  }

  public Places places() {
    return places;
  }

  /** A real path, as are all that this class returns. */
  public Path root() {
    return root;
  }

  /** The root, then the worktrees that the agent has made. */
  public List<Path> roots() {
    return roots;
  }

  /**
   * The places, with a PATH on which nothing that the agent may write can stand in for a program.
   */
  public Places withoutOwnPrograms() {
    if (holdsHome()) return places;
    return places.with(
        "PATH",
        Stream.of(places.variable("PATH").orElse("").split(":"))
            .filter(folder -> folder.startsWith("/") && !contains(Path.of(folder)))
            .reduce((first, next) -> first + ":" + next)
            .orElse("/usr/bin:/bin"));
  }

  public boolean holdsHome() {
    return RealPaths.of(places.home()).startsWith(root);
  }

  /** The top of the repository around the project, which for dotfiles is not its root. */
  public Optional<Path> repository() {
    return GitFolder.around(root).map(GitFolder::top);
  }

  public GitFolder gitFolder() {
    return gitFolderOf(root);
  }

  /** Of a worktree, or of a repository within the project. */
  public GitFolder gitFolderOf(Path top) {
    return new GitFolder(top);
  }

  /** That of a repository inside the project, by its path from the root. */
  public GitFolder gitFolder(String nested) {
    return new GitFolder(root.resolve(nested));
  }

  /** All of the repository's, the main one first; only the root outside a repository. */
  public List<Path> worktrees() {
    return gitFolder().worktrees();
  }

  /** Makes these the worktrees that count as inside, as far as they are the repository's. */
  public void adopt(Collection<Path> made) {
    Path home = RealPaths.of(places.home());
    roots =
        Stream.concat(
                Stream.of(root),
                worktrees().stream().filter(made::contains).filter(top -> !home.startsWith(top)))
            .distinct()
            .toList();
  }

  /** Gives a real path's place in this worktree; a path outside all of them stays. */
  public UnaryOperator<Path> relocation(Path worktree) {
    List<Path> all = worktrees();
    return real ->
        holder(all, real).map(top -> worktree.resolve(top.relativize(real))).orElse(real);
  }

  /** Which of the {@link #roots} holds a path, taken as it is written. */
  public Optional<Path> rootOf(Path path) {
    return holder(roots, path);
  }

  /** Whether the file that a path leads to is inside. */
  public boolean contains(Path file) {
    return rootOf(RealPaths.of(file)).isPresent();
  }

  /** Why a change to this file is more than a change to the project; completes "Asks because". */
  public Optional<String> objection(Path file) {
    Path real = RealPaths.of(file);
    Optional<Path> top = rootOf(real);
    if (top.isEmpty()) return Optional.of(places.display(real) + " is outside the project");
    return isInGit(top.get().relativize(real)) || isInGit(places.cwd().relativize(file.normalize()))
        ? Optional.of(places.display(real) + " is inside .git")
        : Optional.empty();
  }

  public boolean owns(Path file) {
    return objection(file).isEmpty();
  }

  /** The folder and those above it, nearest first, up to the top of its project or repository. */
  public List<Path> upFrom(Path folder) {
    return upTo(
        rootOf(folder).orElseGet(() -> new Places(places.environment(), folder).project()), folder);
  }

  /** From the session's folder to the top of its repository; without one, to that of the disk. */
  public List<Path> upToRepository() {
    return upTo(repository().orElse(requireNonNull(root.getRoot())), places.cwd());
  }

  private static List<Path> upTo(Path top, Path folder) {
    return Stream.iterate(folder, at -> at != null && at.startsWith(top), Path::getParent).toList();
  }

  /** macOS ignores letter case in names. */
  public static boolean isInGit(Path relative) {
    return ("/" + relative + "/").toLowerCase(Locale.ROOT).contains("/.git/");
  }

  private static Optional<Path> holder(List<Path> folders, Path path) {
    return folders.stream().filter(path::startsWith).max(Orders.by(Path::getNameCount));
  }
}
