package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pisup.ansi.screen.Size;
import dev.pisup.cli.archive.StandInPi;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import dev.pisup.pty.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** pisup when its surroundings misbehave. */
class FaultsIT {
  private static final String FIRST_FOOTER =
      "nolo │ asks before edits and commands · Ctrl+Y next mode";

  @AutoClose private final Sandbox box = new Sandbox();

  @Test
  void aStormOfResizesDuringADialogAnswersNothingAndLeavesNoTrace() {
    box.model.add(call(bash("touch marker")), say("finished"));
    Tmux terminal = box.start(Pi.REGULAR).submit("go").awaitDialog("touch marker");

    Random random = new Random(5);
    for (int resize = 0; resize < 60; resize++)
      terminal.resize(30 + random.nextInt(90), 3 + random.nextInt(40));
    terminal.resize(91, 29).await("─".repeat(91)).awaitDialog("touch marker");
    assertThat(box.project).isEmptyDirectory();

    terminal.keys("Escape").await("finished");
    Await.until(
        () ->
            assertThat(terminal.history())
                .containsOnlyOnce("│")
                .doesNotContain("┌", "too small")
                .containsOnlyOnce(FIRST_FOOTER));
  }

  @Test
  void withoutStateAndCacheFoldersEverythingStillAsksAndRuns() {
    Path file = box.write("~/not-a-folder", "");
    box.set("XDG_STATE_HOME", file.toString()).set("XDG_CACHE_HOME", file.toString());
    box.model.add(call(bash("touch a"), bash("touch b"), bash("mkdir c")), say("finished"));

    Tmux terminal =
        box.start(Pi.REGULAR)
            .submit("go")
            .awaitDialog("touch a")
            .keys("M-a")
            .awaitDialog("mkdir c")
            .keys("Escape")
            .await("finished");

    assertThat(box.project.toFile().list()).containsOnly("a", "b");
    assertThat(terminal.quit().history())
        .contains("for this session only", "audit log cannot be written")
        .doesNotContain("Exception");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMalformedOrHugeMessageWithdrawsTheQuestionAndTheRelayGoesOn(boolean huge) throws Exception {
    try (StandInPi pi = new StandInPi(Tools.LAUNCHER.toString(), box.places())) {
      pi.ask("toolCall", pi.call("bash", Map.of("command", "touch marker")));
      pi.terminal().await("Run command?");

      assertThatThrownBy(
              () -> {
                pi.send(huge ? "x".repeat(40_000_000) + "\n" : "{\"method\": [}\n");
                pi.answer();
              })
          .isInstanceOf(IOException.class);

      pi.terminal().await(screen -> !screen.contains("Run command?"));
      pi.terminal().type("still here");
      assertThat(pi.terminal().await("still here")).endsWith(FIRST_FOOTER);
    }
  }

  @Test
  void aTerminalThatStopsReadingLosesNothingAndCannotKeepPisupAlive() throws Exception {
    Path standIn =
        box.script(
            "~/stand-in",
            "[[ $1 == --version ]] && exec echo 1.10.0\ntouch started; seq 100000; touch printed; exec yes");
    Child pisup =
        Child.onPty(
            List.of(Tools.LAUNCHER.toString()),
            box.places().with("PISUP_PI", standIn.toString()),
            new Size(80, 24));
    Await.until(() -> assertThat(box.project.resolve("started")).exists());
    assertThat(box.project.resolve("printed")).doesNotExist();

    String output = new String(pisup.output().readNBytes(1_000_000), UTF_8);
    ProcessHandle process = ProcessHandle.of(pisup.pid()).orElseThrow();
    List<ProcessHandle> children = process.children().toList();
    process.destroy();

    assertThat(
            output.contains(
                IntStream.rangeClosed(1, 100_000)
                    .mapToObj(line -> line + "\r\n")
                    .collect(joining())))
        .isTrue();
    assertThat(pisup.awaitExit()).isEqualTo(143);
    assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
  }

  @Test
  void eightPisupsInOneProjectKeepEveryGrantAndAuditLine() throws Exception {
    List<StandInPi> all = new ArrayList<>();
    try {
      for (int number = 0; number < 8; number++) {
        Path home = Files.createDirectory(box.home.resolve("home" + number));
        all.add(
            new StandInPi(
                Tools.LAUNCHER.toString(),
                box.places()
                    .with("XDG_STATE_HOME", box.home.resolve(".local/state").toString())
                    .with("HOME", home.toString())));
        all.get(number)
            .ask(
                "toolCall",
                all.get(number).call("bash", Map.of("command", "make target" + number)));
      }
      // Presses that come faster count as one key held down.
      Await.retrying(
          Duration.ofMillis(300),
          () -> {
            for (StandInPi pi : all) {
              if (pi.terminal().text().contains("Alt+A"))
                pi.terminal().type("\033[97;3u\033[97;3:3u");
            }
            assertThat(all).noneMatch(pi -> pi.terminal().text().contains("Alt+A"));
            assertThat(box.run("audit").out()).hasLineCount(8);
          });
    } finally {
      for (StandInPi pi : all) pi.close();
    }
    assertThat(
            box.run(
                    "check",
                    IntStream.range(0, 8)
                        .mapToObj(number -> "make target" + number)
                        .collect(joining(" && ")))
                .status())
        .isZero();
  }

  @Test
  void runsOnJava25UnderThePosixLocale() throws IOException {
    box.set("JAVA_HOME", Tools.newerJava().toString())
        .set("LC_ALL", "C")
        .set("XDG_CACHE_HOME", box.home.resolve("cache").toString());
    box.model.add(call(Reply.Call.write("é漢.txt", "ü")), say("finished"));

    Tmux terminal =
        box.start(Pi.REGULAR).submit("go").allow("é漢.txt (1 line)").await("finished").quit();

    assertThat(terminal.history()).doesNotContain("WARNING", "SLF4J");
    assertThat(box.project.toFile().list()).hasSize(1);
  }
}
