package dev.pisup.policy.approvals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first dialog offers the narrow grant, and a later one of its like the wide one. */
class WideGrantsTest {
  private static final String RULES =
      "{'rules': {'deny': {'paths': ['*.lock'], 'commands': ['bd close']}}}";

  /** Has all wide grants, and is only asked for verdicts. */
  private static ApprovalsFixture user;

  private static final List<String> OFFERED = new ArrayList<>();

  @BeforeAll
  static void grant(@TempDir Path home) throws IOException {
    user = new ApprovalsFixture(home, Mode.WRITES, RULES);
    Files.createDirectories(user.project.resolve("src"));

    Files.createDirectories(user.home.resolve("other"));
    for (String file : List.of("a", "Makefile", "src/b.lock"))
      Files.createFile(user.project.resolve(file));
    Files.createSymbolicLink(user.project.resolve("link"), user.home);
    Stream.of(
            "rm a",
            "rm b",
            "touch /tmp/wide-a/b",
            "touch /tmp/wide-b/c",
            "python3 -c 'print(1)'",
            "python3 -c 'print(2)'",
            "npm test",
            "go vet ./...",
            "bd show 1",
            "bd list",
            "bd update 1",
            "kill 12",
            "kill 13",
            "git checkout main",
            "git checkout next",
            "node /tmp/a.js",
            "node /tmp/b.js",
            "git add a && git push",
            "cd ~/other && git add a")
        .forEach(line -> OFFERED.add(user.answer(user.bash(line), "Session")));
  }

  @Test
  void theDialogsNameThem() {
    assertThat(OFFERED)
        .containsExactly(
            "this exact command",
            "this exact command",
            "touch *, files in " + RealPaths.of(Path.of("/tmp/wide-a")),
            "files in " + RealPaths.of(Path.of("/tmp")),
            "this exact command",
            "this exact command",
            "npm test *",
            "builds, tests and linters",
            "bd show *",
            "bd list *",
            "bd update *",
            "this exact command",
            "this exact command",
            "this exact command",
            "git checkout of a branch",
            "node /tmp/a.js *",
            "node /tmp/b.js *",
            "git add *, git push *",
            "git add * in ~/other");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bun run lint:fix",
        "uv run pytest -x",
        "cargo clippy -- -D warnings",
        "pnpm --filter web typecheck",
        "npx tsc --noEmit",
        "git checkout fix/v1.2",
        "cd ~/other\ngit add a",
        "git -C ~/other/sub add a"
      })
  void cover(String line) {
    assertThat(user.verdict(user.bash(line))).isEqualTo("pass");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rm c",
        "mv a b",
        "rm /tmp/wide-a/b",
        "python3 -c 'print(3)'",
        "kill 14",
        "bd create a",
        "npm run deploy",
        "npm run build:release",
        "npm install",
        "make test deploy",
        "go run .",
        "go build -o ../a",
        "go test -exec a",
        "/tmp/pytest",
        "npx pytest@1",
        "git checkout Makefile",
        "git checkout gone.ts",
        "git checkout .",
        "git checkout -f main",
        "git checkout main a",
        "node /tmp/c.js",
        "cd ~/other && go test ./...",
        "node -e 1 /tmp/a.js",
        "cd ~/other && git push",
        "git -C ~/other push",
        "cd ~/other && touch a",
        "cd ~/other && git add ../a",
        "cd ~/other && rm a",
        "cd ~/third && git add a"
      })
  void coverNothingElse(String line) {
    assertThat(user.verdict(user.bash(line))).isIn("ask", "block");
  }
}
