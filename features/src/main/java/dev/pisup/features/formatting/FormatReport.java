package dev.pisup.features.formatting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.config.Places;
import dev.pisup.features.formatting.Autoformat.Output.Streams;
import dev.pisup.features.toolchain.Contents;
import dev.pisup.features.toolchain.Plural;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The words for one flush: for the footer, the user and the model.
 *
 * @param committed the files that were left because they are committed, with their formatters
 */
record FormatReport(List<Run> runs, Map<Path, String> committed, Setup setup, Places places) {
  private static final int MAX_PATHS_FOR_MODEL = 10;
  private static final String TAG = "[autoformat] ";
  private static final int MAX_PATHS_WITHOUT_UI = 3;

  /** Past either, the model is asked to read the files again. */
  private static final int MAX_DIFF_LINES = 60;

  private static final int MAX_DIFF_CHARS = 4000;

  static Line running(String label, int files) {
    return Line.of("… ", Style.of(Colour.YELLOW))
        .plus(
            "autoformat: " + Plural.of(files, "file") + " (" + label + ")",
            Style.PLAIN.with(Style.DIM));
  }

  /** Nothing when no formatter ran, so that the footer stays as it was. */
  Optional<Line> footer() {
    List<Run> counted = runs.stream().filter(Run::counts).toList();
    if (counted.isEmpty()) return Optional.empty();
    String labels = counted.stream().map(Run::label).distinct().collect(joining(", ", " (", ")"));
    int failed = failures().size();
    int ok = counted.size() - failed;
    if (failed > 0)
      return Optional.of(
          Line.of(
              "✗ autoformat: "
                  + Plural.of(failed, "batch")
                  + " failed"
                  + labels
                  + (ok > 0 ? " — " + ok + " ok" : ""),
              Style.of(Colour.RED)));
    if (setup.settings().hideSummaries()) return Optional.of(Line.EMPTY);
    return Optional.of(
        Line.of("✓ ", Style.of(Colour.GREEN))
            .plus(
                "autoformat: " + Plural.of(formatted().size(), "file") + labels,
                Style.PLAIN.with(Style.DIM)));
  }

  boolean hasFailures() {
    return !failures().isEmpty();
  }

  /** The lines of the one notice. */
  List<String> forUser(boolean interactive) {
    boolean summaries = interactive && !setup.settings().hideSummaries();
    List<String> lines = new ArrayList<>();
    List<Run> failedChains =
        failures().stream().filter(run -> run.source() == Run.Source.CHAIN).toList();
    if (!failedChains.isEmpty())
      lines.add("Formatter failures in " + Plural.of(failedChains.size(), "batch") + ":");
    for (Run run : failedChains) {
      lines.add(run.label() + " (exit " + run.exitCode() + "): " + paths(run));
      lines.addAll(
          excerpts().below(run, setup.autoformat().output().onFailure().orElse(Streams.NONE)));
    }
    for (Run run : runs) {
      if (run.source() == Run.Source.CHAIN) continue;
      Optional<String> message = Excerpts.message(run);
      if (run.failed() && !summaries)
        lines.add(
            run.label()
                + " failed ("
                + run.exitCode()
                + ")"
                + message.map(text -> ": " + text).orElse(""));
      else if (run.failed())
        lines.add(
            "✘ "
                + run.label()
                + ": "
                + paths(run)
                + message.map(text -> ": " + text).orElse(" (exit " + run.exitCode() + ")"));
      else if (run.succeeded() && summaries && run.source() == Run.Source.FORMATTER_FILE)
        run.files().forEach(file -> lines.add("✔︎ " + run.label() + ": " + places.display(file)));
    }
    List<Path> formatted = formatted();
    if (!interactive && lines.isEmpty() && !formatted.isEmpty())
      lines.add(
          "Autoformatted "
              + Plural.of(formatted.size(), "file")
              + (formatted.size() > MAX_PATHS_WITHOUT_UI
                  ? "."
                  : ": " + paths(formatted, MAX_PATHS_WITHOUT_UI)));
    if (!interactive && !lines.isEmpty()) lines.set(0, TAG + lines.get(0));
    return lines;
  }

  /** Nothing unless a file changed or a formatter failed. */
  Optional<String> forModel(Contents contents) {
    List<String> lines = new ArrayList<>();
    List<Path> changed = contents.changed();
    if (!changed.isEmpty()) {
      lines.add(
          "Formatted "
              + Plural.of(changed.size(), "file")
              + ": "
              + paths(changed, MAX_PATHS_FOR_MODEL));
      lines.addAll(
          diffs(changed, contents)
              .orElse(List.of("Their text has changed: read a file again before you edit it.")));
    }
    if (!committed.isEmpty())
      lines.add(
          "Committed without formatting, and left so to keep the tree clean: "
              + paths(List.copyOf(committed.keySet()), MAX_PATHS_FOR_MODEL)
              + ". To mend that, run "
              + committed.values().stream().distinct().collect(joining(" and "))
              + " and commit the result.");
    if (hasFailures()) lines.add("Failures:");
    for (Run run : failures()) {
      lines.add(run.label() + " (exit " + run.exitCode() + ") on " + paths(run) + ":");
      lines.addAll(excerpts().below(run, Streams.BOTH));
    }
    return lines.isEmpty() ? Optional.empty() : Optional.of(TAG + String.join("\n", lines));
  }

  private Optional<List<String>> diffs(List<Path> changed, Contents contents) {
    List<String> lines = new ArrayList<>();
    for (Path file : changed) {
      Optional<List<String>> hunks =
          contents.diff(file, MAX_DIFF_LINES).filter(found -> !found.isEmpty());
      if (hunks.isEmpty()) return Optional.empty();
      lines.add("--- " + places.display(file));
      lines.addAll(hunks.get());
      if (lines.size() > MAX_DIFF_LINES
          || lines.stream().mapToInt(String::length).sum() > MAX_DIFF_CHARS)
        return Optional.empty();
    }
    return Optional.of(lines);
  }

  private Excerpts excerpts() {
    Autoformat.Output output = setup.autoformat().output();
    return new Excerpts(output.maxBytes().orElse(4096), output.maxLines().orElse(40));
  }

  private List<Run> failures() {
    return runs.stream().filter(Run::failed).toList();
  }

  private List<Path> formatted() {
    return runs.stream()
        .filter(Run::succeeded)
        .flatMap(run -> run.files().stream())
        .distinct()
        .toList();
  }

  private String paths(Run run) {
    return paths(run.files(), MAX_PATHS_FOR_MODEL);
  }

  private String paths(List<Path> files, int limit) {
    return files.stream().limit(limit).map(places::display).collect(joining(", "))
        + (files.size() > limit ? ", … and " + (files.size() - limit) + " more" : "");
  }

  /** Cuts a failed formatter's output down to what is worth showing. */
  record Excerpts(int maxBytes, int maxLines) {
    private static final int MAX_MESSAGE_CHARS = 140;
    private static final Pattern TELLING =
        Pattern.compile("(?i)\\b(error|failed|invalid|unexpected|expected|syntax)\\b");
    private static final Pattern ERROR_PREFIX = Pattern.compile("(?i)^(\\[error]|error:)\\s*");

    /** The one line that says most. */
    static Optional<String> message(Run run) {
      if (!run.cause().isEmpty()) return Optional.of(run.cause());
      List<String> lines =
          Stream.of(run.stderr(), run.stdout())
              .flatMap(String::lines)
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .toList();
      return lines.stream()
          .filter(TELLING.asPredicate())
          .findFirst()
          .or(() -> lines.stream().findFirst())
          .map(line -> ERROR_PREFIX.matcher(line).replaceFirst(""))
          .map(
              line ->
                  line.codePointCount(0, line.length()) <= MAX_MESSAGE_CHARS
                      ? line
                      : line.substring(0, line.offsetByCodePoints(0, MAX_MESSAGE_CHARS - 1)) + "…");
    }

    /** The indented lines under a failure's heading. */
    List<String> below(Run run, Streams streams) {
      List<String> lines = new ArrayList<>();
      if (!run.cause().isEmpty()) lines.add("  " + run.cause());
      if (streams != Streams.NONE) lines.addAll(block("stderr", run.stderr()));
      if (streams == Streams.BOTH) lines.addAll(block("stdout", run.stdout()));
      return lines;
    }

    private List<String> block(String name, String output) {
      if (output.isBlank()) return List.of();
      byte[] bytes = output.getBytes(UTF_8);
      int from = Math.max(0, bytes.length - maxBytes);
      while (from < bytes.length && (bytes[from] & 0xc0) == 0x80) from++;
      List<String> tail = new String(bytes, from, bytes.length - from, UTF_8).lines().toList();
      int skipped = Math.max(0, tail.size() - maxLines);
      List<String> lines = new ArrayList<>(List.of("  " + name + ":"));
      if (from > 0) lines.add("    ... (truncated, " + from + " earlier bytes)");
      if (skipped > 0) lines.add("    ... (truncated, " + skipped + " earlier lines)");
      tail.stream().skip(skipped).forEach(line -> lines.add("    " + line));
      return lines;
    }
  }
}
