package dev.pisup.cli.bench;

import dev.pisup.cli.archive.StandInPi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Whether time and memory stay level over 10,000 calls and 100 MB of output. It has a stand-in for
 * pi, whose own time grows with the conversation.
 */
public final class LongSession {
  private static final int STAGES = 10;
  private static final int CALLS_A_STAGE = 1000;
  private static final int CALLS_A_PROMPT = 50;
  private static final String OUTPUT =
      ("\033[2K\033[38;2;1;2;3m" + "output ".repeat(11) + "\033[0m\r\n").repeat(100);

  private final Sandbox box;
  private final StandInPi pi;
  private long bytes;

  private LongSession(Sandbox box, StandInPi pi) {
    this.box = box;
    this.pi = pi;
  }

  public static void main(String[] unused) throws Exception {
    try (Sandbox box = new Sandbox();
        StandInPi pi = new StandInPi(Tools.LAUNCHER.toString(), box.places())) {
      pi.request("command", Map.of("name", "yolo", "args", "writes"));
      LongSession session = new LongSession(box, pi);
      for (int stage = 0; stage < STAGES; stage++) session.stage(stage * CALLS_A_STAGE);
    }
  }

  private void stage(int first) throws IOException, InterruptedException {
    long began = System.nanoTime();
    long[] nanos = new long[CALLS_A_STAGE];
    for (int index = 0; index < CALLS_A_STAGE; index++) {
      int number = first + index;
      if (number % CALLS_A_PROMPT == 0) nextPrompt();
      nanos[index] = number % 20 == 0 ? write(number) : bash(number);
    }
    Arrays.sort(nanos);
    System.out.printf(
        "%6d calls, %3d MB: %4.1f s for this thousand, median %.2f ms a call, %.0f MB resident%n",
        first + CALLS_A_STAGE,
        bytes / 1_000_000,
        (System.nanoTime() - began) / 1e9,
        nanos[CALLS_A_STAGE / 2] / 1e6,
        Proc.residentMegabytes(ProcessHandle.of(pi.terminal().child().pid()).orElseThrow()));
  }

  private void nextPrompt() throws IOException {
    pi.request("runEnded", Map.of("aborted", false));
    pi.request("prompt", Map.of("text", "go on", "fromUser", true));
    pi.tell("runStarted", Map.of());
  }

  private long write(int number) throws IOException, InterruptedException {
    String path = "file" + number % 300 + ".txt";
    String content = ("line " + number + "\n").repeat(50);
    draw("write " + path, number);
    return call(
        pi.call("write", Map.of("path", path, "content", content)), () -> box.write(path, content));
  }

  /** Every tenth has a heredoc to colour. */
  private long bash(int number) throws IOException, InterruptedException {
    String command =
        number % 10 == 1
            ? "cat <<'PY'\n" + ("print('call', " + number + ")\n").repeat(20) + "PY"
            : "grep -rn 'name " + number + "' src | head -20";
    pi.request("bashBegun", Map.of("id", "bash" + number, "text", command, "complete", true));
    draw("$ " + command, number);
    return call(pi.call("bash", Map.of("command", command)), () -> {});
  }

  /** Returns how long pisup took over it. */
  private long call(Map<String, ?> call, Runnable effect) throws IOException {
    long began = System.nanoTime();
    if (!pi.request("toolCall", call).path("allowed").asBoolean())
      throw new IOException("not allowed: " + call);
    long deciding = System.nanoTime() - began;
    effect.run();
    began = System.nanoTime();
    pi.request("toolResult", Map.of("call", call, "output", "line\n".repeat(200), "failed", false));
    long took = deciding + System.nanoTime() - began;
    pi.request("beforeRequest", Map.of());
    pi.tell(
        "replied",
        Map.of(
            "role",
            "assistant",
            "stopReason",
            "toolUse",
            "content",
            List.of(Map.of("type", "text", "text", "Next."))));
    return took;
  }

  private void draw(String title, int number) throws IOException, InterruptedException {
    String frame =
        "\033[?2026h"
            + OUTPUT
            + "\033[1m"
            + title.replace("\n", "\r\n")
            + "\033[0m\r\nmark "
            + number
            + "\r\n\033[?2026l";
    bytes += frame.length();
    pi.terminal().type(frame);
    pi.terminal().await("mark " + number + "\n");
  }
}
