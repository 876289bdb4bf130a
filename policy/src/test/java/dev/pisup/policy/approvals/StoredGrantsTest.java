package dev.pisup.policy.approvals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.JsonFile;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredGrantsTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "git add a, 1",
    "mvn -q test, 1",
    "rm a, 1",
    "sed -i s/a/b/ a, 2",
    "curl https://a.test/b, 2",
    "git restore --staged a, 2",
    "cd ~/other && go test, 2",
    "PORT=1 npm test, 2",
    "gh pr view 1, 2"
  })
  void aFileThatTheFirstReleaseWouldMisreadHasTheNextVersion(String line, int version)
      throws IOException {
    ApprovalsFixture user = new ApprovalsFixture(home, Mode.OFF, "{}");
    user.answer(user.bash(line), "Always");

    assertThat(JsonFile.read(file(user)).root().node().path("version").asInt()).isEqualTo(version);
    assertThat(user.verdict(user.bash(line))).isEqualTo("pass");
  }

  @Test
  void aNewerFileGrantsNothingAndIsLeftAlone() throws IOException {
    ApprovalsFixture user = new ApprovalsFixture(home, Mode.OFF, "{}");
    user.answer(user.bash("touch a"), "Always");
    String newer = Files.readString(file(user)).replaceFirst("(\"version\": *)1", "$13");
    Files.writeString(file(user), newer);

    assertThat(user.verdict(user.bash("touch a"))).isEqualTo("ask");
    user.answer(user.bash("mkdir a"), "Always");
    assertThat(file(user)).hasContent(newer);
  }

  private static Path file(ApprovalsFixture user) {
    return Walk.children(user.configs.places().state().resolve("grants")).stream()
        .filter(file -> file.toString().endsWith(".json"))
        .findFirst()
        .orElseThrow();
  }
}
