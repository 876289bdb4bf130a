package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.InputLoop;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InlineCommandsIT {
  @AutoClose private final Sandbox box = new Sandbox().sized(150, 50);

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void theOfflineModelPlaysBehindTheGateAndIsNeverSaved(Pi pi) throws IOException {
    box.set("SSH_CONNECTION", "remote, so that pi copies through the terminal");
    InputLoop input = new InputLoop(box);
    Tmux terminal = box.start(pi);
    terminal.tmux("set", "-s", "set-clipboard", "on");

    terminal
        .submit("/inline-format-run-deterministic-compare JavaScript")
        .allow("node <<'JS'")
        .await("hello from js 42");
    awaitIdle(terminal, input);
    terminal.submit("anything else").await("\"Run the javascript heredoc scenario.\"");
    input.awaitTurn();
    terminal
        .submit("/inline-format-use-deterministic-model python-eof")
        .await("Selected inline-deterministic/python-heredoc-eof-compare");
    input.awaitTurn();
    terminal
        .submit("Run the python-eof heredoc scenario.")
        .awaitDialog("python3 <<'EOF'")
        .keys("Escape")
        .awaitGone("Run command?");
    awaitIdle(terminal, input);

    String body = "const value = 42;\nconsole.log(\"hello from js\", value);\n";
    terminal.submit("/heredocs copy 1").await("Copied heredoc 1 (2 lines).");
    Await.until(() -> assertThat(terminal.tmux("list-buffers")).contains("const value"));
    assertThat(terminal.tmux("show-buffer")).isEqualTo(body);
    input.awaitTurn();
    terminal
        .submit("/heredocs")
        .await(" 2  python")
        .keys("Up", "Enter")
        .await("Save as heredoc-1.js")
        .keys("Down", "Enter")
        .await("Saved heredoc 1");
    assertThat(Files.readString(box.project.resolve("heredoc-1.js"))).isEqualTo(body);

    terminal.submit("/reload").await("Reloaded");
    terminal
        .submit("Run the python-eof heredoc scenario.")
        .allow("python3 <<'EOF'")
        .await("hello from py 42");
    awaitIdle(terminal, input);
    assertThat(terminal.history()).doesNotContainIgnoringCase("retry");
    terminal.quit();
    assertThat(box.model.requests()).isEmpty();
    assertThat(Files.readString(box.agent.resolve("settings.json")))
        .contains("scripted-1")
        .doesNotContain("inline-deterministic");
  }

  @Test
  void theProviderExistsOnlyWhenNamed() {
    box.with(Pi.FULLSCREEN);
    Outcome listed = box.run("--list-models");
    assertThat(listed.out() + listed.err())
        .contains("scripted-1")
        .doesNotContain("inline-deterministic");

    Outcome played =
        box.run(
            "--yolo",
            "full",
            "--mode",
            "json",
            "--model",
            "inline-deterministic/bash-heredoc-compare",
            "-p",
            "Run the bash heredoc scenario.");
    assertThat(played.status()).as(played.err()).isZero();
    assertThat(played.out())
        .contains("call_inline_format_deterministic_bash_bash", "\"text\":\"hello from sh\\n\"");
  }

  @Test
  void aSettingGivesTheModelTheToolsAndTheParagraph() {
    box.write("~/.pi/agent/pisup.config.json", "{\"heredocs\": {\"forModel\": true}}");
    Map<String, String> input = Map.of("transcript", "python3 <<PY\nx = \"é\"\nPY\n");
    box.model.add(
        call(
            Reply.Call.of("analyze_inline_transcript", input),
            Reply.Call.of("render_inline_transcript", input)),
        say("done"));
    assertThat(box.with(Pi.FULLSCREEN).run("-p", "go").out()).contains("done");
    assertThat(box.awaitRequest(2))
        .contains("\"end_byte\": 22", "<!-- embedded:embedded-0 -->\n```python");
    assertThat(box.model.requests().get(1).toString()).containsOnlyOnce("do not retell");
  }

  @Test
  void theDemoPlaysAScenarioSideBySide() {
    Tools.system("tmux", "tmux");
    Tools.npm(NpmPackage.TSX);
    box.with(Pi.FULLSCREEN)
        .set("XDG_CACHE_HOME", requireNonNull(Tools.DEVELOPER.cache().getParent()).toString());
    Outcome demo = box.run("demo", "--compare", "typescript");
    assertThat(demo.status()).as(demo.out() + demo.err()).isZero();
    assertThat(demo.out())
        .startsWith("bare pi")
        .containsPattern("hello from ts 42 +│")
        .containsPattern("│ +hello from ts 42");
    assertThat(box.run("demo", "cobol").err()).contains("python, javascript");
  }

  private static void awaitIdle(Tmux terminal, InputLoop input) {
    input.awaitTurn();
    terminal.awaitGone("Working");
  }
}
