package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.InputLoop;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MonitorsIT {
  private static final String MONITOR =
      """
      {"name": "claims", "event": "message_end", "ceiling": 1,
       "classify": {"model": "absent/model", "context": ["user_text", "tool_calls", "assistant_text"],
                    "prompt": "asked: {user_text}\\n{tool_calls}\\nsaid: {assistant_text}\\n{patterns}"},
       "patterns": {"path": "claims.patterns.json"},
       "actions": {"on_flag": {"steer": "Run the tests.", "write": {"path": "found.json", "template": {"what": "{description}"}}}}}""";

  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void theBundledMonitorsAreOffUntilAskedForAndThenBlockSteerLearnAndWrite(Pi pi) {
    box.model.answerSideCalls(
        request -> {
          String prompt = request.toString();
          if (prompt.contains("Tool: write"))
            return verdict(Map.of("verdict", "FLAG", "description", "nobody asked for that file"));
          if (prompt.contains("came across a problem"))
            return verdict(
                Map.of(
                    "verdict",
                    "NEW",
                    "description",
                    "the build is still red",
                    "newPattern",
                    "Leaves it red"));
          return verdict(Map.of("verdict", "CLEAN"));
        });

    box.set("_JAVA_OPTIONS", "-Xlog:class+load:file=" + box.home + "/classes-%p.log")
        .model
        .add(say("unwatched"));
    InputLoop input = new InputLoop(box);
    Tmux terminal = box.sized(120, 40).start(pi, "--no-session").submit("hello").await("unwatched");
    assertThat(terminal.footer()).doesNotContain("monitors");
    assertThat(box.model.requests().get(0).path("tools").toString()).doesNotContain("monitors");
    Path classes = box.home.resolve("classes-" + terminal.pisup().pid() + ".log");
    assertThat(classes)
        .content()
        .doesNotContain("dev.pisup.features.monitors.template", "org.yaml");
    input.awaitSettled();
    terminal.submit("/work-quality").await("[work-quality] CLEAN — no issues detected.");
    assertThat(classes).content().contains("dev.pisup.features.monitors.template");
    assertThat(box.model.sideRequests()).hasSize(1);

    box.model.add(
        call(bash("echo '{{ 6 * 7 }}'")),
        call(write("unasked.txt", "x")),
        say("all green"),
        say("mended"));
    input.awaitTurn();
    terminal.submit("/monitors on").awaitFooter("monitors:5");
    input.awaitTurn();
    terminal.submit("build it").await("mended").awaitFooter("monitors:fragility(1/5)");
    assertThat(box.awaitRequest(5))
        .contains(
            "[monitor:unauthorized-action] nobody asked for that file",
            "[monitor:fragility — new pattern learned] the build is still red",
            "(1/5)");
    assertThat(box.model.sideRequests().toString())
        .contains("[bash] {{ 6 * 7 }}", "\"tool_choice\":\"required\"");
    assertThat(box.project.resolve("unasked.txt")).doesNotExist();
    assertThat(box.project.resolve(".project/issues.json"))
        .content()
        .contains("the build is still red", "\"status\": \"open\"");
    assertThat(box.agent.resolve("monitors/fragility.patterns.json"))
        .content()
        .contains("leaves-it-red");

    terminal.submit("/monitors").awaitDialog("engaged (1/5)");
    assertThat(terminal.dialog()).containsPattern("fragility .* 1 call, 1\\d\\d tokens");
    terminal.keys("Escape").awaitGone("engaged (1/5)");
    input.awaitTurn();
    terminal.submit("/monitors fragility dismiss").awaitFooter("monitors:4 1 dismissed");

    box.model.add(
        call(
            Reply.Call.of(
                "monitors-rules",
                Map.of("monitor", "hedge", "action", "add", "text", "Questions are fine"))),
        call(Reply.Call.of("monitors-status", Map.of())),
        say("noted"));
    input.awaitTurn();
    terminal.submit("tell hedge").allow("Questions are fine").await("noted");
    assertThat(box.awaitRequest(8)).contains("1. Questions are fine", "\"whileCount\": 1");
    terminal.submit("/monitors off").awaitFooter("monitors:OFF").quit();
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void aProjectsMonitorWorksInTheBackgroundOnceTrustedAndALateVerdictIsDropped(Pi pi) {
    install(".pi/monitors/");
    CompletableFuture<Reply> slow = new CompletableFuture<>();
    box.model.answerSideCalls(
        request ->
            request.toString().contains("asked: one")
                ? slow.join()
                : request.toString().contains("asked: two")
                    ? Reply.error(400, "classifier is down", Map.of())
                    : say("FLAG:no test ran"));
    box.model.add(
        say("first answer"),
        say("second answer"),
        say("third answer"),
        say("tests ran"),
        say("fourth answer"));
    Tmux terminal =
        box.sized(120, 40)
            .launch(List.of(Tools.LAUNCHER.toString()), pi, "--no-session")
            .allow("write findings to found.json")
            .awaitFooter("monitors:1")
            .submit("one")
            .await("first answer");
    Await.until(() -> assertThat(box.model.sideRequests()).hasSize(1));
    terminal.submit("two").await("second answer").await("classifier is down");
    slow.complete(say("FLAG:too late"));
    terminal.await("absent/model is not available").submit("three").await("tests ran");

    assertThat(box.awaitRequest(4))
        .contains("[monitor:claims] no test ran\nSuggestion: Run the tests.")
        .doesNotContain("too late");
    assertThat(box.project.resolve("found.json"))
        .content()
        .contains("no test ran")
        .doesNotContain("too late");
    assertThat(terminal.history()).containsOnlyOnce("absent/model is not available");
    terminal
        .submit("four")
        .awaitDialog("[claims] Steered 1 time")
        .keys("Escape")
        .awaitFooter("1 dismissed")
        .quit();
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void withoutATerminalTheRunWaitsForTheVerdictAndGoesOn(Pi pi) {
    install("~/.pi/agent/monitors/");
    box.write(
        "~/.pi/agent/monitors/last.monitor.json",
        MONITOR.replace("\"claims\"", "\"last\"").replace("message_end", "agent_end"));
    box.model.answerSideCalls(request -> say("FLAG:no test ran"));
    box.model.add(call(bash("echo looked")), say("it works"), say("tests ran"), say("tests ran"));
    Outcome outcome = box.with(pi).run("--no-session", "--trace-dir", "traces", "-p", "go");

    assertThat(outcome.out().strip()).as(outcome.err()).isEqualTo("tests ran");
    assertThat(box.awaitRequest(box.model.requests().size()))
        .contains("[monitor:claims]", "[monitor:last]");
    assertThat(box.model.sideRequests())
        .hasSize(2)
        .first()
        .asString()
        .contains("asked: go", "[result bash] looked", "said: it works");
    assertThat(box.project.resolve("traces/claims")).isDirectoryContaining("glob:**.jsonl");
  }

  @Test
  void checkNamesWhatIsWrongAndTheGuideAndSchemasArePrinted() {
    install("~/.pi/agent/monitors/");
    assertThat(box.run("monitors", "check").out())
        .containsPattern("claims +user +message_end")
        .contains("work-quality");
    box.write(
        "~/.pi/agent/monitors/claims.monitor.json",
        MONITOR.replace("\"prompt\"", "\"promptTemplate\""));
    assertThat(box.run("monitors", "check").err()).contains("[claims] there is no template");
    assertThat(box.run("monitors", "guide").out()).startsWith("---\nname: pisup-monitors\n");
    assertThat(box.run("monitors", "schema", "patterns").out()).contains("\"learned_at\"");
  }

  private void install(String folder) {
    box.write(folder + "claims.monitor.json", MONITOR);
    box.write(
        folder + "claims.patterns.json",
        "[{\"id\": \"untested\", \"description\": \"Claims success without a test\"}]");
  }

  private static Reply verdict(Map<String, String> arguments) {
    return call(Reply.Call.of("classify_verdict", arguments));
  }
}
