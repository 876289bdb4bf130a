package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QualityIT {
  private static final String CONFIG = ".plankton/config.json";
  private static final String UNQUOTED = "#!/bin/sh\necho $1\n";
  private static final String QUOTED = "#!/bin/sh\necho \"$1\"\n";

  @AutoClose private final Sandbox box = new Sandbox();

  @BeforeEach
  void findTools() {
    box.onPath(Tools.system("shellcheck", "shellcheck").getParent());
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void lintsAndGuardsEvenInYoloMode(Pi pi) {
    box.write(
        CONFIG,
        """
        {"phases": {"subprocess_delegation": false}, "package_managers": {"javascript": "bun"}}""");
    box.write("~/.pi/agent/formatter.json", "{}");
    box.write(
        "~/.pi/agent/extensions/pi-autoformat/config.json",
        """
        {"formatters": {"mine": {"command": ["shfmt", "-w"]}}, "chains": {".sh": ["mine"]}}""");
    box.onPath(
        box.script(
                "~/bin/shfmt",
                "echo ran >> ~/formatted; exec " + Tools.system("shfmt", "shfmt") + " \"$@\"")
            .getParent());
    box.script("~/bin/npm", "touch ~/npm-ran");
    box.model.add(
        call(
            write("-my file.sh", "#!/bin/sh\necho   $1\n"),
            write(".yamllint", ""),
            bash("echo x > .shellcheckrc"),
            bash("echo npm; npm install")),
        call(
            Reply.Call.of("plankton_config", Map.of("action", "get", "key", "phases")),
            Reply.Call.of(
                "plankton_config", Map.of("action", "set", "key", "shell", "value", false))),
        say("finished"));
    Tmux terminal =
        box.launch(List.of(Tools.LAUNCHER.toString()), pi, "--yolo", "full")
            .allow("Trust this project?")
            .awaitPi()
            .submit("go");

    assertThat(box.awaitRequest(2))
        .contains(
            "[lint] 1 violation in -my file.sh: SC2086. Fix it.",
            "-my file.sh:2:6: SC2086 Double quote",
            "Formatted -my file.sh",
            "Protected linter config file (.yamllint)",
            "Protected linter config file (.shellcheckrc)",
            "npm not allowed. Use: echo npm; bun install");
    assertThat(box.model.requests().get(0).toString()).contains("This project's lint rules:");
    terminal
        .awaitDialog("it changes the rules")
        .keys("Escape")
        .await("finished")
        .awaitFooter("✗ lint: 1 in -my file.sh");
    assertThat(box.awaitRequest(3)).contains("\"subprocess_delegation\": false", "Blocked by user");
    assertThat(box.project.resolve("-my file.sh")).hasContent(UNQUOTED);
    assertThat(box.project).isDirectoryNotContaining("glob:**/.{shellcheckrc,yamllint}");
    assertThat(box.home.resolve("npm-ran")).doesNotExist();
    assertThat(box.project.resolve(CONFIG)).content().doesNotContain("shell");

    box.model.add(
        call(bash("cat > bad.json <<E\n{\nE")),
        call(
            Reply.Call.of(
                "plankton_config", Map.of("action", "set", "key", "shell", "value", false))),
        say("turned off"));
    terminal.submit("again").allow("it changes the rules").await("turned off");
    assertThat(box.awaitRequest(5)).contains("1 violation in bad.json: JSON_SYNTAX");
    terminal
        .submit("/plankton-status")
        .await("Languages: python, yaml")
        .await("blockedToolCalls 3")
        .quit();
    assertThat(box.home.resolve("formatted")).hasContent("ran\n");
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void aSecondPiCorrectsOnlyACopyAndItsResultAsks(Pi pi) {
    Path script = box.write("a.sh", UNQUOTED);
    box.write(CONFIG, "{\"subprocess\": {\"correction_model\": \"scripted/scripted-1\"}}");
    box.run("trust");
    box.model.add(
        call(Reply.Call.of("plankton_lint", Map.of("path", "a.sh"))),
        call(
            Reply.Call.edit(script.toString(), "echo", "printf"),
            Reply.Call.edit("a.sh", "$1", "\"$1\"")),
        say("the second pi is done"),
        say("finished"));
    Tmux terminal = box.start(pi).submit("go").allow("Edit file?");
    assertThat(box.awaitRequest(2)).contains("\"code\":\"SC2086\"");
    assertThat(box.awaitRequest(3)).contains("a.sh can be read or changed");
    terminal.awaitDialog("echo \"$1\"");
    assertThat(script).hasContent(UNQUOTED);
    terminal.allow("Edit file?").await("finished").awaitFooter("✓ lint");
    assertThat(box.awaitRequest(4)).contains("[lint] A second model corrected the violations.");
    assertThat(script).hasContent(QUOTED);
  }

  @Test
  void escapeEndsALinterThatHangs() {
    box.set("PISUP_LINT_AUTO_INIT", "true")
        .onPath(box.script("~/bin/shellcheck", "exec sleep 600").getParent())
        .write("go.mod", "");
    box.model.add(call(write("a.sh", QUOTED)));
    Tmux terminal =
        box.start(Pi.FULLSCREEN, "--yolo", "writes")
            .await("Set up the lint gate in")
            .submit("go")
            .awaitFooter("linting a.sh");
    Await.until(() -> assertThat(terminal.processes()).anyMatch(QualityIT::sleeps));
    terminal.keys("Escape");
    Await.until(() -> assertThat(terminal.processes()).noneMatch(QualityIT::sleeps));
    assertThat(box.project.resolve("a.sh")).hasContent(QUOTED);
    terminal.submit("/plankton-status").await("Correction: off");
  }

  private static boolean sleeps(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("/sleep");
  }
}
