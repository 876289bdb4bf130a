package dev.pisup.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.config.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A real file system that can be filled and made read-only. It is mounted in a namespace of its
 * own, which needs no root and ends with its last process.
 */
final class SmallDisk implements AutoCloseable {
  private static final int BYTES = 1024 * 1024;

  private final Path folder;
  private final Places places;
  private final Process holder;

  /** Skips the test where users get no namespaces, as on macOS. */
  SmallDisk(Path folder, Places places) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.places = places;
    assumeTrue(
        places.program("unshare").isPresent() && places.program("nsenter").isPresent(),
        "needs Linux");
    String mount = "mount -t tmpfs -o size=" + BYTES + " none \"$0\" && echo mounted && exec cat";
    holder =
        new ProcessBuilder(
                "unshare",
                "--user",
                "--map-root-user",
                "--mount",
                "sh",
                "-c",
                mount,
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String said = holder.inputReader(UTF_8).readLine();
    assumeTrue("mounted".equals(said), "needs user namespaces: " + said);
  }

  /** The command line that runs a command where the disk is mounted. */
  List<String> inside(String... command) {
    return Stream.concat(
            Stream.of(
                "nsenter",
                "--target",
                "" + holder.pid(),
                "--user",
                "--mount",
                "--preserve-credentials",
                "env",
                "-C",
                places.cwd().toString()),
            Stream.of(command))
        .toList();
  }

  /** Where the test sees a file of the disk. */
  Path path(String name) {
    return Path.of("/proc/" + holder.pid() + "/root" + folder).resolve(name);
  }

  void fill() {
    assertThatThrownBy(() -> Files.write(path("filler"), new byte[BYTES + 1]))
        .isInstanceOf(IOException.class);
  }

  void makeRoom() throws IOException {
    Files.delete(path("filler"));
  }

  void makeReadOnly() {
    Outcome outcome =
        Outcome.of(
            inside("mount", "--bind", "-o", "ro", folder.toString(), folder.toString()),
            places,
            "");
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  @Override
  public void close() {
    holder.destroy();
  }
}
