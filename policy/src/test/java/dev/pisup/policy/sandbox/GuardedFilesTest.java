package dev.pisup.policy.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardedFilesTest {
  @TempDir Path project;

  @Test
  void aWriteThroughMemoryIsPutBackThoughTheStampStays() throws Exception {
    Path file = Files.writeString(project.resolve("tasks.json"), "a");
    try (GuardedFiles files = open();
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
    try (GuardedFiles files = open()) {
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

  @Test
  void aFileThatFindsNoRoomInMemoryIsPutBackToo() throws Exception {
    Path first = project.resolve("first.js");
    Files.write(first, new byte[GuardedFiles.MAX_KEPT_BYTES]);
    Path bundle = project.resolve("bundle.js");
    String code = "a".repeat(GuardedFiles.MAX_TOTAL_BYTES / 2 - GuardedFiles.MAX_KEPT_BYTES + 1);
    FileTime written = Files.getLastModifiedTime(Files.writeString(bundle, code));
    GuardedFiles.Names names =
        new GuardedFiles.Names(List.of(first, bundle), List.of(), List.of(), List.of(project));
    try (GuardedFiles files = open()) {
      files.remember(names);
      assertThat(project.resolve("copies").toFile().list()).hasSize(1);

      Files.setLastModifiedTime(Files.writeString(bundle, "b" + code.substring(1)), written);
      List<GuardedFiles.Difference> swept = files.sweep(path -> false, path -> false);
      assertThat(swept).map(GuardedFiles.Difference::path).containsExactly(bundle);
      assertThat(Files.readString(bundle).equals(code)).isTrue();

      Files.delete(bundle);
      assertThat(files.sweep(path -> false, path -> false)).hasSize(1);
      assertThat(files.sweep(path -> false, path -> false)).isEmpty();

      files.keep(swept);
      files.remember(names);
      assertThat(Files.readString(bundle).charAt(0)).isEqualTo('b');
      assertThat(project.resolve("copies").toFile().list()).hasSize(1);
    }
  }

  private GuardedFiles open() throws IOException {
    return new GuardedFiles(project.resolve("aside"), project.resolve("copies"), () -> {});
  }
}
