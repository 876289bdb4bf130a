package dev.pisup.config;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets the pisups of a user take turns. It keeps out other processes only, and a second holder in
 * this one would end the first's lock, so callers also synchronize.
 */
public final class LockFile implements AutoCloseable {
  /** A pisup that is suspended keeps its lock, so no other waits longer than this. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(10);

  private static final Duration RETRY = Duration.ofMillis(5);
  private static final FileAttribute<?> PRIVATE =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));

  private final FileChannel channel;

  private LockFile(FileChannel channel) {
    this.channel = channel;
  }

  /** Makes the file and its folders if need be. */
  public static LockFile take(Path file) throws IOException {
    AtomicFiles.privateFolder(requireNonNull(file.getParent()));
    FileChannel channel =
        FileChannel.open(
            file, Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE), PRIVATE);
    try {
      long deadline = System.nanoTime() + MAX_WAIT.toNanos();
      while (channel.tryLock() == null) {
        if (System.nanoTime() - deadline > 0)
          throw new IOException("another pisup is writing it; try again");
        LockSupport.parkNanos(RETRY.toNanos());
      }
      return new LockFile(channel);
    } catch (IOException failed) {
      channel.close();
      throw failed;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
