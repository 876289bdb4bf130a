package dev.pisup.pty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.screen.Size;
import dev.pisup.config.Places;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ChildTest {
  private static final Places HERE = new Places(System.getenv(), Path.of("").toAbsolutePath());

  @Test
  void aProgramSeesItsSizeAtOnceAndItsLastOutputOutlivesIt() throws Exception {
    for (int rows = 10; rows < 30; rows++) {
      Child child = Child.onPty(List.of("stty", "size"), HERE, new Size(77, rows));
      assertThat(child.output()).asString(UTF_8).isEqualTo(rows + " 77\r\n");
      assertThat(child.awaitExit()).isZero();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void noSignalIsBlockedWhereShIsBash() throws Exception {
    Natives.requirePty();
    List<String> command = List.of("grep", "SigBlk", "/proc/self/status");
    Process grep = new ProcessOnPty("/bin/bash", command, HERE, new Size(80, 24));
    assertThat(grep.getInputStream()).asString(UTF_8).matches("SigBlk:\\s+0+\\s+");
  }

  @Test
  void theStatusIsAShells() throws Exception {
    Size size = new Size(80, 24);
    assertThat(Child.onPty(List.of("sh", "-c", "exit 7"), HERE, size).awaitExit()).isEqualTo(7);
    assertThat(Child.onPty(List.of("sh", "-c", "kill -9 $$"), HERE, size).awaitExit())
        .isEqualTo(137);
  }
}
