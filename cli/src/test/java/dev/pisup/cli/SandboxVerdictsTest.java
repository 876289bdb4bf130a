package dev.pisup.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands are only judged, never run. */
class SandboxVerdictsTest {
  private static UserFolders user;
  private static Path home;

  @BeforeAll
  static void open(@TempDir Path folder) throws IOException {
    home = folder;
    user = new UserFolders(home);
    user.set("PATH", Tools.system("bwrap", "bubblewrap").getParent() + ":/usr/bin:/bin");
    user.write(
        "~/.pi/agent/pisup.config.json",
        """
        {"rules": {"allow": {"remoteReads": true, "commands": ["git push *"]}, "deny": {"commands": ["make release"]}, "ask": {"commands": ["make deploy"]}},
         "sandbox": {"outside": ["docker compose up *"]}}""");
    user.write("~/.pi/agent/nolo.json", "{\"safePrefixes\": [\"make lint\"]}");
    for (String file :
        List.of(
            "~/.ssh/id",
            ".env",
            "vendor/lib/.git/HEAD",
            "build/a.o",
            "bare/HEAD",
            ".vscode/tasks.json")) user.write(file, "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      allow ~ confined ~ npm install && npm test > /tmp/log
      allow ~ confined ~ git add -A && git commit -m 'run gh and sudo later'
      allow ~ confined ~ rm -rf build; python3 -c 'print(1)'
      allow ~ confined ~ cat $HOME/.ssh/id
      allow ~ confined ~ gh --version; which docker; git config user.name; git clean -xn; git stash pop
      allow ~ confined ~ npm publish --dry-run; npm install -D x; git checkout -b topic
      allow ~ remote ~ gh pr view 1 --json body | jq .body | head
      allow ~ remote ~ git fetch origin && git log origin/main
      allow ~ /tmp ~ gh run view 1 --log > /tmp/sandbox-verdicts.log 2>&1; tail /tmp/sandbox-verdicts.log
      ask ~ login ~ gh run view 1 --log > /tmp/sandbox-verdicts.js
      ask ~ login ~ gh run view 1 --log > /tmp/sandbox-verdicts.log 2> $HOME/log
      ask ~ login ~ gh run view 1 --log > /tmp/sandbox-verdicts.log; echo > "$A"
      ask ~ login ~ gh run view 1 --log > /tmp/sandbox-verdicts.log; make
      allow ~ confined ~ cd "$(mktemp -d)" && git init && git config user.name x
      allow ~ confined ~ git -C /tmp/scratch-repository init; cd build && git init && git config user.name x
      allow ~ confined ~ rm -rf node_modules/.cache
      allow ~ rule ~ docker compose up -d
      ask ~ hides ~ gh pr view 1; cat $HOME/.ssh/id
      ask ~ hides ~ gh pr list; grep -r KEY $HOME
      ask ~ hides ~ gh pr list; cat .env
      ask ~ login ~ gh pr view 1 | python3 parse.py
      ask ~ variables ~ gh pr view 1; env
      ask ~ variables ~ gh pr view 1 --json body --jq env
      allow ~ confined ~ cd /tmp/scratch-repository && git config user.name x
      allow ~ confined ~ git rm -r vendor
      ask ~ obey ~ git -C bare fetch
      ask ~ obey ~ cd bare && gh pr list
      allow ~ remote ~ cd build && gh pr list
      ask ~ login ~ gh pr merge 1
      ask ~ remote ~ git push origin main
      ask ~ remote ~ npm test && git -C sub push
      ask ~ publishes ~ pnpm --filter a publish
      ask ~ installs ~ npm i -g typescript
      ask ~ rights ~ sudo make install
      ask ~ service ~ docker ps
      ask ~ SSH ~ git clone git@example.test:a/b.git
      ask ~ signing ~ git commit -S -m x
      ask ~ configuration ~ git remote add origin https://example.test/a
      ask ~ configuration ~ git init
      ask ~ undo ~ git clean -fdx
      ask ~ history ~ git stash drop
      ask ~ repository ~ rm -rf vendor
      ask ~ editor ~ echo x > .vscode/tasks.json
      ask ~ git ~ cp hook .git/hooks/pre-commit
      ask ~ ask rule ~ make deploy
      block ~ deny ~ make release
      """)
  void aCommand(String verdict, String reason, String command) {
    assertThat(user.run("check", "--yolo", "sandbox", command).out())
        .startsWith(verdict + ":")
        .contains(reason);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ls", "make lint", "git push"})
  void noOrdinaryRuleOrPrefixLetsACommandOut(String command) {
    assertThat(user.run("check", "--yolo", "sandbox", "# outside: to try\n" + command).out())
        .startsWith("ask: the model says: to try");
  }

  @Test
  void aGrantToLeaveCoversOnlyLeavingAndWritesGoAsInWrites() {
    String lines =
        """
        {"command": "gh issue comment 1 --body a"}
        {"command": "gh issue comment 2 --body b"}
        {"tool": "write", "path": "src/a.js", "content": ""}
        {"tool": "write", "path": "/tmp/sandbox-verdicts/a.js", "content": ""}
        {"tool": "write", "path": "~/a.js", "content": ""}
        """;

    assertThat(
            user.pipe(lines.getBytes(UTF_8), "check", "--yolo", "sandbox", "--jsonl", "--grant")
                .out()
                .lines()
                .map(line -> line.split("\"")[3]))
        .containsExactly("ask", "allow", "allow", "allow", "ask");
  }

  @Test
  void withoutBubblewrapOrInTheHomeFolderTheModeIsWrites() throws IOException {
    UserFolders bare = new UserFolders(home.resolve("bare"));
    bare.set("PATH", home.resolve("no-programs").toString());
    assertThat(bare.run("check", "--yolo", "sandbox", "make"))
        .returns(1, Outcome::status)
        .satisfies(
            outcome ->
                assertThat(outcome.err())
                    .contains("bwrap is not on PATH", "apt install bubblewrap"));
    bare.set("PATH", "/usr/bin:/bin");
    bare.set("HOME", home.resolve("bare/project").toString());
    assertThat(bare.run("check", "--yolo", "sandbox", "make").err())
        .contains("is your home folder");
  }
}
