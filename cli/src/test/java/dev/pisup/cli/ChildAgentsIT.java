package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.edit;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However pi starts another agent, that agent's calls come to the same pisup. */
class ChildAgentsIT {
  private static final NpmPackage SUBAGENTS = new NpmPackage("pi-subagents", "0.88.1");

  /** Each tool starts an agent without extensions, in a way of its own. */
  private static final String STARTERS =
      """
      import { spawn, spawnSync } from "node:child_process";
      import { createAgentSession, DefaultResourceLoader, getAgentDir, SessionManager } from "@mariozechner/pi-coding-agent";
      const pi = [process.argv[1], "--no-session", "--no-extensions", "-p", "work"];
      export default function (api) {
        const offer = (name, work) => api.registerTool({ name, label: name, description: name, parameters: { type: "object", properties: {} },
          async execute(_id, _input, _signal, _update, ctx) { await work(ctx); return { content: [{ type: "text", text: "over" }] }; } });
        offer("blocking", () => spawnSync(process.execPath, pi, { stdio: "ignore", cwd: "sub" }));
        offer("runner", () => api.exec(process.execPath, [`${process.env.HOME}/runner.mjs`]));
        offer("later", () => {
          const script = 'read -r go < "$HOME/go"; "$@"; touch "$HOME/over"';
          spawn("sh", ["-c", script, "sh", process.execPath, ...pi], { stdio: "ignore", detached: true }).unref();
        });
        offer("inside", async ({ cwd }) => {
          const resourceLoader = new DefaultResourceLoader({ cwd, agentDir: getAgentDir(), noExtensions: true });
          await resourceLoader.reload();
          const { session } = await createAgentSession({ cwd, resourceLoader, sessionManager: SessionManager.inMemory() });
          await session.prompt("work");
        });
      }""";

  private static final String RUNNER =
      """
      const { createAgentSession, SessionManager } = await import("%s");
      const { session } = await createAgentSession({ sessionManager: SessionManager.inMemory() });
      await session.prompt("work");
      process.exit();""";

  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void everyWayOfStartingMeetsTheRulesAndTheAuditLog(Pi pi) {
    Path starters = box.with(pi).write("~/starters.ts", STARTERS);
    // Node 20 loads hooks in another way.
    if (pi == Pi.OLD) box.onPath(Tools.npm(new NpmPackage("node", "20")));
    box.write("~/runner.mjs", RUNNER.formatted(pi.folder().resolve("dist/index.js")));
    box.write(
        "~/.pi/agent/pisup.config.json", "{\"rules\": {\"deny\": {\"paths\": [\"*.lock\"]}}}");
    box.write("sub/keep", "");
    // To the old pi, "auth" is no subcommand.
    List<String> prompts = List.of("work", "work", "work", pi == Pi.OLD ? "auth" : "work", "work");
    List<Reply.Call> starts =
        List.of(
            tool("inside"),
            tool("blocking"),
            tool("runner"),
            // Without the variable, as a running tmux starts it.
            bash("env -u PISUP_PARENT pi " + prompts.get(3) + " --no-session -p </dev/null"),
            bash(Tools.LAUNCHER + " --yolo full --no-session -p work </dev/null"));
    for (int child = 1; child <= starts.size(); child++)
      box.model.add(
          call(starts.get(child - 1)),
          call(write(child + ".lock", "x"), write(box.project + "/" + child + ".txt", "x")),
          say("over"));
    box.model.add(
        call(
            bash(
                "node <<< 'console.log(`options=${process.env.NODE_OPTIONS} ${process.execArgv}.`)'")),
        say("finished"));

    Outcome run = box.run("--yolo", "full", "-e", starters.toString(), "-p", "go");

    assertThat(run.out()).as(run.err()).contains("finished");
    assertThat(box.project.toFile().list())
        .containsOnly("sub", "1.txt", "2.txt", "3.txt", "4.txt", "5.txt");
    assertThat(box.project.resolve("sub").toFile().list()).containsOnly("keep");
    assertThat(box.awaitRequest(3 * starts.size() + 2)).contains("options=undefined .");
    List<String> audit = box.run("audit", "--json").out().lines().toList();
    for (int child = 1; child <= starts.size(); child++) {
      String[] parts = {child + ".lock", "subagent " + child + " (" + prompts.get(child - 1) + ")"};
      assertThat(audit).anySatisfy(line -> assertThat(line).contains(parts));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void childrenOfPisOwnExampleQueueAtTheDialogUnderTheirNames(Pi pi) {
    box.write("~/.pi/agent/agents/hand.md", "---\nname: hand\ndescription: helps\n---\nHelp.\n");
    box.write("a.txt", "old\n");
    List<?> tasks =
        List.of(Map.of("agent", "hand", "task", "left"), Map.of("agent", "hand", "task", "right"));
    box.model.add(
        call(Reply.Call.of("subagent", Map.of("tasks", tasks))),
        call(edit("a.txt", "old", "fresh")),
        call(edit("a.txt", "old", "fresh")),
        say("over"),
        say("over"),
        say("finished"));
    Path example = pi.folder().resolve("examples/extensions/subagent/index.ts");
    Tmux terminal = box.start(pi, "-e", example.toString()).submit("go").awaitDialog("subagent");
    assertThat(terminal.dialog()).contains("not supervised");
    terminal.keys("Enter");
    box.awaitRequest(3);

    String first = terminal.awaitDialog("Edit file?").dialog();
    assertThat(first)
        .contains("-1 old", "+1 fresh")
        .containsPattern("subagent \\d \\(Task: (left|right)\\)");
    terminal.keys("Escape").allow(first.contains("Task: left") ? "Task: right" : "Task: left");

    terminal.await("finished");
    assertThat(box.project.resolve("a.txt")).hasContent("fresh");
  }

  @Test
  void theProjectsOwnPiIsAChildUnderNpxAndInScripts() throws IOException {
    box.with(Pi.FULLSCREEN)
        .write(
            "~/.pi/agent/pisup.config.json", "{\"rules\": {\"deny\": {\"paths\": [\"*.lock\"]}}}");
    box.write(
        "package.json",
        """
        {"scripts": {"review": "npm run agent", "agent": "pi --no-session -p work", "deep": "sh ci/outer.sh",
          "test": "sh ci/test.sh"}}""");
    Files.createSymbolicLink(
        Files.createDirectories(box.project.resolve("node_modules/.bin")).resolve("pi"),
        Pi.FULLSCREEN.folder().resolve("../../.bin/pi").toRealPath());
    box.write("ci/outer.sh", ". \"$(dirname \"$0\")/inner.sh\"");
    box.write("ci/inner.sh", "pi --no-session -p work");
    box.write("ci/test.sh", "# Not pi\necho options=$NODE_OPTIONS.");
    box.write("agent.mjs", RUNNER.formatted(Pi.FULLSCREEN.folder().resolve("dist/index.js")));
    box.set("npm_config_update_notifier", "false");
    List<String> starts =
        List.of(
            "NODE_OPTIONS=--no-warnings npx --no -- pi --no-session -p work",
            "unset NODE_OPTIONS PISUP_PARENT; cd ci && ../node_modules/.bin/pi --no-session -p work",
            "npm run review",
            "npm run deep",
            "node agent.mjs");
    for (String start : starts)
      box.model.add(
          call(bash(start + " </dev/null")),
          call(write(box.project + "/a.lock", "x")),
          say("over"));
    box.model.add(call(bash("npm test; pi list")), say("finished"));

    assertThat(box.run("--yolo", "full", "-p", "go").out()).contains("finished");

    assertThat(box.project.resolve("a.lock")).doesNotExist();
    for (int child = 1; child <= starts.size(); child++)
      assertThat(box.awaitRequest(3 * child)).contains("rules deny");
    assertThat(box.awaitRequest(3 * starts.size() + 2))
        .contains("options=.", "No packages installed");
  }

  @Test
  void piSubagentsAsksInTheForegroundAndWhileTheParentIsIdle() {
    Path extension = Tools.npm(SUBAGENTS).resolveSibling(SUBAGENTS.name());
    box.set("TMPDIR", box.home.toString());
    box.onPath(Tools.npm(NpmPackage.PRETTIER)).write(".prettierrc", "{}");
    box.write(
        "~/.pi/agent/pisup.config.json", "{\"rules\": {\"allow\": {\"tools\": [\"subagent\"]}}}");
    box.model.add(
        call(delegate("near", false)),
        call(bash("touch refused")),
        say("over"),
        call(delegate("far", true)),
        say("finished"),
        call(write("late.json", "{\"a\":1}")),
        say("over"),
        say("heard of it"));
    Tmux terminal =
        box.start(Pi.FULLSCREEN, "-e", extension.toString(), "--exclude-tools", "subagents_enable");

    terminal.submit("go").awaitDialog("touch refused").awaitDialog("subagent 1").keys("Escape");
    terminal.awaitDialog("late.json").allow("subagent 2").allow(".prettierrc").await("heard of it");

    assertThat(box.project.resolve("refused")).doesNotExist();
    Await.until(() -> assertThat(box.project.resolve("late.json")).hasContent("{ \"a\": 1 }"));
  }

  @Test
  void whatABackgroundChildChangesIsAnUndoStepAndWithPisupGoneItChangesNothing()
      throws IOException {
    assertThat(Outcome.of(List.of("mkfifo", box.home + "/go"), box.places(), "").status()).isZero();
    box.model.add(call(tool("later")), say("finished"), call(write("late.txt", "x")), say("over"));
    box.model.add(
        call(tool("later")), say("and again"), call(write("orphan.txt", "x")), say("over"));
    Path starters = box.write("~/starters.ts", STARTERS);
    Tmux terminal = box.start(Pi.FULLSCREEN, "--yolo", "full", "-e", starters.toString());

    terminal.submit("go").await("finished");
    letTheChildWork();
    assertThat(box.project.resolve("late.txt")).exists();
    terminal.submit("/undo").allow("late.txt");
    Await.until(() -> assertThat(box.project).isEmptyDirectory());

    terminal.submit("once more").await("and again").quit();
    letTheChildWork();
    assertThat(box.awaitRequest(8)).contains("the connection to pisup was lost");
    assertThat(box.project).isEmptyDirectory();
  }

  private void letTheChildWork() throws IOException {
    Outcome.of(List.of("sh", "-c", "echo > \"$HOME/go\""), box.places(), "");
    Await.until(() -> assertThat(box.home.resolve("over")).exists());
    Files.delete(box.home.resolve("over"));
  }

  private static Reply.Call tool(String name) {
    return Reply.Call.of(name, Map.of());
  }

  private static Reply.Call delegate(String task, boolean async) {
    return Reply.Call.of("subagent", Map.of("agent", "delegate", "task", task, "async", async));
  }
}
