package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrustIT {
  private static final String TRUST = "Trust this project?";

  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void oneDialogCoversTheProjectAndAChangeAsksAgain(Pi pi) {
    box.write(".pi/nolo.json", "{\"safePrefixes\": [\"touch\"]}");
    box.write(".pi/pisup.config.json", "{\"keys\": {\"nextMode\": \"f2\"}}");
    box.model.add(
        call(bash("touch trusted")),
        say("first done"),
        call(bash("touch changed")),
        say("second done"));
    Tmux terminal = box.launch(List.of(Tools.LAUNCHER.toString()), pi).awaitDialog(TRUST);
    assertThat(terminal.dialog())
        .contains(".pi/nolo.json", "run `touch`", "set keys.nextMode to \"f2\"");

    terminal.keys("Enter").awaitGone(TRUST).submit("go").await("first done");
    assertThat(box.project.resolve("trusted")).exists();
    terminal.keys("F2").awaitFooter("writes");

    box.write(".pi/nolo.json", "{\"safePrefixes\": [\"touch\", \"make\"]}");
    assertThat(terminal.submit("/reload").awaitDialog("changed since you trusted it").dialog())
        .contains("run `make`")
        .doesNotContain("nextMode");
    terminal
        .keys("Escape")
        .awaitGone(TRUST)
        .await("Not trusted")
        .submit("again")
        .awaitDialog("touch changed")
        .keys("Escape")
        .await("second done");
    assertThat(box.project.resolve("changed")).doesNotExist();
  }

  @Test
  void problemsAndClashesAreToldAndProtectedFilesAsk() {
    box.write(
        "~/.pi/agent/nolo.json",
        "\ufeff{\r\n  // mine\r\n  \"Shortcut\": \"F3\",\r\n  \"safePrefix\": [],\r\n}");
    box.write("~/.pi/agent/extensions/pi-nolo/index.js", "export default () => {};");
    box.model.add(call(write("plain.txt", "a"), write(".pi/nolo.json", "{}")), say("finished"));
    Tmux terminal =
        box.sized(160, 40)
            .start(Pi.REGULAR)
            .await("Configuration issues detected:")
            .await("did you mean \"safePrefixes\"?")
            .await("The pi extension pi-nolo");

    terminal
        .keys("F3")
        .awaitFooter("writes")
        .submit("go")
        .awaitDialog("decides what pi or pisup runs")
        .keys("Escape")
        .await("finished");

    assertThat(box.project.resolve("plain.txt")).exists();
    assertThat(box.project.resolve(".pi/nolo.json")).doesNotExist();
  }

  @Test
  void withoutATerminalOneLineSaysWhatIsLeftOut() {
    box.write(".pi/nolo.json", "{\"safePrefixes\": [\"touch\"], \"dangerousPatterns\": [\"pwd\"]}");
    box.model.add(
        call(bash("touch marker"), bash("pwd"), bash("echo fine$((1 + 1))")), say("finished"));

    Outcome outcome = box.with(Pi.FULLSCREEN).run("-p", "go");

    assertThat(outcome.out()).contains("finished");
    assertThat(outcome.err()).hasLineCount(1).contains(".pi/nolo.json", "pisup trust");
    assertThat(box.awaitRequest(2)).contains("dangerous pattern", "fine2");
    assertThat(box.project.resolve("marker")).doesNotExist();
  }

  @Test
  void severalPisupsSaveAtOnceAndNoneIsLost() throws IOException {
    Path file = box.write("~/.pi/agent/pisup.config.json", "// mine\n{}");
    List<String> actions = List.of("allowSession", "allowAlways", "scrollUp", "scrollDown");

    List<CompletableFuture<Outcome>> saves =
        actions.stream()
            .map(
                action ->
                    CompletableFuture.supplyAsync(
                        () ->
                            box.run(
                                "settings",
                                "set",
                                "keys." + action,
                                "f" + (1 + actions.indexOf(action))),
                        work -> Threads.start("save", work)))
            .toList();

    assertThat(saves).map(save -> save.join().status()).containsOnly(0);
    assertThat(Files.readString(file)).contains("// mine").contains(actions);
  }
}
