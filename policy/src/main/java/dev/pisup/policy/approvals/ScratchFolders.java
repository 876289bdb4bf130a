package dev.pisup.policy.approvals;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The folders for temporary files, which a grant can open. */
record ScratchFolders(Project project) {
  /**
   * The grant to offer for a path: its folder just below the temporary one. The home and the
   * project are no part of any, even where they lie in {@code /tmp}.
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

  private Optional<Path> rootOf(Path real) {
    return Stream.concat(
            Stream.of("/tmp", "/private/tmp", "/var/tmp"),
            project.places().variable("TMPDIR").filter(text -> text.matches("/.+")).stream())
        .map(text -> RealPaths.of(Path.of(text)))
        .filter(real::startsWith)
        .max(Comparator.comparingInt(Path::getNameCount));
  }

  private Optional<Path> folderOf(Path real, Path root) {
    Places places = project.places();
    List<Path> kept =
        Stream.concat(
                project.roots().stream(),
                Stream.of(places.home(), places.state(), places.agent()).map(RealPaths::of))
            .filter(folder -> folder.startsWith(root))
            .toList();
    if (project.contains(real) || kept.stream().anyMatch(real::startsWith)) return Optional.empty();
    if (real.equals(root)) return Optional.of(root);
    Path folder = root;
    for (Path name : root.relativize(real)) {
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
