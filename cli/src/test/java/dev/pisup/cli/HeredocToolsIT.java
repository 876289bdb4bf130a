package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Style;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Styled;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** {@code analyze}, {@code highlight} and {@code exec}, through the launcher. */
class HeredocToolsIT {
  private static final String TRANSCRIPT =
      "$ python3 <<'EOF'\nimport os  # é\nEOF\nreturn of output\n";
  private static final int KEYWORD = Colour.rgb(0x569cd6);

  @AutoClose private final Sandbox box = new Sandbox().set("COLORTERM", "truecolor");

  @Test
  void analyzeReadsFilesAndLinesAndNamesWhatIsWrong() throws IOException {
    box.write("log", TRANSCRIPT);
    JsonNode body =
        new ObjectMapper().readTree(box.run("analyze", "log").out()).path("regions").get(1);
    assertThat(body.toString())
        .contains("\"language\":\"python\",\"start_byte\":18,\"end_byte\":34");

    Outcome lines =
        box.pipe(
            "\uFEFF{\"command\":\"node <<E\\n1\\nE\"}\nnonsense\n{\"command\":\"ls\"}\n",
            "analyze",
            "--jsonl");
    assertThat(lines.out().lines())
        .satisfiesExactly(
            first -> assertThat(first).contains("javascript"),
            second -> assertThat(second).contains("error"),
            third -> assertThat(third).contains("outer-0"));
    assertThat(lines.err()).contains("line 2");
    assertThat(lines.status()).isOne();

    Files.write(box.project.resolve("latin1"), new byte[] {'a', (byte) 0xe9, '\n'});
    assertThat(box.run("analyze", "latin1"))
        .satisfies(outcome -> assertThat(outcome.err()).contains("not UTF-8 at byte 1"))
        .extracting(Outcome::status)
        .isEqualTo(1);
  }

  @Test
  void highlightAndExecColourWithoutATerminalUnlessToldNotTo() {
    Outcome executed = box.pipe(TRANSCRIPT, "exec", "sh", "-c", "cat; echo trouble >&2; exit 7");
    assertThat(executed.status()).isEqualTo(7);
    assertThat(executed.err()).isEqualTo("trouble\n");
    for (Outcome outcome : List.of(executed, box.pipe(TRANSCRIPT, "highlight"))) {
      Styled shown = Styled.of(outcome.out());
      assertThat(shown.text()).isEqualTo(TRANSCRIPT);
      assertThat(shown.colour("import")).isEqualTo(KEYWORD);
      assertThat(shown.at("return")).isEqualTo(Style.PLAIN);
    }
    assertThat(box.run("exec", "--", "no-such-program").status()).isEqualTo(127);
    box.set("NO_COLOR", "1");
    assertThat(
            List.of(
                box.pipe(TRANSCRIPT, "highlight").out(),
                box.pipe(TRANSCRIPT, "exec", "--", "cat").out()))
        .containsOnly(TRANSCRIPT);
  }

  @Test
  void outputThatAFileDoesNotTakeIsAnErrorButAClosedPipeIsNot() {
    box.write("log", TRANSCRIPT);
    String script =
        "\"$0\" highlight log 1<log; echo \"file $?\" >&2; { \"$0\" highlight log; echo \"pipe $?\" >&2; } | :";

    Outcome outcome =
        Outcome.of(List.of("sh", "-c", script, Tools.LAUNCHER.toString()), box.places(), "");

    assertThat(outcome.err()).containsOnlyOnce("output is incomplete").contains("file 1", "pipe 0");
  }

  @Test
  void highlightPrintsBeforeItsInputEnds() {
    box.write("log", TRANSCRIPT);
    Tmux terminal =
        box.terminal(
            List.of(
                "sh",
                "-c",
                "{ head -2 log; read -r word; tail -2 log; read -r word; echo '$ ls'; } | \"$0\" highlight",
                Tools.LAUNCHER.toString()));
    terminal.await("import os");
    assertThat(Styled.of(terminal.coloured()).colour("import os")).isEqualTo(KEYWORD);
    terminal.type("\r").await("return of output").type("\r").await("$ ls").await("exit=0");
    assertThat(terminal.screen()).containsOnlyOnce("import os");
  }

  @Test
  void execColoursLiveAndCanBeSuspended() {
    box.write("log", TRANSCRIPT);
    box.script("program", "head -2 log; read -r word; tail -2 log; echo \"got $word\"; exit 7");
    Tmux terminal =
        box.terminal(List.of("env", "PS1=shell> ", "bash", "--norc", "-i")).await("shell>");

    terminal.type(Tools.LAUNCHER + " exec -- ./program\r").await("import os");
    Await.until(
        () -> assertThat(Styled.of(terminal.coloured()).colour("import os")).isEqualTo(KEYWORD));
    terminal
        .keys("C-z")
        .await("Stopped")
        .type("echo $((6 * 7)); fg; echo \"status $?\"\r")
        .await("42");
    Await.until(
        () ->
            assertThat(
                    Outcome.of(
                            List.of("sh", "-c", "stty -a <" + terminal.format("#{pane_tty}")),
                            box.places(),
                            "")
                        .out())
                .contains("-isig"));
    terminal.type("more\r").await("got more").await("status 7");

    assertThat(Styled.of(terminal.coloured()).at("return")).isEqualTo(Style.PLAIN);
  }
}
