package dev.pisup.supervisor.feature.undo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The only code of undo that writes into the project. Each file is replaced in one rename, and none
 * is touched that has changed since it was saved.
 *
 * @param staged holds the contents to put in place, under their paths
 */
record Restorer(Project project, Path staged) {
  /** Always the same, so that the next try clears away what a killed one left. */
  private static final String TEMPORARY = ".pisup-undo.tmp";

  /** Returns why each file that failed did. */
  Map<String, String> restore(Plan plan) {
    Map<String, String> failures = new TreeMap<>();
    // Removals first: they make room where a file and a folder have traded places.
    for (Change move :
        plan.moves().stream()
            .sorted(Comparator.comparing(change -> change.to().exists()))
            .toList()) {
      try {
        Project.Sight now = project.look(move.path(), Long.MAX_VALUE);
        boolean unchanged =
            move.from().exists()
                ? now.equals(plan.sights().get(move.path()))
                : now.kind() == Project.Kind.ABSENT || now.kind() == Project.Kind.FOLDER;
        if (!unchanged || project.fileAbove(move.path()).isPresent())
          throw new IOException("it has just changed");
        if (move.to().exists()) put(move, plan.step().permissions());
        else remove(project.root().resolve(move.path()));
      } catch (IOException failure) {
        failures.put(
            move.path(),
            failure instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(failure.getMessage()));
      }
    }
    return failures;
  }

  private void remove(Path file) throws IOException {
    Files.delete(file);
    Path folder = requireNonNull(file.getParent());
    // File.delete leaves a folder that has anything in it.
    while (!project.cwd().startsWith(folder) && folder.toFile().delete())
      folder = requireNonNull(folder.getParent());
  }

  private void put(Change move, Permissions permissions) throws IOException {
    Path file = project.root().resolve(move.path());
    if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) removeEmptyFolders(file);
    createFolders(move.path(), permissions);
    Optional<Set<PosixFilePermission>> bits =
        move.to().isLink()
            ? Optional.empty()
            : Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                ? Optional.of(permissions.replacing(move, Files.getPosixFilePermissions(file)))
                : permissions.recorded(move);
    Path source = staged.resolve(move.path());
    Path temporary = file.resolveSibling(TEMPORARY);
    try {
      // Before the copy, so that a private file is never open to others; after it, against the
      // umask.
      if (bits.isPresent()) Files.setPosixFilePermissions(source, bits.get());
      Files.copy(source, temporary, LinkOption.NOFOLLOW_LINKS, StandardCopyOption.REPLACE_EXISTING);
      if (bits.isPresent()) Files.setPosixFilePermissions(temporary, bits.get());
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  private void createFolders(String path, Permissions permissions) throws IOException {
    for (String name : new TreeSet<>(Project.foldersAbove(List.of(path)))) {
      Path folder = project.root().resolve(name);
      if (Files.isDirectory(folder)) continue;
      Files.createDirectory(folder);
      Optional<Set<PosixFilePermission>> bits = permissions.ofFolder(name);
      if (bits.isPresent()) Files.setPosixFilePermissions(folder, bits.get());
    }
  }

  private static void removeEmptyFolders(Path folder) throws IOException {
    for (Path inside : Store.list(folder)) {
      if (!Files.isDirectory(inside, LinkOption.NOFOLLOW_LINKS))
        throw new DirectoryNotEmptyException(folder + " is not empty");
      removeEmptyFolders(inside);
    }
    Files.delete(folder);
  }
}
