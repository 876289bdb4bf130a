package dev.pisup.policy.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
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

  @Test
  void manyLargeFilesAreTakenAwayWithoutBeingHeldInMemory() throws Exception {
    Path folder = Files.createDirectory(project.resolve(".pi"));
    Path settings = Files.writeString(folder.resolve("settings.json"), "a");
    try (GuardedFiles files = new GuardedFiles(project.resolve("aside"), () -> {})) {
      files.remember(
          new GuardedFiles.Names(List.of(folder), List.of(), List.of(), List.of(project)));
      for (int number = 0; number < 10; number++)
        try (RandomAccessFile large =
            new RandomAccessFile(folder.resolve("f" + number).toFile(), "rw")) {
          large.setLength(GuardedFiles.MAX_KEPT_BYTES);
        }
      Files.writeString(settings, "b");

      List<GuardedFiles.Difference> swept = files.sweep(path -> false, path -> false);
      for (GuardedFiles.Difference found : swept)
        if (found.written().isPresent()) found.written().get().close();

      assertThat(swept).hasSize(11);
      assertThat(swept.stream().mapToLong(found -> found.after().keptBytes()).sum())
          .isLessThan(GuardedFiles.MAX_TOTAL_BYTES);
      assertThat(folder.toFile().list()).containsExactly("settings.json");
      assertThat(settings).hasContent("a");
    }
  }
}
