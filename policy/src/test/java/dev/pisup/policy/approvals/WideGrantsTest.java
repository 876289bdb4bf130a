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
    Files.createDirectories(user.project.resolve("shadow/json"));
    Files.createDirectories(user.home.resolve("other"));
    for (String file : List.of("a", "Makefile", "src/b.lock", "shadow/json/__init__.py"))
      Files.createFile(user.project.resolve(file));
    Files.createSymbolicLink(user.project.resolve("link"), user.home);
    Stream.of(
            "rm a",
            "mv a b",
            "rm -r /tmp/wide-a/b",
            "rm -r /tmp/wide-b/c",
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
            "git add a && git push && touch a",
            "cd ~/other && git add a")
        .forEach(line -> OFFERED.add(user.answer(user.bash(line), "Session")));
  }

  @Test
  void theDialogsNameThem() {
    assertThat(OFFERED)
        .containsExactly(
            "this exact command",
            "mv, and rm without -r, in the project",
            "mv and rm in /tmp, files in /tmp/wide-a"
                .replace("/tmp", RealPaths.of(Path.of("/tmp")).toString()),
            "files in " + RealPaths.of(Path.of("/tmp")),
            "this exact command",
            "inline Python that only reads and edits",
            "npm test *",
            "builds, tests and linters",
            "bd show *",
            "bd list *",
            "bd *",
            "this exact command",
            "kill *",
            "this exact command",
            "git checkout of a branch",
            "node /tmp/a.js *",
            "node /tmp/*.js *",
            "git add *, git push *, touch *",
            "allowed commands in ~/other");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rm -f c src/d ./*.log",
        "mv shadow new && rmdir old",
        "git rm -q a",
        "cd src && rm x",
        "mv /tmp/wide-c a",
        "mv a /tmp/wide-c",
        "rm -rf /tmp/wide-c",
        "d=$(mktemp -d) && cd \"$d\" && touch a && rm -rf \"$d\"",
        "cat a | python3 -c 'import sys, json; print(json.load(sys.stdin))'",
        "python3 - <<'E' && gofmt -w a\nopen('src/c', 'w').write('d')\nE",
        "bun run lint:fix",
        "uv run pytest -x",
        "cargo clippy -- -D warnings",
        "pnpm --filter web typecheck",
        "npx tsc --noEmit",
        "bd comments add 1 'Push it'",
        "kill -9 14 15",
        "git checkout fix/v1.2",
        "node /tmp/c.js a",
        "cd ~/other && go test ./... && git add ~/other/a",
        "cd ~/other\ngit add a",
        "git -C ~/other/sub add a"
      })
  void cover(String line) {
    assertThat(user.verdict(user.bash(line))).isEqualTo("pass");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rm -r shadow",
        "rm a -rf",
        "rm --recursive shadow",
        "git rm -r shadow",
        "git rm -f a",
        "rm *",
        "rm \"$A\"",
        "ls | xargs rm",
        "sudo rm c",
        "./rm c",
        "rm ../a",
        "rm link/a",
        "rm .git/index",
        "rm .pi/settings.json",
        "rm .env",
        "rm src/*",
        "rm src/b.lock",
        "mv src lib",
        "cd missing; rm c",
        "mv a ../b",
        "mv a link",
        "mv a .git/hooks/b",
        "mv shadow .pi",
        "mv -t .. a",
        "mv shadow /tmp/wide-c",
        "mv link b",
        "rm -r /tmp/wide-*",
        "rm -rf /tmp/../etc/a",
        "d=$(mktemp -d); rm -rf \"$d/etc\"",
        "rm -rf ~/other",
        "python3 -c 'import os; os.system(\"git push\")'",
        "python3 -c 'open(\"../a\", \"w\")'",
        "python3 -c 'open(\"link/a\", \"w\")'",
        "python3 -c 'open(\"a.lock\", \"w\")'",
        "python3 -c 'open(\".pi/settings.json\", \"w\")'",
        "python3 -c 'open(\".git/config\", \"a\")'",
        "cd missing; python3 -c 'open(\"a\", \"w\")'",
        "cd shadow && python3 -c 'import json'",
        "touch re.py; python3 -c 'import json'",
        "PYTHONPATH=a python3 -c 1",
        "python3 -c 1 > ../a",
        "npm run deploy",
        "npm run build:release",
        "npm install",
        "make test deploy",
        "go run .",
        "go build -o ../a",
        "go test -exec a",
        "/tmp/pytest",
        "npx pytest@1",
        "bd close 1",
        "bd delete 1",
        "bd sync",
        "bd dolt push",
        "bd edit --force",
        "bd export ../a",
        "kill -9 -1",
        "kill 0",
        "kill 1",
        "kill $PPID",
        "git checkout Makefile",
        "git checkout gone.ts",
        "git checkout .",
        "git checkout -f main",
        "git checkout main a",
        "node /tmp/../etc/a.js",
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

  @Test
  void pythonOpensNoFilePastARuleAboutReadsAndEditsOnlyAsTheModeAllows(@TempDir Path home)
      throws IOException {
    ApprovalsFixture careful =
        new ApprovalsFixture(
            home.resolve("a"), Mode.WRITES, "{'rules': {'deny': {'reads': ['key']}}}");
    ApprovalsFixture off = new ApprovalsFixture(home.resolve("b"), Mode.OFF, "{}");
    for (ApprovalsFixture one : List.of(careful, off)) {
      Stream.of("python3 -c 1", "python3 -c 2")
          .forEach(line -> one.answer(one.bash(line), "Session"));
      assertThat(one.verdict(one.bash("python3 -c 3"))).isEqualTo("pass");
    }
    assertThat(careful.verdict(careful.bash("python3 -c 'open(\"k\" + \"ey\")'"))).isEqualTo("ask");
    assertThat(off.answer(off.bash("python3 -c 'open(\"a\", \"w\")'"), "Block"))
        .isEqualTo("changes to a");
  }
}
