package dev.pisup.supervisor.feature.quality.lint;

import dev.pisup.config.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A private folder outside the project, which goes with all in it on closing. */
public final class Scratch implements AutoCloseable {
  private final Path folder;

  public Scratch() throws IOException {
    folder = Files.createTempDirectory("pisup-lint").toRealPath();
  }

  public Path folder() {
    return folder;
  }

  @Override
  public void close() throws IOException {
    Folders.delete(folder);
  }
}
