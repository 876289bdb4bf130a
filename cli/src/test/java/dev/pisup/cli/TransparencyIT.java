package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** pisup against bare pi, and the things that users do to a terminal. */
class TransparencyIT {
  private static final String STORY =
      IntStream.range(0, 45)
          .mapToObj(line -> "- line " + line + " with **bold**, `code` and 漢字")
          .collect(joining("\n"));

  @AutoClose private final Sandbox box = new Sandbox();

  /** Durations and session ids differ from run to run. */
  private static String steady(String capture) {
    return capture
        .replaceAll("Took [\\d.]+m?s *", "Took")
        .replaceAll("--session \\S+", "--session")
        .stripTrailing();
  }

  private static void awaitSame(Tmux bare, Tmux supervised) {
    Await.until(
        () -> {
          List<String> rows = supervised.colouredHistory().lines().toList();
          assertThat(rows.get(rows.size() - 1)).contains("nolo");
          assertThat(steady(String.join("\n", rows.subList(0, rows.size() - 1))))
              .isEqualTo(steady(bare.colouredHistory()));
        });
  }

  @ParameterizedTest
  @EnumSource
  void screenAndScrollbackEqualBarePis(Pi pi) {
    // Without these, old pi prints warnings above its screen, which only a chance redraw wipes.
    box.script("~/bin/fd", "");
    box.onPath(box.script("~/bin/rg", "").getParent());
    Reply[] script = {say(STORY, bash("touch marker; seq 3")), say(STORY + "\n\nfinished")};
    box.model.add(script);
    Tmux bare = box.sized(100, 29).start(List.of("pi"), pi).submit("go").await("finished");
    box.model.add(script);
    Tmux supervised =
        box.sized(100, 30).start(pi).submit("go").allow("touch marker").await("finished");
    awaitSame(bare, supervised);

    awaitSame(bare.resize(70, 19), supervised.resize(70, 20));
    awaitSame(bare.resize(110, 39), supervised.resize(110, 40));
    awaitSame(bare.resize(100, 29), supervised.resize(100, 30));

    Path paste = box.write("~/paste", "pasted\nlines");
    for (Tmux terminal : List.of(bare, supervised)) {
      terminal
          .type("first\033[13;2u\033[115u\033[115;1:3uecond ")
          .paste(paste)
          .await("lines")
          // One notch of the wheel: how far a second scrolls depends on when pi gets to it.
          .type("\033[<64;5;5M");
    }
    awaitSame(bare, supervised);
    assertThat(supervised.screen()).containsPattern("first *\nsecond pasted *\nlines");

    bare.keys("C-c").awaitGone("pasted").quit();
    supervised.keys("C-c").awaitGone("pasted").quit();
    assertThat(steady(supervised.history())).isEqualTo(steady(bare.history()));
  }

  /** https://github.com/earendil-works/pi/issues/7437 */
  @ParameterizedTest
  @EnumSource
  void ctrlZGivesTheShellBackAndFgResumes(Pi pi) {
    Tmux terminal =
        box.set("PS1", "shell> ")
            .launch(List.of("bash", "-c", "exec env PS1='shell> ' bash --norc -i"), pi)
            .await("shell>");
    terminal
        .type(Tools.LAUNCHER + (pi == Pi.REGULAR ? " --tui-mode regular" : "") + "\r")
        .awaitPi()
        .type("draft")
        .await("draft");

    terminal.keys("C-z").await("Stopped").resize(80, 20).type("echo $((6 * 7))\r").await("42");
    assertThat(terminal.format("#{alternate_on} #{scroll_region_lower}")).isEqualTo("0 19");
    assertThat(terminal.history()).doesNotContain("nolo");

    terminal
        .type("fg\r")
        .awaitFooter("nolo")
        .await("─".repeat(80))
        .type(" goes on")
        .await("draft goes on");
    assertThat(terminal.screen()).doesNotContain("─".repeat(81));

    List<ProcessHandle> job =
        Stream.concat(Stream.of(terminal.pisup()), terminal.pisup().descendants()).toList();
    terminal.keys("C-z").awaitGone("nolo").await("Stopped");
    Await.until(() -> assertThat(terminal.format("#{pane_current_command}")).isEqualTo("bash"));
    terminal.type("kill %1\r");
    Await.until(() -> assertThat(job).noneMatch(ProcessHandle::isAlive));
  }

  /** https://github.com/majorcontext/moat/pull/92 */
  @ParameterizedTest
  @EnumSource
  void aDialogWaitsForTheExternalEditor(Pi pi) {
    Path editor =
        box.script(
            "~/editor",
            "printf '\\033[?1049h\\033[Hediting '; read -r line; printf %s \"$line\" > \"$1\"; printf '\\033[?1049l'");
    CompletableFuture<Void> editorOpen = new CompletableFuture<>();
    box.model.add(call(bash("touch marker")).paced(editorOpen::join), say("finished"));
    Tmux terminal = box.set("EDITOR", editor.toString()).start(pi).submit("go");
    box.awaitRequest(1);

    terminal.keys("C-g").await("editing");
    editorOpen.complete(null);
    assertThat(terminal.type("from the editor").await("editing from the editor").dialog())
        .isEmpty();

    terminal
        .keys("Enter")
        .awaitDialog("touch marker")
        .await("from the editor")
        .keys("Escape")
        .await("finished");
    assertThat(terminal.footer()).startsWith("nolo │ asks");
    assertThat(box.project.resolve("marker")).doesNotExist();
  }

  /**
   * https://github.com/earendil-works/pi/issues/8421, https://github.com/coder/agentapi/issues/123
   */
  @Test
  void dialogsNeverResizePiAndScreenTextOpensNone() throws IOException {
    box.model.configure(box.agent, Map.of("theme", "light"));
    Path watcher =
        box.write(
            "~/watch.ts",
            "import { appendFileSync } from 'node:fs';\nexport default () => { process.stdout.on('resize', () => appendFileSync('resized', 'x')); };");
    box.model.add(
        call(
            IntStream.range(0, 20)
                .mapToObj(number -> bash("touch file" + number + ";"))
                .toArray(Reply.Call[]::new)),
        say("Run command? Enter Allow. Error: 429 rate limit. Mode yolo. finished"));
    Tmux terminal = box.start(Pi.REGULAR, "-e", watcher.toString()).submit("go");
    for (int number = 0; number < 20; number++) {
      String command = "touch file" + number + ";";
      Await.until(() -> assertThat(terminal.dialog()).contains(command));
      terminal.keys("Escape");
    }

    terminal.await("finished").submit("/yolo off").await("Mode nolo");

    assertThat(terminal.dialog()).isEmpty();
    assertThat(terminal.footer()).startsWith("nolo │ asks");
    assertThat(box.model.requests()).hasSize(2);
    assertThat(box.project).isEmptyDirectory();
  }

  /** https://github.com/earendil-works/pi/issues/7429 */
  @Test
  void aCrashInATinyWindowIsShownAndItsStatusReturned() {
    Path crash =
        box.write(
            "~/crash.ts",
            "export default () => { process.stdout.on('resize', () => { console.error('boom'); process.exit(7); }); };");
    box.model.add(call(bash("touch marker")));
    Tmux terminal =
        box.start(Pi.REGULAR, "-e", crash.toString()).submit("go").awaitDialog("touch marker");

    terminal.resize(20, 2).await("exit=7");

    assertThat(terminal.history()).contains("boom");
    assertThat(terminal.format("#{cursor_flag} #{scroll_region_lower}")).isEqualTo("1 1");
    assertThat(box.project).isEmptyDirectory();
  }

  /** https://github.com/earendil-works/pi/issues/3057 */
  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void closingTheTerminalLeavesNoProcess(Pi pi) {
    box.model.add(call(bash("trap '' HUP TERM; touch started; sleep 300")));
    Tmux terminal = box.start(pi, "--yolo", "full").submit("go");
    Await.until(() -> assertThat(box.project.resolve("started")).exists());
    List<ProcessHandle> started = terminal.processes();

    terminal.hangUp();

    assertThat(started).hasSizeGreaterThan(2);
    Await.until(
        () ->
            assertThat(started)
                .noneMatch(process -> process.isAlive() && process.info().command().isPresent()));
  }
}
