package dev.pisup.policy.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardedFilesTest {
  @TempDir Path project;

  @Test
  void aWriteThroughMemoryIsPutBackThoughTheStampStays() throws Exception {
    Path file = Files.writeString(project.resolve("tasks.json"), "a");
    try (GuardedFiles files = new GuardedFiles(project.resolve("aside"), () -> {});
        FileChannel channel =
            FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      MappedByteBuffer memory = channel.map(FileChannel.MapMode.READ_WRITE, 0, 1);
      memory.put(0, (byte) 'a');
      while (!FileStamp.of(file).orElseThrow().settled()) Thread.onSpinWait();
      files.remember(new GuardedFiles.Names(List.of(file), List.of(), List.of(), List.of(project)));
      memory.put(0, (byte) 'b');

      for (GuardedFiles.Difference found : files.sweep(path -> false, path -> false))
        found.written().orElseThrow().close();

      assertThat(file).hasContent("a");
    }
  }
}
