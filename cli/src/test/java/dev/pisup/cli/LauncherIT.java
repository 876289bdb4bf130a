package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LauncherIT {
  @AutoClose private final Sandbox box = new Sandbox().fromCheckout();

  @Test
  void theCheckoutsLauncherAnswersFromAnywhereWithoutRebuilding() throws IOException {
    Path link = Files.createSymbolicLink(box.home.resolve("link"), Tools.CHECKOUT.resolve("pisup"));

    Outcome version = Outcome.of(List.of(link.toString(), "--version"), box.places(), "");

    assertThat(version.out()).matches("pisup \\d+\\.\\d+\\.\\d+\n");
    assertThat(version.err()).isEmpty();
    assertThat(box.run("--help").out()).contains("--yolo", "demo");
  }

  @Test
  void aCollectorThatTheUserChoseForAllJavaProgramsIsUsed() {
    box.set("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC");

    assertThat(box.run("--version").out()).startsWith("pisup ");
  }

  @Test
  void theUsersJavaOptionsBeatThoseOfACommand() {
    box.set("PISUP_JVM", "-Xmx20m -XX:CompileThresholdScaling=2 -XX:+PrintCommandLineFlags");

    for (Outcome outcome :
        List.of(box.pipe("", "highlight"), box.pipe("{}", "hooks", "run", "claude-code"))) {
      assertThat(outcome.out()).contains("MaxHeapSize=20971520", "CompileThresholdScaling=2");
      assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
    }
  }

  @Test
  void aColonInPisupsPathGetsOneMessageWithTheFix() throws IOException {
    Path copy = box.script("~/a:b/bin/pisup", Files.readString(Tools.CHECKOUTS_LAUNCHER));

    Outcome outcome = Outcome.of(List.of(copy.toString(), "--version"), box.places(), "");

    assertThat(outcome.err()).contains("colon", "Move " + box.home.resolve("a:b")).hasLineCount(1);
    assertThat(outcome.status()).isOne();
  }

  @Test
  void wrongUsageExitsWith2() {
    assertThat(box.run("--yolo", "maybe"))
        .isEqualTo(
            new Outcome(
                2,
                "",
                "pisup: --yolo takes off, writes, full or sandbox, not \"maybe\". The footer's nolo and yolo work too.\n"));
    assertThat(box.run("demo", "--nonsense").status()).isEqualTo(2);
  }

  @Test
  void aMissingPiGetsOneMessageWithTheFix() {
    Outcome outcome = box.set("PISUP_PI", "no-such-pi").run();

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).hasLineCount(1).contains("no-such-pi", "unset it");
  }

  @Test
  void anOldPiGetsOneMessageAndLeavesTheTerminalAlone() {
    box.onPath(box.script("~/bin/pi", "echo 0.50.2").getParent());

    Tmux terminal =
        box.sized(200, 10).terminal(List.of(Tools.CHECKOUTS_LAUNCHER.toString())).await("exit=1");

    assertThat(terminal.history().strip())
        .hasLineCount(2)
        .contains("pi 0.50.2 is too old", "npm install -g");
  }

  @Test
  void anOldJavaGetsOneMessageWithTheFix() {
    box.script("~/jdk/bin/java", "echo 'openjdk version \"1.8.0_392\"' >&2");

    Outcome outcome = box.set("JAVA_HOME", box.home.resolve("jdk").toString()).run("--version");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).hasLineCount(1).contains("is Java 8", "17 or newer");
  }

  @Test
  void pisSubcommandsGoStraightToPi() {
    assertThat(box.with(Pi.FULLSCREEN).run("list").out()).contains("No packages");
    assertThat(box.model.requests()).isEmpty();
  }

  @Test
  void theDemoAnswersItsOwnDialogsWithoutATerminal() {
    Stream.of(NpmPackage.NODE, NpmPackage.PI, NpmPackage.PRETTIER).forEach(Tools::npm);

    Outcome demo =
        box.set("XDG_CACHE_HOME", Tools.DEVELOPER.cache().getParent().toString()).run("demo");

    assertThat(demo.status()).as(demo.err()).isZero();
    assertThat(demo.out())
        .containsSubsequence(
            "Run command?",
            "Write file?",
            "Edit file?",
            "✓ autoformat: 1 file (prettier)",
            "return \"Good morning, \" + name;");
  }

  @Test
  void aStubInFrontOfJavaIsAskedOnlyOnce() throws IOException {
    box.set("XDG_CACHE_HOME", box.home.resolve("cache").toString());
    box.script(
        "~/jdk/bin/java",
        "echo asked >> ~/asked; exec " + System.getProperty("java.home") + "/bin/java \"$@\"");
    box.set("JAVA_HOME", box.home.resolve("jdk").toString());
    for (int run = 0; run < 2; run++) assertThat(box.run("--version").status()).isZero();
    assertThat(Files.readAllLines(box.home.resolve("asked"))).hasSize(1);
  }

  @Test
  void aMacGetsALocaleThatItHas() {
    box.set("XDG_CACHE_HOME", box.home.resolve("cache").toString());
    box.script("~/jdk/bin/java", "echo \"openjdk version \\\"17\\\" in $LC_ALL\"");
    box.set("JAVA_HOME", box.home.resolve("jdk").toString()).set("OSTYPE", "darwin22");
    assertThat(box.run("--version").out()).endsWith("in en_US.UTF-8\n");
  }

  @Test
  void doctorsRoundTripHoldsWhereJnaWouldEncodeAsAscii() {
    box.set("PISUP_JVM", "-Djna.encoding=US-ASCII");
    assertThat(box.run("doctor").out()).contains("✓ A pseudo-terminal passes on");
  }
}
