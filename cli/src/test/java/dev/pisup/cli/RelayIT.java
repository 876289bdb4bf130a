package dev.pisup.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The relay in a real terminal, with a script standing in for pi. */
class RelayIT {
  @AutoClose private final Sandbox box = new Sandbox().sized(40, 10);

  private Path standIn(String body) {
    Path script = box.script("~/stand-in", "[[ $1 == --version ]] && exec echo 1.10.0\n" + body);
    box.set("PISUP_PI", script.toString());
    return script;
  }

  private Tmux supervise(String body) {
    standIn(body);
    return box.terminal(List.of(Tools.LAUNCHER.toString()));
  }

  private static String numbers(int last) {
    return IntStream.rangeClosed(1, last)
        .mapToObj(Integer::toString)
        .collect(joining("\n", "", "\n"));
  }

  /** https://github.com/majorcontext/moat/pull/349 */
  @Test
  void resetsLeaveOneFooterAndNoneInHistory() {
    Tmux terminal =
        supervise("stty size; read -r; printf '\\033[r\\033[!p\\033c'; seq 200; read -r")
            .await("9 40")
            .awaitFooter("nolo");

    terminal.keys("Enter").await("200").awaitFooter("nolo");

    assertThat(terminal.history()).contains(numbers(200)).containsOnlyOnce("nolo");
  }

  /** https://github.com/zellij-org/zellij/pull/4941 */
  @Test
  void everyLineReachesTheHistoryOnceDespiteErasing() {
    Tmux terminal =
        supervise("read -r; for line in {1..500}; do printf '%s\\n\\033[J' $line; done; read -r")
            .awaitFooter("nolo");

    terminal.keys("Enter").await("500").awaitFooter("nolo");

    Await.until(() -> assertThat(terminal.history()).isEqualTo("\n" + numbers(500) + "\nnolo\n"));
  }

  /** https://github.com/earendil-works/pi/issues/6893 */
  @Test
  void emojiAtTheRightEdgeLandWhereTheyDoWithoutPisup() {
    String rows =
        Stream.of("👩\u200d💻", "🇫🇷", "👍🏽", "漢字", "\t|", "❤\ufe0f")
            .map(end -> "x = '" + "-".repeat(33) + end)
            .collect(joining("\n"));
    Path script =
        standIn(
            "cat "
                + box.write("~/output", "$ python3 <<'EOF'\n" + rows + "\nEOF\n" + rows + "end")
                + "; read -r");
    Tmux supervised = box.terminal(List.of(Tools.LAUNCHER.toString())).awaitFooter("nolo");
    Tmux direct = box.sized(40, 9).terminal(List.of(script.toString()));

    Await.until(
        () ->
            assertThat(supervised.history())
                .contains("nd\n")
                .isEqualTo(direct.history() + "nolo\n"));
    assertThat(supervised.format("#{cursor_x},#{cursor_y}"))
        .isEqualTo(direct.format("#{cursor_x},#{cursor_y}"));
  }

  /** https://github.com/asciinema/asciinema/pull/556 */
  @Test
  void aHugePasteIntoASlowEchoingChildArrivesWhole() {
    String text =
        IntStream.range(0, 100_000)
            .mapToObj(line -> String.format("%09d ", line))
            .collect(joining());
    Path paste = box.write("~/paste", text);
    Tmux terminal =
        supervise(
                "stty raw -echo; printf '\\033[?2004hready'; head -c 1000012 | dd bs=64 2>/dev/null | tee got")
            .await("ready");

    terminal.paste(paste).await("exit=0");

    assertThat(box.project.resolve("got"))
        .hasBinaryContent(("\033[200~" + text + "\033[201~").getBytes(UTF_8));
  }

  /** https://github.com/earendil-works/pi/issues/3919 */
  @ParameterizedTest
  @CsvSource({
    "kill -KILL $$, 137",
    "kill -TERM $PPID, 143",
    "kill -HUP $PPID, 129",
    "kill -USR1 $PPID, 143",
    "kill -ALRM $PPID, 143",
    "kill -ABRT $PPID, 143"
  })
  void theTerminalIsGivenBackHoweverItEnds(String ending, int status) throws IOException {
    standIn(
        "printf '\\033[>7u\\033[?1049h\\033[>7u\\033[>1u\\033[>4;2m\\033[?1003h\\033[?2004h\\033[?25l\\033[?7l\\033[2;5r\\033=on'; read -r\n"
            + "printf '\\033[?2026h\\033]0;half a frame'; "
            + ending
            + "; exec sleep 300");
    String flags =
        "#{alternate_on} #{cursor_flag} #{wrap_flag} #{mouse_any_flag} #{keypad_flag} #{scroll_region_upper} #{scroll_region_lower}";
    Tmux terminal =
        box.terminal(
                List.of(
                    "sh",
                    "-c",
                    "stty -g > before; \"$0\"; status=$?; stty -g > after; exit $status",
                    Tools.LAUNCHER.toString()))
            .await("on");
    terminal.tmux("pipe-pane", "cat > " + box.home.resolve("bytes"));

    terminal.keys("Enter").await("exit=" + status);

    assertThat(terminal.format(flags)).isEqualTo("0 1 1 0 0 0 9");
    assertThat(box.project.resolve("after"))
        .hasContent(Files.readString(box.project.resolve("before")));
    Await.until(
        () ->
            assertThat(box.home.resolve("bytes"))
                .content(UTF_8)
                .contains(
                    "\033[<u\033[<u\033[?1049l\033[<u",
                    "\033[?2004l",
                    "\033[>4;0m",
                    "\033[?2026l"));
  }

  /** https://github.com/openjdk/jdk/pull/10379 */
  @Test
  void theChildGetsNoBlockedSignalAndItsArgumentsWholeUnderThePosixLocale() {
    box.set("LC_ALL", "C");
    standIn(
        "echo \"$3 $LC_ALL ${PISUP_LC_ALL-unset}\"; exec perl -MPOSIX -e 'sigprocmask(SIG_BLOCK, undef, $m = POSIX::SigSet->new); print \"quit=\", $m->ismember(SIGQUIT), \"\\n\"'");
    Path start = box.script("~/start", "exec " + Tools.LAUNCHER + " 'héllo 漢'");

    assertThat(box.terminal(List.of(start.toString())).await("exit=0").screen())
        .contains("héllo 漢 C unset\nquit=0");
    assertThat(Outcome.of(List.of(start.toString()), box.places(), "").out())
        .isEqualTo("héllo 漢 C unset\nquit=0\n");
  }
}
