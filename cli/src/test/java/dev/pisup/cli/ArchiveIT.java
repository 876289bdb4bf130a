package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.archive.StandInPi;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("the build runs at the lowest priority, and other tests would starve it")
class ArchiveIT {
  @AutoClose private final Sandbox box = new Sandbox().fromCheckout();

  @Test
  void aSessionWorksWithAStaleArchiveAndReplacesIt() throws Exception {
    box.set("XDG_CACHE_HOME", box.home.resolve("cache").toString());
    // It has the links of a current one, as after an update of Java in place.
    Path archive = box.write("~/cache/pisup/archive/classes.jsa", "stale");
    Path java = Path.of(System.getProperty("java.home"), "bin/java");
    Files.createSymbolicLink(archive.resolveSibling("java"), java);
    Files.createSymbolicLink(
        archive.resolveSibling("jar"), Tools.CHECKOUTS_LAUNCHER.resolveSibling("../pisup.jar"));
    Path leftOver =
        box.write("~/cache/pisup/archive/99999999.tmp", "of a build that was cut short");

    try (StandInPi pi =
        new StandInPi(
            Tools.CHECKOUTS_LAUNCHER.toString(),
            box.places().with("PISUP_JVM", "-Dpisup.archiveDelay=0"))) {
      ProcessHandle pisup = ProcessHandle.of(pi.terminal().child().pid()).orElseThrow();
      Await.until(() -> assertThat(Files.size(archive)).isGreaterThan(1000));
      Await.until(() -> assertThat(pisup.children()).hasSize(1));
      assertThat(pi.terminal().text())
          .matches("ready\\s+nolo │ asks before edits and commands · Ctrl\\+Y next mode");
    }

    assertThat(leftOver).doesNotExist();
    // With sharing forced on, the JVM fails unless it accepts the class archive.
    box.set("PISUP_JVM", "-Xshare:on -Xlog:class+load -XX:+PrintCommandLineFlags");
    assertThat(box.run("--version").out())
        .contains("SharedArchiveFile=" + archive, "dev.pisup.cli.Main source: shared objects file");
  }
}
