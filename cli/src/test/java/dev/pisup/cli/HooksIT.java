package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.edit;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.InputLoop;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Guards and hooks under the real pi, which is given harmless calls only. */
class HooksIT {
  @AutoClose private final Sandbox box = new Sandbox();

  @Test
  void guardsAskEvenInYolo() {
    String key = "ghp" + "_" + "a1B2c3D4e5F6".repeat(3);
    box.model.add(
        call(write(".env.example", "A="), write("key.txt", key), bash("echo A=1 > .env")),
        say("finished"));
    Tmux terminal = box.start(Pi.FULLSCREEN, "--yolo", "full").submit("go");
    terminal.awaitDialog("looks like a secret").keys("Escape");
    terminal.allow("sensitive file").await("finished");
    assertThat(box.project.resolve("key.txt")).doesNotExist();
    assertThat(box.project.resolve(".env.example")).exists();
    assertThat(box.project.resolve(".env")).hasContent("A=1");
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void aTrustedConfigHearsPiAndBlocks(Pi pi) {
    box.write("notes.txt", "one\n");
    box.write(
        "ai-hooks.config.ts",
        """
        import { appendFileSync } from "node:fs";
        import { builtinHooks, defineConfig, hook } from "@premierstudio/ai-hooks";
        const listen = async ({ event, results, tool }: any, next: () => Promise<void>) => {
          const detail = event.exitCode ?? event.model ?? event.newContent ?? (event.version && tool.name);
          appendFileSync("events", [event.type, detail].join(" ").trim() + "\\n");
          process.stdout.write("\\x1b[2Jgarble");
          if (/forbidden/.test(event.command ?? event.prompt)) results.push({ blocked: true, reason: "house rule" });
          if (event.command === "touch slow") await new Promise(() => {});
          await next();
        };
        export default defineConfig({
          extends: [{ hooks: builtinHooks }],
          settings: { hookTimeout: 4000, failMode: "closed" },
          hooks: [
            hook("before", ["session:start", "prompt:submit", "shell:before", "file:edit"], listen).id("ear").build(),
            hook("after", ["shell:after", "file:read", "prompt:response", "session:end"], listen).build(),
          ],
        });
        """);
    box.model.add(
        call(bash("touch forbidden"), write(".env", "A=1"), bash("touch slow"), bash("exit 3")),
        call(Reply.Call.of("read", Map.of("path", "notes.txt"))),
        call(edit("notes.txt", "one", "two")),
        say("finished"));
    InputLoop input = new InputLoop(box);
    Tmux terminal = box.launch(List.of(Tools.LAUNCHER.toString()), pi, "--yolo", "full");
    terminal.allow("Trust this project?").awaitGone("Trust this project?");
    input.awaitTurn();
    terminal.submit("a forbidden prompt").await("house rule");
    input.awaitTurn();
    terminal.submit("go").await("finished");
    assertThat(box.awaitRequest(2))
        .contains(
            "house rule",
            "Cannot write to sensitive file: .env.",
            "Hook \"ear\" timed out after 4000ms")
        .doesNotContain("forbidden prompt");
    assertThat(terminal.history()).doesNotContain("garble");
    assertThat(box.project).isDirectoryNotContaining("glob:**/{forbidden,slow,.env}");
    Await.until(
        () -> assertThat(box.project.resolve("events")).content().contains("prompt:response"));
    terminal.quit();
    assertThat(box.project.resolve("events"))
        .hasContent(
            """
        session:start pi
        prompt:submit
        prompt:submit
        shell:before
        shell:before
        shell:before
        shell:after 3
        file:read
        file:edit two
        prompt:response scripted-1
        session:end
        """);
  }

  @Test
  void withNobodyToAskABrokenConfigAndTheGuardsBlock() {
    box.write("ai-hooks.config.mjs", "// mine\nexport default { hooks: [ };\n");
    box.run("trust");
    box.model.add(
        call(bash("touch marker"), write(".npmrc", "a=b"), bash("echo $((6 * 7))")),
        say("finished"));
    assertThat(box.with(Pi.REGULAR).run("--yolo", "full", "-p", "go").err())
        .contains("ai-hooks.config.mjs:2: ");
    assertThat(box.awaitRequest(2)).contains("the hooks did not load", "sensitive file", "42");
    assertThat(box.project).isDirectoryNotContaining("glob:**/{marker,.npmrc}");
  }
}
