package dev.pisup.features.undo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.ansi.text.Visible;
import dev.pisup.features.undo.Journal.Step;
import dev.pisup.features.undo.Trees.Change;
import dev.pisup.features.undo.Trees.Entry;
import dev.pisup.supervisor.ui.Paragraph;
import dev.pisup.supervisor.view.CodeView;
import dev.pisup.supervisor.view.DiffView;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The body of {@code /diff}. */
record DiffPage(Trees trees, CodeView code) {
  /** Past any of these, the remaining files are only named. */
  private static final int MAX_ROWS = 20_000;

  private static final Duration MAX_TIME = Duration.ofSeconds(3);

  /** Colouring takes most of the time, and few read further than this. */
  private static final int MAX_COLOURED_ROWS = 2000;

  /** A larger file is named but not compared. */
  private static final int MAX_FILE_BYTES = 1024 * 1024;

  private static final int MAX_FILE_LINES = 50_000;

  private static final Style DIM = Style.PLAIN.with(Style.DIM);

  /** Each file from before the first of the steps that changed it to after the last. */
  List<Paragraph> of(String heading, List<Step> steps) throws IOException, InterruptedException {
    Map<String, Change> changes = new TreeMap<>();
    for (Step step : steps)
      for (Change change : trees.compare(step.before(), step.after()).changes())
        changes.merge(
            change.path(),
            change,
            (first, next) -> new Change(first.path(), first.from(), next.to()));
    changes.values().removeIf(change -> change.from().equals(change.to()));

    List<Paragraph> body = new ArrayList<>();
    body.add(
        Paragraph.prose(UndoWording.files(changes.size()) + " changed by " + heading, Style.PLAIN));
    List<String> unshown = new ArrayList<>();
    long start = System.nanoTime();
    List<Change> listed = List.copyOf(changes.values());
    Blobs blobs = trees.contents(listed, MAX_FILE_BYTES);
    for (int at = 0; at < listed.size(); at++) {
      Change change = listed.get(at);
      if (body.size() > MAX_ROWS || System.nanoTime() - start > MAX_TIME.toNanos()) {
        unshown.add(change.path() + remark(change));
        continue;
      }
      body.add(Paragraph.BLANK);
      blobs.advanceTo(at);
      body.addAll(of(change, blobs, body.size() < MAX_COLOURED_ROWS ? code : new CodeView()));
    }
    UndoWording.section(body, "Also changed", Colour.CYAN, unshown);
    UndoWording.section(
        body,
        "Not covered",
        Colour.MAGENTA,
        steps.stream().flatMap(step -> step.beyond().stream()).distinct().toList());
    UndoWording.apart(body, steps);
    return body;
  }

  /** One file, under its name. */
  List<Paragraph> of(Change change) throws IOException, InterruptedException {
    Blobs blobs = trees.contents(List.of(change), MAX_FILE_BYTES);
    blobs.advanceTo(0);
    return of(change, blobs, code);
  }

  private static List<Paragraph> of(Change change, Blobs blobs, CodeView code) {
    List<Paragraph> body = new ArrayList<>();
    body.add(
        Paragraph.prose(
            Line.of(Visible.line(change.path()), Style.PLAIN.with(Style.BOLD))
                .plus(remark(change), DIM)));
    body.addAll(rows(change, blobs, code));
    return body;
  }

  private static List<Paragraph> rows(Change change, Blobs blobs, CodeView code) {
    if (change.from().id().equals(change.to().id())) return List.of();
    Optional<byte[]> from = blobs.content(change.from());
    Optional<byte[]> to = blobs.content(change.to());
    // Read as UTF-8, all bytes that are none would look alike.
    Charset charset =
        Stream.concat(from.stream(), to.stream()).allMatch(DiffPage::isUtf8)
            ? UTF_8
            : StandardCharsets.ISO_8859_1;
    Optional<String> oldText = from.flatMap(content -> text(content, charset));
    Optional<String> newText = to.flatMap(content -> text(content, charset));
    if (oldText.isEmpty() || newText.isEmpty())
      return List.of(
          Paragraph.prose(
              "Binary or long: "
                  + blobs.size(change.from())
                  + " bytes before, "
                  + blobs.size(change.to())
                  + " after.",
              DIM));
    return DiffView.of(code, Path.of(change.path()), oldText.get(), newText.get());
  }

  private static boolean isUtf8(byte[] content) {
    return Arrays.equals(content, new String(content, UTF_8).getBytes(UTF_8));
  }

  private static Optional<String> text(byte[] content, Charset charset) {
    return Optional.of(new String(content, charset))
        .filter(text -> text.indexOf('\0') < 0 && text.lines().count() <= MAX_FILE_LINES);
  }

  private static String remark(Change change) {
    Entry from = change.from();
    Entry to = change.to();
    if (!to.exists()) return " (deleted)";
    if (!from.exists()) return to.isLink() ? " (new symlink)" : " (new)";
    if (from.isLink() != to.isLink())
      return to.isLink() ? " (now a symlink)" : " (no longer a symlink)";
    if (from.isExecutable() != to.isExecutable())
      return to.isExecutable() ? " (now executable)" : " (no longer executable)";
    return to.isLink() ? " (symlink)" : "";
  }
}
