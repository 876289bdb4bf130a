package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GrantsIT {
  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void grantsReasonsAndTheAuditLog(Pi pi) {
    box.model.add(
        call(
            bash("touch a"),
            bash("touch b"),
            bash("mkdir c"),
            bash("touch d && cp a e"),
            bash("cp a f"),
            bash("ls missing")),
        say("finished"));
    Tmux terminal =
        box.start(pi)
            .submit("go")
            .awaitDialog("Rule: touch *")
            .keys("M-s")
            .awaitDialog("Rule: mkdir *")
            .keys("M-a");
    terminal
        .awaitDialog("Rule: cp *")
        .keys("M-r")
        .await("Reason:")
        .type("no copies\r")
        .allow("cp a f")
        .await("finished");

    assertThat(box.awaitRequest(2)).contains("Blocked by user: no copies");
    assertThat(box.project.toFile().list()).contains("a", "b", "c").doesNotContain("d", "e");
    assertThat(box.run("check", "mkdir z").out()).isEqualTo("allow: granted: mkdir *\n");

    terminal
        .submit("/approvals")
        .awaitDialog("session  touch *")
        .keys("Down", "Enter")
        .awaitGone("project  mkdir *")
        .awaitDialog("touch *")
        .keys("Escape")
        .awaitGone("Approvals")
        .quit();
    assertThat(box.run("check", "mkdir z").status()).isEqualTo(1);

    assertThat(box.run("audit").out())
        .hasLineCount(6)
        .containsPattern("allow +rule +bash +touch b +\\(granted: touch \\*; exit 0")
        .containsPattern("ls missing .*exit 2 after \\d+ ms");
    assertThat(box.run("audit", "--verdict", "block", "--json").out())
        .hasLineCount(1)
        .contains("\"by\":\"user\"", "no copies");
    assertThat(box.run("audit", "--suggest", "--since", "1h", "--here").out())
        .isEqualTo("    1  cp *\n");
  }

  @Test
  void theSecondCheckoutOffersAnyBranchButNoFile() {
    box.write("notes", "");
    String setUp =
        "git init -qb one . && git add notes && git -c user.name=t -c user.email=t@example.invalid commit -qm a && git branch two && git branch three";
    assertThat(Outcome.of(List.of("/bin/sh", "-c", setUp), box.places(), "").status()).isZero();
    // One reply each, as pi runs the calls of a reply side by side.
    box.model.add(
        call(bash("git checkout two")),
        call(bash("git checkout one")),
        call(bash("git checkout three")),
        call(bash("git checkout notes")),
        say("finished"));
    box.start(Pi.FULLSCREEN)
        .submit("go")
        .awaitDialog("git checkout two")
        .keys("M-s")
        .awaitDialog("Rule: git checkout of a branch")
        .keys("M-s")
        .awaitDialog("Rule: this exact command")
        .keys("Escape")
        .await("finished");
    assertThat(box.project.resolve(".git/HEAD")).hasContent("ref: refs/heads/three");
  }

  @Test
  void unknownToolsAskAndDenyWinsInYoloMode() {
    Path extension =
        box.write(
            "~/tool.ts",
            """
        export default (pi) => pi.registerTool({ name: 'launch', label: 'launch', description: 'x', parameters: { type: 'object', properties: {} },
          execute: async () => ({ content: [{ type: 'text', text: 'launched' }] }) });""");
    box.write(
        "~/.pi/agent/pisup.config.json",
        "{\"rules\": {\"deny\": {\"commands\": [\"touch\"]}}, \"notifications\": {\"dialogSeconds\": 1}}");
    box.model.add(
        call(Reply.Call.of("launch", Map.of("target", "moon"))),
        call(bash("touch marker")),
        say("finished"));
    Tmux terminal =
        box.start(Pi.REGULAR, "-e", extension.toString())
            .submit("go")
            .awaitDialog("Use tool?")
            .await("moon");
    Await.until(() -> assertThat(terminal.format("#{window_bell_flag}")).isEqualTo("1"));

    terminal
        .keys("C-y")
        .awaitFooter("writes")
        .keys("C-y")
        .awaitFooter("yolo")
        .allow("Use tool?")
        .await("finished");

    assertThat(box.awaitRequest(3)).contains("launched", "rules deny `touch`");
    assertThat(box.project).isEmptyDirectory();
  }
}
