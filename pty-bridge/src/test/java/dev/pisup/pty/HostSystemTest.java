package dev.pisup.pty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.supervisor.process.HostSystem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostSystemTest {
  @ParameterizedTest
  @CsvSource({
    "Mac OS X, aarch64, 3, darwin-aarch64",
    "Mac OS X, x86_64, 3, darwin-x86-64",
    "Linux, aarch64, 2, linux-aarch64",
    "Linux, amd64, 2, linux-x86-64"
  })
  void eachSystemHasItsValuesAndItsNativeFilesAreShipped(
      String name, String architecture, int setSignalMask, String jnaFolder) {
    HostSystem system = new HostSystem(name, architecture);

    assertThat(system.isLinux()).isEqualTo(jnaFolder.startsWith("linux"));
    assertThat(system.selectorProvider()).contains(system.isLinux() ? "EPoll" : "KQueue");
    assertThat(system.setSignalMask()).isEqualTo(setSignalMask);
    assertThat(system.jnaResource()).contains("/" + jnaFolder + "/");
    assertThat(getClass().getResource(system.jnaResource())).isNotNull();
    assertThat(system.ptyFiles())
        .isNotEmpty()
        .allSatisfy(
            file ->
                assertThat(
                        getClass()
                            .getResource(
                                "/resources/com/pty4j/native/" + system.ptyFolder() + "/" + file))
                    .isNotNull());
  }
}
