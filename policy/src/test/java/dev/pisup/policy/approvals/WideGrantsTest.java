package dev.pisup.policy.approvals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Grant;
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
      "{'rules': {'deny': {'commands': ['cargo test', 'git checkout secret']}}}";
  private static final String CHECKS = "tests, builds, linters and formatters in writes mode";

  /** Has all wide grants, and is only asked for verdicts. */
  private static ApprovalsFixture user;

  private static final List<String> OFFERED = new ArrayList<>();

  @BeforeAll
  static void grant(@TempDir Path home) throws IOException {
    user = new ApprovalsFixture(home, Mode.WRITES, RULES);
    Files.createDirectories(user.home.resolve("other"));
    for (String file :
        List.of(
            "docs/a",
            "node_modules/.bin/tsc",
            ".git/refs/heads/main",
            ".git/refs/heads/docs",
            ".git/refs/heads/secret",
            ".git/refs/heads/fix/v1.2")) AtomicFiles.write(user.project.resolve(file), "");
    AtomicFiles.write(
        user.project.resolve(".git/packed-refs"), "1 refs/heads/next\n2 refs/tags/v1\n");
    Stream.of(
            "touch /tmp/wide-a/b",
            "touch /tmp/wide-b/c",
            "npm test",
            "go vet ./...",
            "git checkout main",
            "git checkout next")
        .forEach(line -> OFFERED.add(user.answer(user.bash(line), "Session")));
  }

  @Test
  void theDialogsNameThem() {
    Path tmp = RealPaths.of(Path.of("/tmp"));
    assertThat(OFFERED)
        .containsExactly(
            "touch *, files in " + tmp.resolve("wide-a"),
            "files in " + tmp,
            "npm test *",
            CHECKS,
            "this exact command",
            "git checkout of a branch");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "touch /tmp/wide-c/a",
        "d=$(mktemp -d) && cd \"$d\" && touch a",
        "bun run lint:fix",
        "uv run pytest -x",
        "mise exec -- go test ./...",
        "cargo clippy -- -D warnings",
        "pnpm --filter web typecheck",
        "cd docs && npx tsc --noEmit",
        "git checkout fix/v1.2",
        "git -C docs checkout -q next"
      })
  void cover(String line) {
    assertThat(user.verdict(user.bash(line))).isEqualTo("pass");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "touch /tmp/../etc/a",
        "d=$(mktemp -d) && touch \"$d/../../etc/a\"",
        "npm run deploy",
        "npm run build:upload",
        "npm run test:drop-db",
        "npm install",
        "make test deploy",
        "go run .",
        "go build -o ../a",
        "go test -exec a",
        "/tmp/pytest",
        "npx biome check",
        "npx black .",
        "npx tsc@1",
        "cd ~/other && prettier --write .",
        "git checkout docs",
        "git checkout Deleted",
        "git checkout v1",
        "git checkout 1234abc",
        "git checkout fix/../../../packed-refs",
        "git checkout .",
        "git checkout -f main",
        "git checkout main a",
        "git -C ~/other checkout main"
      })
  void coverNothingElse(String line) {
    assertThat(user.verdict(user.bash(line))).isEqualTo("ask");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cargo test", "git checkout secret"})
  void denyRulesWin(String line) {
    assertThat(user.verdict(user.bash(line))).isEqualTo("block");
  }

  @Test
  void theChecksAskAgainInModeOff(@TempDir Path home) throws IOException {
    ApprovalsFixture off = new ApprovalsFixture(home, Mode.OFF, "{}");
    off.approvals.grants().addForSession(List.of(Grant.of(Grant.Kind.CHECKS, "")));
    assertThat(off.answer(off.bash("black ."), "Block")).isEqualTo("black *");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"rm %s", "mv %s z", "kill 1%s", "python3 -c %s", "bd show%s", "node /tmp/%s.js"})
  void nothingElseWidens(String pattern, @TempDir Path home) throws IOException {
    ApprovalsFixture other = new ApprovalsFixture(home, Mode.WRITES, "{}");
    for (int number = 1; number <= 3; number++)
      other.answer(other.bash(pattern.formatted(number)), "Session");
    assertThat(other.verdict(other.bash(pattern.formatted(4)))).isEqualTo("ask");
  }
}
