package dev.pisup.config;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Words for a failure of the disk, where Java often gives only a path. */
public final class IoFailures {
  private IoFailures() {}

  /** A clause such as {@code No space left on device} or {@code permission is denied for PATH}. */
  public static String cause(IOException failure) {
    if (failure instanceof AccessDeniedException denied)
      return "permission is denied for " + denied.getFile();
    if (failure instanceof FileAlreadyExistsException taken)
      return taken.getFile() + " is in the way";
    if (failure instanceof NoSuchFileException missing)
      return missing.getFile() + " does not exist";
    if (failure instanceof FileSystemException refused && refused.getReason() != null)
      return refused.getReason() + " (" + refused.getFile() + ")";
    return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
  }
}
