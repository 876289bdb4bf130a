package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a file has changed without reading it. No program can set a file's ctime.
 *
 * @param settled false while it is so fresh that the file system's slow clock could hide a second
 *     write
 */
record FileStamp(Map<String, Object> attributes, boolean settled) {
  private static final Duration TICK = Duration.ofMillis(50);

  /** For a file system that keeps only whole seconds. */
  private static final Duration SLOW_TICK = Duration.ofSeconds(2);

  /** Of a link itself; empty if there is nothing. */
  static Optional<FileStamp> of(Path path) throws IOException {
    if (!path.toFile().exists() && !Files.isSymbolicLink(path)) return Optional.empty();
    try {
      Map<String, Object> seen =
          Files.readAttributes(
              path, "unix:ctime,ino,size,mode,isDirectory", LinkOption.NOFOLLOW_LINKS);
      return Optional.of(new FileStamp(seen, isOlder(seen, Instant.now())));
    } catch (NoSuchFileException gone) {
      return Optional.empty();
    }
  }

  boolean isSameAs(@Nullable FileStamp earlier) {
    return earlier != null && earlier.settled && earlier.attributes.equals(attributes);
  }

  /** Whether it was last changed well before that time. */
  boolean isOlderThan(Instant time) {
    return isOlder(attributes, time);
  }

  private static boolean isOlder(Map<String, Object> attributes, Instant time) {
    Instant changed = ((FileTime) requireNonNull(attributes.get("ctime"))).toInstant();
    return changed
        .plus(changed.equals(changed.truncatedTo(ChronoUnit.SECONDS)) ? SLOW_TICK : TICK)
        .isBefore(time);
  }

  boolean isFolder() {
    return Objects.equals(attributes.get("isDirectory"), true);
  }
}
