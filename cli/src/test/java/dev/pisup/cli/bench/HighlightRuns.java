package dev.pisup.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How long {@code pisup highlight} takes on 1 MB, from the launcher's start to its exit. The
 * heredocs are the source files under the folders given, or else under {@code /usr}.
 */
public final class HighlightRuns {
  private static final List<String> EXTENSIONS =
      List.of("py", "js", "ts", "json", "sh", "yaml", "md");
  private static final int CHARS = 1_000_000;
  private static final int MAX_FILE_BYTES = 60_000;
  private static final int SHORT_LINES = 25;
  private static final int RUNS = 5;

  private record Sample(String extension, String text) {
    String command() {
      return "$ cat > file." + extension + " <<'END_OF_FILE'\n" + text + "\nEND_OF_FILE\nwritten\n";
    }

    Sample shortened() {
      return new Sample(extension, text.lines().limit(SHORT_LINES).collect(joining("\n")));
    }
  }

  private HighlightRuns() {}

  public static void main(String[] arguments) throws IOException {
    List<Sample> all = samples(arguments.length == 0 ? List.of("/usr") : List.of(arguments));
    Function<String, Stream<Sample>> of =
        extension -> all.stream().filter(sample -> sample.extension().equals(extension));
    try (Sandbox box = new Sandbox().set("COLORTERM", "truecolor")) {
      for (String extension : EXTENSIONS)
        measure(box, extension + " files", megabyte(of.apply(extension).map(Sample::command)));
      measure(
          box,
          "short, all languages",
          megabyte(all.stream().map(sample -> sample.shortened().command())));
      measure(
          box,
          "one of Python",
          new Sample("py", megabyte(of.apply("py").map(Sample::text))).command());
      measure(box, "5,000 tiny ones", HeredocAnalyzer.transcript(CHARS));
    }
  }

  private static List<Sample> samples(List<String> folders) throws IOException {
    Set<Sample> found = new LinkedHashSet<>();
    for (String folder : folders) {
      try (Stream<Path> files =
          Files.find(
              Path.of(folder),
              Integer.MAX_VALUE,
              (file, about) -> about.isRegularFile() && about.size() < MAX_FILE_BYTES)) {
        for (Path file : files.sorted().toList()) {
          String extension = file.toString().substring(file.toString().lastIndexOf('.') + 1);
          if (EXTENSIONS.contains(extension))
            found.add(new Sample(extension, new String(Files.readAllBytes(file), UTF_8)));
        }
      }
    }
    List<Sample> all = new ArrayList<>(found);
    Collections.shuffle(all, new Random(1));
    return all;
  }

  private static String megabyte(Stream<String> pieces) {
    StringBuilder text = new StringBuilder();
    for (Iterator<String> next = pieces.iterator(); next.hasNext() && text.length() < CHARS; )
      text.append(next.next());
    return text.toString();
  }

  private static void measure(Sandbox box, String name, String transcript) {
    box.write("transcript", transcript);
    List<String> command =
        List.of("sh", "-c", "\"$0\" highlight transcript > coloured", Tools.LAUNCHER.toString());
    double[] seconds = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      long began = System.nanoTime();
      Outcome outcome = Outcome.of(command, box.places(), "");
      seconds[run] = (System.nanoTime() - began) / 1e9;
      if (outcome.status() != 0) throw new IllegalStateException(outcome.err());
    }
    Arrays.sort(seconds);
    System.out.printf(
        Locale.ROOT,
        "%-22s %.2f MB  median %.2f s  (%.2f to %.2f)%n",
        name,
        transcript.length() / 1e6,
        seconds[RUNS / 2],
        seconds[0],
        seconds[RUNS - 1]);
  }
}
