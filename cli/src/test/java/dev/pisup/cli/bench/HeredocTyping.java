package dev.pisup.cli.bench;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Styled;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How long a key takes to show while a heredoc of 5,000 lines streams, in bare pi and under pisup.
 */
public final class HeredocTyping {
  private static final int LINES = 5000;
  private static final int KEYS = 50;
  private static final String COMMAND =
      "cat > long.py <<'EOF'\n"
          + IntStream.range(0, LINES).mapToObj("assert v%04d\n"::formatted).collect(joining())
          + "EOF";

  private HeredocTyping() {}

  public static void main(String[] arguments) throws IOException {
    for (Pi pi : List.of(Pi.FULLSCREEN, Pi.REGULAR)) {
      measure(pi, "bare", List.of("pi"));
      measure(pi, "pisup", List.of(Tools.LAUNCHER.toString(), "--yolo", "full"));
    }
  }

  /** Each key is pressed as the next fiftieth of the heredoc is let through. */
  private static void measure(Pi pi, String name, List<String> program) throws IOException {
    Semaphore pieces = new Semaphore(0);
    int perKey = bash(COMMAND).arguments().toString().length() / 16 / KEYS;
    try (Sandbox box = new Sandbox().sized(100, 40)) {
      box.model.add(call(bash(COMMAND)).paced(pieces::acquireUninterruptibly), say("finished"));
      Tmux terminal = box.start(program, pi).submit("go");
      box.awaitRequest(1);
      long[] millis = new long[KEYS];
      for (int key = 0; key < KEYS; key++) {
        pieces.release(perKey);
        long start = System.nanoTime();
        terminal.type("z");
        while (!terminal.screen().contains("z".repeat(key + 1))) Thread.onSpinWait();
        millis[key] = (System.nanoTime() - start) / 1_000_000;
      }
      if (!name.equals("bare"))
        Await.until(() -> assertThat(plainRows(terminal.coloured())).isZero());
      long plain = plainRows(terminal.colouredHistory());
      pieces.release(LINES);
      Arrays.sort(millis);
      System.out.printf(
          "%-10s %-5s median %4d ms, worst %4d ms%s%n",
          pi,
          name,
          millis[KEYS / 2],
          millis[KEYS - 1],
          name.equals("bare") ? "" : "; " + plain + " rows scrolled away plain");
    }
  }

  private static long plainRows(String capture) {
    Styled shown = Styled.of(capture);
    return Pattern.compile("assert v\\d")
        .matcher(shown.text())
        .results()
        .filter(row -> shown.styles().get(row.start()).equals(shown.styles().get(row.end() - 1)))
        .count();
  }
}
