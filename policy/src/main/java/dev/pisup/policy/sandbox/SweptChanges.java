package dev.pisup.policy.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pisup.ansi.text.Style;
import dev.pisup.config.Places;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.ui.Choice;
import dev.pisup.supervisor.ui.Paragraph;
import dev.pisup.supervisor.ui.Question;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import dev.pisup.supervisor.view.DiffView;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Changes to guarded files that were put back, until the user has kept or dropped them. */
final class SweptChanges {
  private static final List<Choice> CHOICES =
      List.of(
          Choice.dismiss("Leave it out"),
          new Choice("Keep the change", Choice.Kind.CONSENT, Optional.empty()));

  /** A command may write on and on. Past this much, its files are only in their copies. */
  private static final int MAX_BATCH_BYTES = GuardedFiles.MAX_KEPT_BYTES;

  private static final String LOST = " could not be put back, because pisup had no copy of it.";

  /** What one question is about. */
  private record Batch(SortedMap<Path, GuardedFiles.Difference> changes, PutAside copies) {
    Batch(Path aside) {
      this(new TreeMap<>(), new PutAside(aside));
    }

    List<GuardedFiles.Difference> latest() throws IOException {
      List<GuardedFiles.Difference> all = new ArrayList<>();
      long room = MAX_BATCH_BYTES;
      for (GuardedFiles.Difference one : changes.values()) {
        GuardedFiles.Difference now = copies.latest(one, Math.max(0, room));
        room -= now.after().keptBytes();
        all.add(now);
      }
      return all;
    }

    void add(List<GuardedFiles.Difference> swept) throws IOException {
      swept.forEach(one -> changes.remove(one.path()));
      long room =
          MAX_BATCH_BYTES
              - changes.values().stream().mapToLong(one -> one.after().keptBytes()).sum();
      for (GuardedFiles.Difference one : swept) {
        boolean fits = one.after().keptBytes() <= room;
        changes.put(one.path(), fits ? one : one.becoming(GuardedFiles.State.TOO_LARGE));
        if (fits) room -= one.after().keptBytes();
      }
      copies.add(swept);
    }
  }

  private final Agent agent;
  private final Ui ui;
  private final CodeView code;
  private final Places places;
  private final Path asideFolder;
  private Batch waiting;

  /** Those that were settled while something inside could still write to their files. */
  private final Queue<PutAside> unfinished = new ConcurrentLinkedQueue<>();

  SweptChanges(Agent agent, Ui ui, CodeView code, Places places) {
    this.agent = agent;
    this.ui = ui;
    this.code = code;
    this.places = places;
    asideFolder = places.state().resolve("put-aside");
    waiting = new Batch(asideFolder);
  }

  synchronized void add(List<GuardedFiles.Difference> swept) throws IOException {
    waiting.add(swept);
  }

  boolean isUnfinished() {
    return !unfinished.isEmpty();
  }

  /**
   * Returns what the model is told, if there was anything.
   *
   * @param asks whether the user may be asked now
   */
  Optional<String> settle(SandboxSession session, boolean asks)
      throws IOException, InterruptedException {
    if (isEmpty()) return Optional.empty();
    boolean atRest = !session.sandbox.isBusy();
    if (atRest) finishEarlier();
    Batch batch = take();
    if (batch.changes.isEmpty()) return Optional.empty();
    List<GuardedFiles.Difference> swept = batch.latest();
    if (atRest) batch.copies.finish();
    else {
      batch.copies.update();
      unfinished.add(batch.copies);
    }
    String names =
        swept.stream()
            .filter(
                one ->
                    swept.stream().noneMatch(inner -> one.path().equals(inner.path().getParent())))
            .map(one -> places.display(one.path()))
            .limit(10)
            .collect(joining(", "));
    String where = places.display(asideFolder);
    if (asks
        && ui.isInteractive()
        && ui.ask(
                    Question.of(
                        "Keep this change from the sandbox?", body(swept, batch.copies), CHOICES))
                .index()
            == 1) {
      session.keep(swept);
      if (atRest
          && swept.stream()
              .noneMatch(
                  one ->
                      one.after().kind() == GuardedFiles.Kind.OTHER
                          || batch.copies.hasSeveral(one.path()))) batch.copies.delete();
      else
        agent.notice(
            Agent.Level.INFO,
            "What you saw is kept. Whatever else the command wrote or writes to "
                + names
                + " is in "
                + where
                + ".");
      return Optional.empty();
    }
    String lost =
        swept.stream()
            .filter(one -> !one.before().canBePutBack())
            .map(one -> " " + places.display(one.path()) + LOST)
            .limit(10)
            .collect(joining());
    agent.notice(
        Agent.Level.WARNING,
        "A command in the sandbox changed "
            + names
            + ". That was taken back; what it wrote is in "
            + where
            + "."
            + lost);
    return Optional.of(
        "The change to "
            + names
            + " was taken back, because these files decide what git, pi or an editor runs."
            + lost);
  }

  /**
   * Keeps them all without a question if each changed file passes the test, as after a switch of
   * branches.
   */
  synchronized void keepIf(SandboxSession session, Predicate<GuardedFiles.Difference> test)
      throws IOException {
    List<GuardedFiles.Difference> swept = waiting.latest();
    List<GuardedFiles.Difference> files =
        swept.stream()
            .filter(
                one ->
                    !Stream.of(one.before(), one.after())
                        .allMatch(
                            state ->
                                state.kind() == GuardedFiles.Kind.FOLDER
                                    || state.kind() == GuardedFiles.Kind.ABSENT))
            .toList();
    boolean hasInstalled =
        waiting.changes.keySet().stream()
            .anyMatch(
                path ->
                    path.endsWith(".pi/npm") || path.endsWith(".pi/git") || Walk.isManaged(path));
    if (files.isEmpty() || hasInstalled || !files.stream().allMatch(test)) return;
    session.keep(swept);
    take().copies.delete();
  }

  private void finishEarlier() throws IOException {
    for (PutAside copies = unfinished.poll(); copies != null; copies = unfinished.poll())
      copies.finish();
  }

  private synchronized boolean isEmpty() {
    return waiting.changes.isEmpty() && unfinished.isEmpty();
  }

  private synchronized Batch take() {
    Batch all = waiting;
    waiting = new Batch(asideFolder);
    return all;
  }

  private List<Paragraph> body(List<GuardedFiles.Difference> swept, PutAside copies) {
    List<Paragraph> rows = new ArrayList<>();
    rows.add(
        Paragraph.prose(
            "These files decide what git, pi or an editor runs. They changed while a command ran in the sandbox, and are back as they were.",
            Style.PLAIN));
    for (GuardedFiles.Difference one : swept) {
      GuardedFiles.State after = one.after();
      String what =
          switch (after.kind()) {
            case ABSENT -> " (removed)";
            case FOLDER -> "/";
            case LINK -> " (a link to " + after.content() + ")";
            case FILE ->
                after.mode().equals(one.before().mode())
                    ? ""
                    : " (" + PosixFilePermissions.toString(after.mode()) + ")";
            case OTHER -> " (no file that can be kept)";
          };
      rows.add(Paragraph.prose(places.display(one.path()) + what, Style.PLAIN.with(Style.BOLD)));
      if (!one.before().canBePutBack()) rows.add(Paragraph.prose("This one" + LOST, Style.PLAIN));
      if (copies.hasSeveral(one.path()))
        rows.add(
            Paragraph.prose(
                "It was written several times, and this is only the last.", Style.PLAIN));
      if (after.kind() == GuardedFiles.Kind.FILE)
        rows.addAll(DiffView.of(code, one.path(), text(one.before()), text(after)));
    }
    return rows;
  }

  private static String text(GuardedFiles.State state) {
    return state.kind() == GuardedFiles.Kind.FILE
        ? new String(state.content().getBytes(StandardCharsets.ISO_8859_1), UTF_8)
        : "";
  }
}
