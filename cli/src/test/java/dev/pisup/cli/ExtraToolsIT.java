package dev.pisup.cli;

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
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExtraToolsIT {
  @AutoClose private final Sandbox box = new Sandbox().sized(120, 60);

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void programsBecomeToolsBehindTheGate(Pi pi) throws IOException {
    box.write(
        "~/.pi/agent/extensions/other.js",
        """
        export default (pi) => pi.registerTool({ name: "theirs", label: "theirs", description: "Another's tool",
          parameters: { type: "object", properties: {} }, execute: async () => ({ content: [] }) });
        """);
    box.write(
        "~/.pi/agent/tools.json",
        """
        {"tools": [
          {"name": "words", "command": "wc", "promptGuidelines": ["Count with words."]},
          {"name": "bash", "command": "true"}, {"name": "theirs", "command": "true"},
          {"name": "Bad Name", "command": "true"}]}
        """);
    box.write(".pi/tools.json", "{\"tools\": [{\"name\": \"args\", \"command\": \"./args\"}]}");
    box.script("args", "printf '<%s>' \"$@\"; echo sad >&2; exit 3");
    box.script("linger", "sleep 600 & echo $! >child.tmp; mv child.tmp child; wait");
    box.write("three.txt", "one two three");
    box.write(
        "~/.pi/agent/pisup.config.json", "{\"rules\": {\"deny\": {\"commands\": [\"wc -l\"]}}}");
    box.model.add(
        call(
            tool("words", "-w", "three.txt"),
            tool("args", "a b", "$HOME;*", ""),
            tool("words", "-l", "three.txt"),
            Reply.Call.bash("touch real")),
        say("first done"));

    InputLoop input = new InputLoop(box);
    Tmux terminal =
        box.launch(List.of(Tools.LAUNCHER.toString()), pi)
            .allow("the tool args, which runs ./args");
    terminal.await("Skipped the tool bash").await("Skipped the tool theirs").await("Bad Name");
    terminal
        .submit("go")
        .allow("./args 'a b' '$HOME;*' ''")
        .awaitDialog("touch real")
        .keys("Escape")
        .await("first done");
    assertThat(box.awaitRequest(2))
        .contains(
            "3 three.txt",
            "`wc -l`",
            "<a b><$HOME;*><>\n\nstderr:\nsad\n\nCommand exited with code 3");
    assertThat(box.model.requests().get(0).toString())
        .contains("Count with words.", "Another's tool");
    terminal.submit("/pi-tools").await("words (wc): 1 call").await("bash (true): skipped");
    input.awaitTurn();

    box.write(
        "~/.pi/agent/tools.json",
        "{\"tools\": [{\"name\": \"linger\", \"command\": \"./linger\"}]}");
    box.model.add(call(tool("linger")));
    terminal.submit("/pi-tools-reload").await("linger (./linger): 0 calls");
    input.awaitTurn();
    terminal.submit("again").allow("./linger");
    Await.until(() -> assertThat(box.project.resolve("child")).exists());
    assertThat(box.model.requests().get(2).path("tools").findValuesAsText("name"))
        .contains("linger", "args", "bash", "theirs")
        .doesNotContain("words");
    ProcessHandle child =
        ProcessHandle.of(Long.parseLong(Files.readString(box.project.resolve("child")).strip()))
            .orElseThrow();

    terminal.keys("Escape");
    // A process that has ended has no command, even before it is reaped.
    Await.until(() -> assertThat(child.info().command()).isEmpty());
  }

  private static Reply.Call tool(String name, String... arguments) {
    return Reply.Call.of(name, Map.of("args", List.of(arguments)));
  }
}
