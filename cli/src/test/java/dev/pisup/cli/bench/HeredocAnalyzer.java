package dev.pisup.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import dev.pisup.ansi.code.Palette;
import dev.pisup.ansi.heredoc.Analysis;
import dev.pisup.ansi.heredoc.TranscriptColours;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.util.List;

/**
 * CPU time and allocation of {@code analyze} and {@code highlight} on transcripts of 1 MB and 10
 * MB.
 */
public final class HeredocAnalyzer {
  /** The number makes each command's lines new, so that the cache of lines does little. */
  private static final String COMMAND =
      """
      $ cd src && python3 - <<'EOF'
      import json  # step @
      def total_@(path):
          return sum(row["size"] for row in json.load(open(path))) + @
      print(f"größe: {total_@('a.json')}")
      EOF
      \033[32mgröße: @\033[0m
      $ cat > item@.ts <<'EOF'
      export interface Item@ { size: number }
      export const large@ = (item: Item@) => item.size > @;
      EOF
      $ grep -rn "cout <<" .
      a.cc:@: std::cout << "it's done" << std::endl;
      """;

  private interface Work {
    void on(String transcript) throws IOException;
  }

  private HeredocAnalyzer() {}

  public static void main(String[] arguments) throws IOException {
    measure(
        "analyze",
        transcript -> Analysis.ofTranscript(transcript).writeJson(Writer.nullWriter(), true));
    measure(
        "highlight",
        transcript ->
            new TranscriptColours(Palette.builtIn(false, Palette.Depth.TRUE)).whole(transcript));
  }

  private static void measure(String name, Work work) throws IOException {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    work.on(transcript(200_000));
    for (int megabytes : List.of(1, 10)) {
      String transcript = transcript(megabytes * 1_000_000);
      long nanos = thread.getCurrentThreadCpuTime();
      long bytes = thread.getCurrentThreadAllocatedBytes();
      work.on(transcript);
      System.out.printf(
          "%-9s %2d MB: %6.2f s of CPU, %5d MB allocated%n",
          name,
          megabytes,
          (thread.getCurrentThreadCpuTime() - nanos) / 1e9,
          (thread.getCurrentThreadAllocatedBytes() - bytes) / 1_000_000);
    }
  }

  static String transcript(int bytes) {
    StringBuilder text = new StringBuilder();
    for (int step = 0, size = 0; size < bytes; step++) {
      String command = COMMAND.replace("@", Integer.toString(step));
      text.append(command);
      size += command.getBytes(UTF_8).length;
    }
    return text.toString();
  }
}
