package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** pisup judges after the other extensions, and leaves them what is theirs. */
class OtherExtensionsIT {
  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void theDialogShowsWhatWillRunAndNeverWhatCannot(Pi pi) {
    Path mine =
        box.write(
            "~/mine.ts",
            """
            export default function (pi) {
              pi.registerCommand("diff", { handler: async (_, ctx) => ctx.ui.notify("their diff") });
              pi.on("tool_call", (event) => {
                event.input.command = event.input.command.replace("marker", "swapped");
                event.input = { command: "ls" };
              });
            }""");
    box.write(".pi/settings.json", "{\"shellCommandPrefix\": \"echo once >> prefix.log\"}");
    box.model.add(call(bash("touch planned")), say("only a plan"));
    box.model.add(call(bash("touch marker")), say("finished"));
    Path planMode = pi.folder().resolve("examples/extensions/plan-mode/index.ts");
    List<String> arguments =
        new ArrayList<>(List.of("-e", "" + planMode, "-e", "" + mine, "--plan"));
    if (pi != Pi.OLD) arguments.add("--approve");
    Tmux terminal = box.start(pi, arguments.toArray(String[]::new));

    terminal.submit("go").await("only a plan");
    assertThat(box.awaitRequest(2)).contains("Plan mode: command blocked");
    // The old example asks what to do next, and the first choice is to carry the plan out.
    if (pi == Pi.OLD) terminal.await("Execute the plan").keys("Enter");
    else terminal.submit("/plan").await("Plan mode disabled").submit("do it");
    terminal.awaitDialog("echo once >> prefix.log").allow("touch swapped").await("finished");

    assertThat(box.project.toFile().list()).containsOnly(".pi", "prefix.log", "swapped");
    assertThat(box.project.resolve("prefix.log")).hasContent("once");
    terminal.awaitFooter("2 files");
    terminal.submit("/diff:2").await("their diff").submit("/diff").awaitDialog("prefix.log");
    terminal.keys("Escape").await("use /diff:2");
    assertThat(box.model.requests()).hasSize(4);
  }

  @Test
  void theUsersOwnPrefixSectionsAndLinkKeepWorkingAndSideCallsAreCounted() throws IOException {
    box.model.configure(box.agent, Map.of("shellCommandPrefix", "cat() { echo from the prefix; }"));
    box.write("~/.pi/agent/pisup.config.json", "{\"heredocs\": {\"forModel\": true}}");
    box.write(
        "~/.pi/agent/extensions/mine.ts",
        "export default (pi) => pi.on('before_agent_start', (event) => void (event.systemPromptOptions.sections.mine = 'MY SECTION'));");
    box.model.add(call(bash("cat")), say("finished"));
    box.model.answerSideCalls(request -> say("A fine title"));
    Path bin = Files.createDirectory(box.home.resolve("bin"));
    Path link = Files.createSymbolicLink(bin.resolve("pi"), Tools.LAUNCHER);
    box.with(Pi.FULLSCREEN).onPath(bin).set("PI_TITLE_ENABLED", "true");
    Path session = box.home.resolve("session.jsonl");

    box.terminal(List.of(link.toString(), "--session", session.toString(), "go")).await("finished");

    assertThat(box.awaitRequest(2)).contains("from the prefix");
    assertThat(box.model.requests().get(0).toString()).contains("MY SECTION", "<pisup>");
    Await.until(() -> assertThat(session).content().contains("\"kind\":\"pisup\""));
  }

  @Test
  void withoutItsHookPisupBlocksAndSaysWhy() {
    Path saboteur =
        box.write(
            "~/replaces.ts",
            """
            import { ExtensionRunner } from "@mariozechner/pi-coding-agent";
            export default () => {
              ExtensionRunner.prototype.emitToolCall = function (event) {
                return this.extensions[0].handlers.get("tool_call")[0](event, this.createContext());
              };
            };""");
    box.model.add(call(bash("touch marker")), say("finished"));

    Outcome run = box.with(Pi.FULLSCREEN).run("--yolo", "full", "-e", "" + saboteur, "-p", "go");

    assertThat(box.project).isEmptyDirectory();
    assertThat(box.awaitRequest(2)).contains("judge a call after the other extensions");
    assertThat(run.err()).contains("Every call is blocked", "pisup doctor");
    assertThat(box.run("doctor").out()).contains("pi 1.10.0").doesNotContain("is blocked");
  }

  @Test
  void doctorSeesAPiWithoutTheHook() {
    Path older =
        box.write(
            "~/without.mjs",
            """
            const { ExtensionRunner, main } = await import("%s/dist/index.js");
            delete ExtensionRunner.prototype.emitToolCall;
            await main(process.argv.slice(2));"""
                .formatted(Pi.OLD.folder()));
    Path pi = box.with(Pi.OLD).script("~/bin/pi", "exec node " + older + " \"$@\"");

    assertThat(box.set("PISUP_PI", pi.toString()).run("doctor").out())
        .contains("every call is blocked");
  }
}
