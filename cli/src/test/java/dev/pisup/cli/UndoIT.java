package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.InputLoop;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UndoIT {
  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void aPromptIsShownUndoneAndAfterARestartRedone(Pi pi) {
    box.write(".gitignore", "local.cfg\n");
    Path secret = box.write("local.cfg", "old key\n");
    Path deleted = box.write("deleted.txt", "precious\n");
    Path made = box.project.resolve("made.txt");
    CompletableFuture<Void> refused = new CompletableFuture<>();
    box.model.add(
        call(write("local.cfg", "new key\n"), bash("rm deleted.txt; echo fresh > made.txt")),
        say("first done").paced(refused::join),
        say("second done"));
    InputLoop input = new InputLoop(box);
    Tmux terminal = box.start(pi, "--yolo", "full").submit("tidy up");
    box.awaitRequest(2);
    terminal.submit("/undo").await("Cannot undo while the agent runs");
    refused.complete(null);
    terminal.await("first done").awaitFooter("3 files +2 -2");

    terminal
        .submit("/diff")
        .await("+1 new key")
        .await("deleted.txt (deleted)")
        .keys("Escape")
        .awaitGone("+1 new key");
    input.awaitTurn();
    Path mine = box.write("mine.txt", "mine\n");
    assertThat(terminal.submit("/undo").awaitDialog("Undo changes?").dialog())
        .containsSubsequence(
            "tidy up", "Restore", "local.cfg", "Remove", "made.txt", "Bring back", "deleted.txt");
    terminal.keys("Enter").await("Undid the prompt").awaitGone("3 files +2 -2");
    assertThat(secret).hasContent("old key");
    assertThat(deleted).hasContent("precious");
    assertThat(box.project.toFile().list())
        .containsExactlyInAnyOrder(".gitignore", "local.cfg", "deleted.txt", "mine.txt");
    terminal.quit();

    Tmux resumed = box.start(pi, "--continue").submit("and now?").await("second done");
    assertThat(box.awaitRequest(3)).contains("The user undid", "Removed: made.txt");
    input.awaitSettled();
    resumed
        .submit("/redo")
        .allow("Redo changes?")
        .await("Redid the prompt")
        .awaitFooter("3 files +2 -2");
    assertThat(made).hasContent("fresh");
    assertThat(deleted).doesNotExist();
    assertThat(mine).hasContent("mine");
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void queuedPromptsAreStepsThatAJumpOffersToUndo(Pi pi) {
    box.model.add(
        call(
            write("one.txt", "1\n"),
            bash("touch waits; until [ -e mine.txt ]; do sleep 0.1; done")),
        say("first done"),
        call(write("two.txt", "2\n"), write("kept.txt", "2\n")),
        say("second done"),
        call(write("three.txt", "3\n")),
        say("third done"));
    Tmux terminal = box.start(pi, "--yolo", "full").submit("task one");
    Await.until(() -> assertThat(box.project.resolve("waits")).exists());
    terminal.type("task two").keys("M-Enter").await("Follow-up");
    terminal.submit("!echo mine > mine.txt").await("second done").awaitFooter("2 files +2");
    terminal.submit("task three").await("third done").awaitFooter("1 file +1");

    terminal.submit("/fork").await("Fork from Message").keys("Up", "Enter");
    assertThat(terminal.awaitDialog("Undo changes?").dialog())
        .contains("\"task two\" and 1 later step", "two.txt", "three.txt")
        .doesNotContain("one.txt");
    terminal.keys("Right", "Enter").await("[x] remove     kept.txt");
    terminal.keys("Enter").await("What undo would do");
    terminal.keys("Enter").await("[ ] remove     kept.txt");
    terminal.keys("Escape").allow("Keep: ticked out").await("1 file left alone");
    assertThat(box.project.toFile().list())
        .contains("one.txt", "kept.txt")
        .doesNotContain("two.txt", "three.txt");

    terminal.keys("C-u").submit("/tree").await("Session Tree").type("task one").keys("Enter");
    terminal.await("Summarize branch?").keys("Enter");
    assertThat(terminal.awaitDialog("Undo changes?").dialog())
        .containsSubsequence("task one", "Remove", "one.txt", "someone else", "mine.txt");
    terminal.keys("Enter");
    Await.until(() -> assertThat(box.project.resolve("one.txt")).doesNotExist());
    assertThat(box.project.resolve("mine.txt")).hasContent("mine");
  }
}
