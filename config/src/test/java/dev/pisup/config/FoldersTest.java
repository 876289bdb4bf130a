package dev.pisup.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FoldersTest {
  @Test
  void deletesAllInsideButNothingThatALinkLeadsTo(@TempDir Path top) throws IOException {
    Path kept = Files.writeString(Files.createDirectory(top.resolve("kept")).resolve("file"), "x");
    Path deep = Files.createDirectories(top.resolve("scratch/a/b"));
    Files.writeString(deep.resolve("file"), "x");
    Files.createSymbolicLink(deep.resolve("link"), kept.getParent());
    Files.createSymbolicLink(deep.resolve("dangling"), top.resolve("gone"));

    Folders.delete(top.resolve("scratch"));
    Folders.delete(top.resolve("scratch"));

    assertThat(top.toFile().list()).containsExactly("kept");
    assertThat(kept).hasContent("x");
  }
}
