package dev.pisup.cli.bench;

import static dev.pisup.cli.bench.Contender.BARE;
import static dev.pisup.cli.bench.Contender.PISUP;
import static dev.pisup.cli.bench.Contender.TMUX;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.demo.VirtualTerminal;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * pisup, bare pi and pi inside tmux, side by side and interleaved. Arguments name the parts to run;
 * none means all.
 */
public final class Speed {
  private static final int ROUNDS = Integer.getInteger("rounds", 9);
  private static final int KEYS = 60;
  private static final Duration BETWEEN_KEYS = Duration.ofMillis(50);
  private static final int CALLS = 100;
  private static final int REPLAY_BYTES = 20_000_000;
  private static final Duration IDLE = Duration.ofSeconds(10);

  /** Keeps what is left of a start out of the figure that follows. */
  private static final Duration SETTLING = Duration.ofSeconds(1);

  /** Times each call from its start to its end, as pi sees them. */
  static final String PROBE =
      """
      import { appendFileSync } from 'node:fs';
      let start;
      export default (pi) => {
        pi.on('tool_execution_start', () => { start = performance.now(); });
        pi.on('tool_execution_end', () => appendFileSync('times', `${performance.now() - start}\\n`));
      };""";

  private final Sandbox box;

  private Speed(Sandbox box) {
    this.box = box;
  }

  public static void main(String[] parts) throws Exception {
    Predicate<String> wanted = part -> parts.length == 0 || List.of(parts).contains(part);
    try (Sandbox box = new Sandbox().with(Pi.FULLSCREEN)) {
      Speed speed = new Speed(box);
      if (wanted.test("start")) speed.start();
      if (wanted.test("calls")) speed.calls();
      if (wanted.test("session")) speed.session();
      if (wanted.test("echo")) speed.echo();
      if (wanted.test("throughput")) speed.throughput();
    }
  }

  private void realPi() {
    box.set("PISUP_PI", box.places().program("pi").orElseThrow().toString());
  }

  private void standIn(String body) {
    box.set(
        "PISUP_PI",
        box.script("~/stand-in", "[[ $1 == --version ]] && exec echo 1.10.0\n" + body).toString());
  }

  private void start() throws Exception {
    realPi();
    Samples frame = new Samples();
    Samples input = new Samples();
    for (int round = -1; round < ROUNDS; round++) {
      for (Contender contender : Contender.values()) {
        long began = System.nanoTime();
        try (VirtualTerminal terminal = contender.start(box, output -> {})) {
          terminal.await("scripted-1");
          if (round >= 0) frame.add(contender, millisSince(began));
          terminal.type("typed");
          terminal.await("typed");
          if (round >= 0) input.add(contender, millisSince(began));
        }
      }
    }
    frame.printAgainstBare("Start until pi's first frame, ms");
    input.printAgainstBare("Start until typed text shows, ms");
  }

  private void calls() throws Exception {
    Samples millis = new Samples();
    for (int round = 0; round < ROUNDS; round++) {
      for (Contender contender : List.of(BARE, PISUP)) {
        Path times = box.write("times", "");
        afterCalls(contender, output -> {}).close();
        Files.readAllLines(times).forEach(time -> millis.add(contender, Double.parseDouble(time)));
      }
    }
    millis.print(
        "A call that needs no dialog, ms",
        "pisup adds %.2f ms".formatted(millis.median(PISUP) - millis.median(BARE)));
  }

  private void session() throws Exception {
    AtomicLong output = new AtomicLong();
    try (VirtualTerminal terminal = afterCalls(PISUP, bytes -> output.addAndGet(bytes.length))) {
      idleAndMemory(terminal, output);
    }
  }

  private VirtualTerminal afterCalls(Contender contender, Consumer<byte[]> tap) throws Exception {
    realPi();
    box.write("notes.txt", "text\n");
    box.model.add(Reply.call(Reply.Call.bash("cat <<'PY'\ndef main():\n    print(1)\nPY")));
    for (int call = 0; call < CALLS; call++)
      box.model.add(Reply.call(Reply.Call.of("read", Map.of("path", "notes.txt"))));
    box.model.add(Reply.say("finished"));
    VirtualTerminal terminal =
        contender.start(box, tap, "-e", box.write("~/probe.ts", PROBE).toString(), "go");
    terminal.await("finished");
    return terminal;
  }

  private static void idleAndMemory(VirtualTerminal terminal, AtomicLong output) throws Exception {
    ProcessHandle pisup = ProcessHandle.of(terminal.child().pid()).orElseThrow();
    double own = Proc.residentMegabytes(pisup);
    double pis =
        Proc.residentMegabytes(
            pisup
                .children()
                .filter(child -> !child.info().command().orElse("").endsWith("git"))
                .findFirst()
                .orElseThrow());
    System.out.printf(
        "%-44s pisup %.0f, pi %.0f: %.2fx%n",
        "Resident memory after that session, MB", own, pis, own / pis);
    TimeUnit.SECONDS.sleep(2);
    long bytes = output.get();
    Map<String, Long> before = Proc.wakeUps(pisup);
    TimeUnit.SECONDS.sleep(IDLE.toSeconds());
    Map<String, Long> woken = new TreeMap<>(Proc.wakeUps(pisup));
    woken.replaceAll((thread, count) -> count - before.getOrDefault(thread, 0L));
    woken.values().removeIf(count -> count <= 0);
    System.out.printf(
        "%-44s %d bytes of output; wake-ups by thread: %s%n",
        "Idle for " + IDLE.toSeconds() + " s", output.get() - bytes, woken);
  }

  /** Types into the real pi from half a second after its start, until each key is drawn. */
  private void echo() throws Exception {
    realPi();
    Samples millis = new Samples();
    BlockingQueue<Long> echoes = new LinkedBlockingQueue<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Contender contender : Contender.values()) {
        try (VirtualTerminal terminal =
            contender.start(
                box,
                output -> {
                  if (new String(output, ISO_8859_1).contains("#")) echoes.add(System.nanoTime());
                })) {
          terminal.await("scripted-1");
          TimeUnit.MILLISECONDS.sleep(SETTLING.toMillis() / 2);
          for (int key = 0; key < KEYS; key++) {
            TimeUnit.MILLISECONDS.sleep(BETWEEN_KEYS.toMillis());
            echoes.clear();
            long pressed = System.nanoTime();
            terminal.type("#");
            millis.add(contender, (echoes.take() - pressed) / 1e6);
          }
        }
      }
    }
    millis.print(
        "A key in the first seconds, ms",
        "pisup adds %.2f ms, tmux %.2f"
            .formatted(
                millis.median(PISUP) - millis.median(BARE),
                millis.median(TMUX) - millis.median(BARE)));
  }

  private void throughput() throws Exception {
    Path recording = record();
    standIn(
        "stty -echo -onlcr; printf ready; read -r; cat "
            + recording
            + "; printf '\\033[2J\\033[Hthe-end'; read -r");
    Samples rate = new Samples();
    for (int round = 0; round < ROUNDS / 2 + 1; round++) {
      for (Contender contender : Contender.values()) {
        try (Drain terminal = contender.drain(box)) {
          terminal.await("ready");
          TimeUnit.MILLISECONDS.sleep(SETTLING.toMillis());
          long began = System.nanoTime();
          terminal.type("\r");
          terminal.await("the-end");
          rate.add(contender, Files.size(recording) / 1e3 / millisSince(began));
        }
      }
    }
    rate.print(
        "Throughput on recorded pi output, MB/s",
        "%.2fx tmux".formatted(rate.median(PISUP) / rate.median(TMUX)));
  }

  /** What bare pi draws for prose and a heredoc as they stream, repeated. */
  private Path record() throws Exception {
    realPi();
    String lines =
        IntStream.range(0, 200)
            .mapToObj(line -> "print('line', " + line + ")  # a comment\n")
            .collect(joining());
    String prose =
        IntStream.range(0, 100)
            .mapToObj(line -> "- item " + line + " with **bold** and `code`\n")
            .collect(joining());
    box.model.add(
        Reply.say(prose, Reply.Call.bash("cat <<'PY'\n" + lines + "PY"))
            .paced(() -> LockSupport.parkNanos(5_000_000)),
        Reply.say("finished"));
    ByteArrayOutputStream drawn = new ByteArrayOutputStream();
    try (VirtualTerminal terminal = BARE.start(box, drawn::writeBytes)) {
      terminal.await("scripted-1");
      terminal.type("go");
      terminal.await("go");
      drawn.reset();
      terminal.type("\r");
      terminal.await("finished");
      String frames =
          drawn.toString(ISO_8859_1).replaceFirst("(?s)\033\\[\\?2026h(?!.*\033\\[\\?2026l).*", "");
      return Files.writeString(
          box.home.resolve("recording"), frames.repeat(REPLAY_BYTES / frames.length()), ISO_8859_1);
    }
  }

  private static double millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }

  private static final class Samples {
    private final Map<Contender, List<Double>> values = new EnumMap<>(Contender.class);

    void add(Contender contender, double value) {
      values.computeIfAbsent(contender, none -> new ArrayList<>()).add(value);
    }

    double median(Contender contender) {
      return values.get(contender).stream().sorted().toList().get(values.get(contender).size() / 2);
    }

    void printAgainstBare(String what) {
      print(what, "%.2fx bare pi".formatted(median(PISUP) / median(BARE)));
    }

    void print(String what, String ratio) {
      String medians =
          values.keySet().stream()
              .map(
                  contender ->
                      "%s %.2f"
                          .formatted(contender.name().toLowerCase(Locale.ROOT), median(contender)))
              .collect(joining(", "));
      System.out.printf("%-44s %s: %s%n", what, medians, ratio);
    }
  }
}
