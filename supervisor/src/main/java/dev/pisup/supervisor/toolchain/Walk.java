package dev.pisup.supervisor.toolchain;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Searches folders without following links. One that cannot be read counts as empty. */
public final class Walk {
  /** A search ends after this many folders. */
  private static final int MAX_FOLDERS = 50_000;

  private Walk() {}

  /** The wanted files and folders, the shallowest first. */
  public static List<Path> find(Path top, Set<String> notEntered, Predicate<Path> wanted) {
    List<Path> found = new ArrayList<>();
    Deque<Path> unsearched = new ArrayDeque<>(List.of(top));
    for (int count = 0; count < MAX_FOLDERS && !unsearched.isEmpty(); count++) {
      for (Path child : children(unsearched.remove())) {
        if (wanted.test(child)) found.add(child);
        if (isFolder(child) && !notEntered.contains(nameOf(child))) unsearched.add(child);
      }
    }
    return found;
  }

  /** All but folders. */
  public static List<Path> files(Path top, Set<String> notEntered) {
    return find(top, notEntered, child -> !isFolder(child));
  }

  public static List<Path> children(Path folder) {
    List<Path> children = new ArrayList<>();
    // Opening a pipe would wait for ever.
    if (!Files.isDirectory(folder)) return children;
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      entries.forEach(children::add);
    } catch (IOException | DirectoryIteratorException unreadable) {
      // What was listed until then stands.
    }
    return children;
  }

  static boolean isFolder(Path path) {
    return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
  }

  static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
