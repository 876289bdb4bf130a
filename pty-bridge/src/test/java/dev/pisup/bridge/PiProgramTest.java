package dev.pisup.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PiProgramTest {
  @ParameterizedTest
  @CsvSource({
    "0.73.1, install, true",
    "0.73.1, auth, false",
    "0.83.0, auth, true",
    "0.83.0, mcp, false",
    "1.10.0, mcp, true",
    "unknown, mcp, true",
    "1.10.0, list config, false",
    "1.10.0, fix, false"
  })
  void aWordIsASubcommandOnlyToAPiThatHasIt(String version, String word, boolean expected)
      throws IOException {
    assertThat(new PiProgram(Path.of("pi"), PiVersion.find(version)).hasSubcommand(word))
        .isEqualTo(expected);
  }
}
