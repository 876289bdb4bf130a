package dev.pisup.policy.approvals;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.PathText;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folders for temporary files, which a grant can open. */
record ScratchFolders(Project project) {
  /**
   * Such folders hold the sockets and scripts of every running pisup. macOS ignores letter case.
   */
  private static final Pattern OF_PISUP = Pattern.compile("(?is)pisup-.*");

  /**
   * The grant to offer for a path: its folder just below the temporary one. What is {@link #keptIn
   * kept}, any {@code .git} and pisup's own files are no part of any.
   */
  Optional<Grant> offerFor(Path path) {
    Path real = RealPaths.of(path);
    return rootOf(real)
        .flatMap(root -> folderOf(real, root))
        .map(folder -> Grant.of(Grant.Kind.SCRATCH, folder));
  }

  /** After one folder has been granted, the whole temporary folder is offered. */
  Optional<Grant> offerFor(Path path, List<Grant> granted) {
    return offerFor(path)
        .map(
            narrow ->
                rootOf(Path.of(narrow.text()))
                    .filter(
                        root ->
                            granted.stream()
                                .anyMatch(
                                    grant ->
                                        grant.kind() == Grant.Kind.SCRATCH
                                            && Path.of(grant.text()).startsWith(root)))
                    .map(root -> Grant.of(Grant.Kind.SCRATCH, root))
                    .orElse(narrow));
  }

  Optional<Grant> covering(Path path, List<Grant> granted) {
    Path real = RealPaths.of(path);
    return granted.stream()
        .filter(grant -> grant.kind() == Grant.Kind.SCRATCH && real.startsWith(grant.text()))
        .findFirst()
        .filter(grant -> offerFor(real).isPresent());
  }

  /** Whether it is all of a temporary folder, with what no grant opens. */
  boolean isWhole(Path path) {
    Path real = RealPaths.of(path);
    return !project.contains(real) && rootOf(real).filter(real::equals).isPresent();
  }

  private Optional<Path> rootOf(Path real) {
    return Stream.concat(
            Stream.of("/tmp", "/private/tmp", "/var/tmp"),
            project.places().variable("TMPDIR").filter(text -> text.matches("/.+")).stream())
        .map(text -> RealPaths.of(Path.of(text)))
        .filter(real::startsWith)
        .max(Comparator.comparingInt(Path::getNameCount));
  }

  /** The home, the project with its history, and the places from which programs are run. */
  private List<Path> keptIn(Path root) {
    Places places = project.places();
    Stream<Path> programs =
        places.variable("PATH").stream()
            .flatMap(list -> Stream.of(list.split(":")))
            .filter(folder -> folder.startsWith("/") && PathText.isValid(folder))
            .map(Path::of);
    return Stream.of(
            project.roots().stream(),
            Stream.of(
                places.home(),
                places.state(),
                places.cache(),
                places.agent(),
                project.gitFolder().common()),
            programs)
        .flatMap(folders -> folders)
        .map(RealPaths::of)
        .filter(folder -> folder.startsWith(root))
        .toList();
  }

  private Optional<Path> folderOf(Path real, Path root) {
    List<Path> kept = keptIn(root);
    Path below = root.relativize(real);
    if (project.contains(real)
        || kept.stream().anyMatch(real::startsWith)
        || Project.isInGit(below)
        || OF_PISUP.matcher(below.toString()).matches()) return Optional.empty();
    if (real.equals(root)) return Optional.of(root).filter(whole -> kept.isEmpty());
    Path folder = root;
    for (Path name : below) {
      Path next = folder.resolve(name);
      if (kept.stream().noneMatch(one -> one.startsWith(next)))
        return (!next.equals(real) || Files.isDirectory(next))
            ? Optional.of(next)
            : Optional.of(folder).filter(root::equals);
      folder = next;
    }
    return Optional.empty();
  }
}
