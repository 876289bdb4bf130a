package dev.pisup.config;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds the file that a write to a path would really change. */
public final class RealPaths {
  /** As on Linux; a longer chain cannot be opened either. */
  private static final int MAX_LINKS = 40;

  /** No system opens a deeper path as it is, even from the deepest folder. */
  private static final int MAX_NAMES = 4096;

  private RealPaths() {}

  /** Resolves every symlink, also where the file or a link's target does not exist yet. */
  public static Path of(Path path) {
    Path whole = path.toAbsolutePath();
    if (whole.getNameCount() <= MAX_NAMES) return resolve(whole, new AtomicInteger(MAX_LINKS));

    Path plain = whole.normalize();
    int count = plain.getNameCount();
    return count <= MAX_NAMES
        ? of(plain)
        : of(requireNonNull(plain.getRoot()).resolve(plain.subpath(0, MAX_NAMES / 2)))
            .resolve(plain.subpath(MAX_NAMES / 2, count));
  }

  private static Path resolve(Path path, AtomicInteger linksLeft) {
    try {
      return path.toRealPath();
    } catch (IOException missing) {
      Path parent = path.getParent();
      if (parent == null) return path;
      Path real = resolve(parent, linksLeft).resolve(path.getFileName()).normalize();
      try {
        boolean dangling = Files.isSymbolicLink(real) && linksLeft.getAndDecrement() > 0;
        return dangling
            ? resolve(real.resolveSibling(Files.readSymbolicLink(real)), linksLeft)
            : real;
      } catch (IOException unreadable) {
        return real;
      }
    }
  }

  /** The same for the folders above it only: what is removed or renamed is a link itself. */
  public static Path ofEntry(Path path) {
    Path parent = path.toAbsolutePath().getParent();
    return parent == null ? path : of(parent).resolve(path.getFileName()).normalize();
  }
}
