package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.edit;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ApprovalsIT {
  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource
  void enterAllowsAndEscapeBlocks(Pi pi) {
    box.model.add(call(bash("touch allowed"), bash("touch blocked")), say("finished"));
    Tmux terminal = box.start(pi).submit("go").awaitDialog("touch allowed");
    assertThat(terminal.dialog()).contains("Run command?");
    assertThat(box.project.resolve("allowed")).doesNotExist();

    terminal.keys("Enter").awaitDialog("touch blocked").keys("Escape").await("finished");

    assertThat(box.project.resolve("allowed")).exists();
    assertThat(box.project.resolve("blocked")).doesNotExist();
    assertThat(box.awaitRequest(2)).contains("Blocked by user");
    assertThat(terminal.history())
        .doesNotContain("Run command?")
        .doesNotContainPattern("(?m)^[┌│└]|│$");
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void previewsBuildOnCallsAlreadyApproved(Pi pi) {
    box.write("old.txt", "one\ntwo\n");
    box.model.add(
        call(
            write("new.txt", "alpha\nbeta"),
            edit("new.txt", "beta", "gamma"),
            write("old.txt", "one\n2\n"),
            edit("old.txt", "absent", "other")),
        say("finished"));
    Tmux terminal = box.start(pi).submit("go");

    assertThat(terminal.awaitDialog("new.txt (2 lines)").dialog())
        .contains("Write file?", "1 alpha", "2 beta");
    assertThat(terminal.keys("Enter").awaitDialog("Edit file?").dialog())
        .contains("new.txt", "-2 beta", "+2 gamma");
    assertThat(terminal.keys("Enter").awaitDialog("old.txt (2 lines)").dialog())
        .contains("-2 two", "+2 2");
    assertThat(terminal.keys("Enter").awaitDialog("cannot be known").dialog())
        .contains("- absent", "+ other");
    terminal.keys("Escape").await("finished");

    assertThat(box.project.resolve("new.txt")).hasContent("alpha\ngamma");
  }

  @Test
  void editPreviewShowsWhatOldPiHides() {
    box.write("notes.txt", "a “quoted” word\nuntouched   \n");
    box.model.add(call(edit("notes.txt", "a \"quoted\" word", "a plain word")));

    String dialog = box.start(Pi.OLD).submit("go").awaitDialog("Edit file?").dialog();

    assertThat(dialog).contains("+1 a plain word", "-2 untouched", "+2 untouched");
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void anAbortedCallClosesItsDialog(Pi pi) {
    Path extension =
        box.write(
            "~/abort.ts",
            "export default (pi) => pi.registerShortcut('f2', { handler: (ctx) => ctx.abort() });");
    box.model.add(call(bash("touch marker")));
    Tmux terminal =
        box.start(pi, "-e", extension.toString()).submit("go").awaitDialog("touch marker");

    terminal.keys("F2").awaitGone("Run command?").awaitGone("Working");

    assertThat(box.project.resolve("marker")).doesNotExist();
  }

  @Test
  void typingDuringADialogGoesToTheDraft() {
    box.model.add(call(bash("touch marker")), say("finished"));
    Tmux terminal = box.start(Pi.FULLSCREEN).submit("go").awaitDialog("touch marker");

    terminal
        .type("yes and also")
        .await("The editor has the keys")
        .await("yes and also")
        .keys("Enter")
        .awaitDialog("touch marker");
    // The dialog covers the sign that pi has queued the draft for its next request.
    terminal.keys("Tab").await("Steering: yes and also");
    terminal.keys("Tab").awaitDialog("touch marker").keys("Escape");

    assertThat(box.awaitRequest(2)).contains("Blocked by user", "yes and also");
    assertThat(box.project.resolve("marker")).doesNotExist();
  }

  @Test
  void inATinyTerminalTheCallWaitsAndTheFooterSaysWhy() {
    box.model.add(call(bash("touch marker")), say("finished"));
    Tmux terminal = box.start(Pi.FULLSCREEN).submit("go").awaitDialog("touch marker");

    terminal
        .resize(70, 4)
        .awaitFooter("too small")
        .keys("Enter")
        .resize(100, 30)
        .awaitDialog("touch marker");
    assertThat(box.project.resolve("marker")).doesNotExist();

    terminal.keys("Enter").await("finished");
    assertThat(box.project.resolve("marker")).exists();
  }
}
