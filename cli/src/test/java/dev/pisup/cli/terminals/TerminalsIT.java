package dev.pisup.cli.terminals;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.screen.Size;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import dev.pisup.cli.terminals.Terminal.Kind;
import dev.pisup.cli.terminals.Terminal.Press;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The real pi under pisup in tmux, xterm.js, zellij and kitty. */
class TerminalsIT {
  private enum Step {
    SHRINK,
    RESIZE,
    DIALOG,
    RESIZE_IN_DIALOG,
    EDITOR
  }

  private static final Size START = new Size(80, 30);

  @AutoClose private final Sandbox box = new Sandbox();

  /** Runs pi, or pisup, after some rows of a shell. */
  private List<String> command(Object program, Pi pi) {
    box.with(pi)
        .set(
            "EDITOR",
            box.script(
                    "~/editor",
                    "printf '\\033[?1049h\\033[Hediting'; read -r; printf '\\033[?1049l'")
                .toString());
    return List.of(
        "/bin/sh",
        "-c",
        "seq -f shell%g 40; \"$0\" $1; echo \"exit=$?\"; exec cat",
        program.toString(),
        pi == Pi.REGULAR ? "--tui-mode regular" : "");
  }

  private static void submit(Terminal terminal, String prompt) {
    terminal.type(prompt);
    terminal.await(prompt).press(Press.ENTER);
  }

  private static String story(String name, int rows) {
    return IntStream.range(0, rows)
        .mapToObj(row -> "- " + name + " row " + row + " **bold** 漢字")
        .collect(joining("\n"));
  }

  /**
   * Durations and session ids differ from run to run. So does whether the release of Ctrl+G comes
   * before pi has turned such reports off, in which case the terminal driver echoes it.
   */
  private static String steady(String history) {
    return history
        .replaceAll("Took [\\d.]+m?s", "Took")
        .replaceAll("--session[\\s\\w-]+?(?=exit)", "")
        .replaceAll("\\^\\[\\[103;\\d:3u", "")
        .replaceAll("(?m) +$", "")
        .stripTrailing();
  }

  private static void awaitSame(Terminal bare, Terminal supervised, String after) {
    Await.until(
        () -> {
          String all = steady(supervised.history());
          int footer = all.lastIndexOf('\n');
          assertThat(all.substring(footer + 1)).as(after).startsWith("nolo");
          assertThat(all.substring(0, footer).stripTrailing())
              .as(after)
              .isEqualTo(steady(bare.history()));
        });
  }

  private static Size shorter(Size size) {
    return new Size(size.columns(), size.rows() - 1);
  }

  /** Resizes, and waits until pi has drawn its editor's rule at the new width. */
  private static void resize(Terminal terminal, Size size) {
    terminal.resize(size);
    Await.until(
        () ->
            assertThat(terminal.screen())
                .containsPattern("(?m)^─{" + size.columns() + "}$")
                .doesNotContain("─".repeat(size.columns() + 1)));
  }

  /** Try other orders and sizes with {@code -Dpisup.seed=N}. */
  @ParameterizedTest
  @CsvSource({
    "TMUX, FULLSCREEN",
    "XTERM_JS, FULLSCREEN",
    "XTERM_JS, REGULAR",
    "ZELLIJ, FULLSCREEN",
    "ZELLIJ, REGULAR",
    "KITTY, FULLSCREEN",
    "KITTY, REGULAR"
  })
  void aMixOfResizesDialogsAndScreensLeavesWhatBarePiDoes(Kind kind, Pi pi) throws IOException {
    Random random = new Random(Long.getLong("pisup.seed", 1) * 1000 + (kind + " " + pi).hashCode());
    List<Step> steps = new ArrayList<>(List.of(Step.values()));
    Collections.shuffle(steps, random);
    // A resize makes pi wipe the history, so what scrolls away after the last one is the test.
    steps.add(Step.DIALOG);
    try (Terminal bare = kind.open(box, shorter(START), command("pi", pi));
        Terminal supervised = kind.open(box, START, command(Tools.LAUNCHER, pi))) {
      List<Terminal> both = List.of(bare.await("scripted-1"), supervised.await("scripted-1"));
      for (int at = 0; at < steps.size(); at++) {
        Step step = steps.get(at);
        Size next =
            new Size(
                81 + 3 * at + random.nextInt(3),
                step == Step.SHRINK ? 18 : 20 + random.nextInt(16));
        boolean resizes = step != Step.DIALOG && step != Step.EDITOR;
        String name = "step" + at;
        int rows = 5 + random.nextInt(40);
        for (Terminal terminal : both) {
          if (step == Step.EDITOR) {
            terminal.press(Press.CTRL_G);
            terminal.await("editing").press(Press.ENTER);
            terminal.awaitGone("editing").await("scripted-1");
          } else if (step == Step.DIALOG || step == Step.RESIZE_IN_DIALOG) {
            box.model.add(
                say(story(name, rows), bash("touch ../" + name)),
                say(story(name, rows) + "\n\n" + name + " finished"));
            submit(terminal, "do " + name);
            if (terminal == supervised) {
              terminal.awaitDialog("│ $ touch ../" + name);
              if (resizes) resize(terminal, next);
              terminal.awaitDialog("│ $ touch ../" + name).press(Press.ENTER);
            }
            terminal.await(name + " finished").awaitGone("Working");
          }
          if (resizes) resize(terminal, terminal == bare ? shorter(next) : next);
        }
        awaitSame(bare, supervised, steps.subList(0, at + 1).toString());
      }
      for (Terminal terminal : both) terminal.press(Press.CTRL_D);
      Await.until(
          () ->
              assertThat(steady(supervised.history()))
                  .as("the exit after " + steps)
                  .endsWith("exit=0")
                  .isEqualTo(steady(bare.history())));
    }
  }

  @ParameterizedTest
  @CsvSource({"TMUX, OLD", "XTERM_JS, REGULAR", "ZELLIJ, FULLSCREEN", "KITTY, FULLSCREEN"})
  void aDialogFoldsYieldsToAListTakesAReasonAndStopsTheRun(Kind kind, Pi pi) throws IOException {
    box.model.add(
        say(
            story("plan", 30),
            bash("touch one"),
            bash("ls"),
            bash("mkdir two"),
            bash("cp one three"),
            bash("mv one four")),
        say("never"));
    try (Terminal terminal = kind.open(box, new Size(80, 24), command(Tools.LAUNCHER, pi))) {
      submit(terminal.await("scripted-1"), "begin");
      terminal.awaitDialog("Run command? · 1 of 4").await("touch creates a file").press(Press.TAB);

      terminal
          .await("Tab unfold")
          .awaitGone("Allow")
          .await("Waiting for your answer")
          .press(Press.CTRL_L);
      terminal.await("list or prompt").press(Press.DOWN);
      terminal.press(Press.DOWN);
      terminal.press(Press.ESCAPE);
      // Pressed again if it came so soon that it passed for the release of the first.
      Await.retrying(
          Duration.ofSeconds(1),
          () -> {
            if (terminal.screen().contains("Tab unfold")) terminal.press(Press.TAB);
            assertThat(terminal.screen()).contains("Allow");
          });
      terminal.awaitDialog("1 of 4").press(Press.CAPS_LOCK_ALT_S);

      terminal.awaitDialog("2 of 4").press(Press.ALT_R);
      terminal.await("Reason:").type("use mke");
      terminal.press(Press.LEFT);
      terminal.press(Press.LEFT);
      terminal.type("a");
      terminal.await("Reason: use make").press(Press.ENTER);
      terminal.awaitDialog("3 of 4").press(Press.CTRL_C);
      terminal.awaitGone("Run command?").awaitGone("Waiting for").awaitGone("Working");
      Await.until(
          () ->
              assertThat(box.run("audit").out())
                  .contains(
                      "for the session: touch *",
                      "Blocked by user: use make",
                      "who stopped the run"));
    }
    assertThat(box.model.requests()).hasSize(1);
    assertThat(box.project).isEmptyDirectory();
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "REGULAR"})
  void aPictureMakesWayForADialogAndComesBack(Pi pi) throws IOException {
    int colour = 0x1234ee;
    BufferedImage picture = new BufferedImage(200, 100, BufferedImage.TYPE_INT_RGB);
    for (int pixel = 0; pixel < 200 * 100; pixel++)
      picture.setRGB(pixel % 200, pixel / 200, colour);
    ImageIO.write(picture, "png", box.project.resolve("picture.png").toFile());
    box.model.add(
        call(Reply.Call.of("read", Map.of("path", "picture.png"))),
        call(bash("touch marker")),
        say("finished"));
    try (Kitty kitty = new Kitty(box, new Size(80, 40), command(Tools.LAUNCHER, pi))) {
      submit(kitty.await("scripted-1"), "begin");
      kitty.awaitDialog("│ $ touch marker");
      Await.until(() -> assertThat(kitty.pixels(colour)).isZero());
      kitty.press(Press.TAB);
      Await.until(() -> assertThat(kitty.pixels(colour)).isGreaterThan(10_000));
    }
  }
}
