package dev.pisup.supervisor.feature.undo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Turns the checkpoints around each prompt into steps. For one thread, and to be used in turn. */
final class Recorder {
  /** Further things that a prompt did and that cannot be undone are only counted. */
  private static final int MAX_BEYOND = 200;

  private final History history;
  private final Store store;
  private final Trees trees;
  private final Pruning pruning;
  private final IntConsumer percent;
  private @Nullable Draft draft;

  Recorder(History history, IntConsumer percent) {
    this.history = history;
    this.percent = percent;
    store = history.store();
    trees = history.trees();
    pruning = new Pruning(store, history.limits(), history.clock());
  }

  /** Takes the slow first checkpoint, and ends a prompt that a killed pisup left open. */
  void start() throws IOException, InterruptedException {
    Draft abandoned = history.read().draft();
    if (abandoned != null) finish(abandoned, true);
    Scan.take(store, history.limits(), Scan.revisitIgnored(store), percent);
    pruning.atLaunch();
  }

  /**
   * Notes the real paths that a call names, which needs no turn. Returns false if {@link
   * #beforeChange} has something to save first.
   */
  boolean note(List<Path> files) {
    Draft open = draft;
    if (open == null) return false;
    boolean noted = true;
    for (Path file : files) {
      Optional<String> path = store.project.nameOf(file);
      if (path.isEmpty()) open.nameOutside(file);
      else if (open.mustSave(path.get())) noted = false;
      else open.name(path.get());
    }
    return noted;
  }

  /** Before a call that may change files, and that names these real paths. */
  void beforeChange(Step.Origin origin, List<Path> files) throws IOException, InterruptedException {
    Draft open = draft != null && trees.isKept(draft.before().tree()) ? draft : begin(origin);
    List<String> ignored =
        files.stream()
            .flatMap(file -> store.project.nameOf(file).stream())
            .filter(open::mustSave)
            .toList();
    Draft next = ignored.isEmpty() ? open : saving(open, ignored);
    draft = next;
    note(files);
    trees.keep(next.before().tree());
    history.write(history.read().with(next));
  }

  void finish() throws IOException, InterruptedException {
    Draft ended = draft;
    draft = null;
    if (ended != null) finish(ended, false);
    pruning.afterPrompt();
  }

  private Draft begin(Step.Origin origin) throws IOException, InterruptedException {
    Future<Survey> indexed = Survey.ofIndex(store);
    Scan.Result scan = Scan.take(store, history.limits(), List.of(), percent);
    Survey survey;
    try {
      survey = indexed.get().plus(Survey.of(store, scan.read()));
    } catch (ExecutionException damagedIndex) {
      // The scan has rebuilt it. Any other cause shows again here.
      survey = Survey.of(store, store.git.fields("ls-files", "-z"));
    }
    Checkpoint taken = scan.checkpoint();
    Map<String, Gap> gaps = new TreeMap<>(taken.gaps());
    survey.repositories().forEach(path -> gaps.put(path, Gap.of(Gap.Kind.REPOSITORY)));
    return new Draft(
        origin,
        new Checkpoint(taken.tree(), gaps, taken.head()),
        survey.permissions(),
        new HashSet<>(),
        new HashSet<>());
  }

  /** Takes ignored files into the prompt's first checkpoint. */
  private Draft saving(Draft open, List<String> ignored) throws IOException, InterruptedException {
    Checkpoint before = open.before();
    Map<String, Gap> gaps = new TreeMap<>(before.gaps());
    List<String> files = new ArrayList<>();
    for (String path : ignored) {
      Project.Sight sight = store.project.look(path, history.limits().maxFileBytes());
      if (sight.kind() == Project.Kind.FOLDER) continue;
      open.named().add(path);
      gaps.remove(path);
      sight.gap().ifPresent(lack -> gaps.put(path, lack));
      if (sight.kind() == Project.Kind.FILE) files.add(path);
    }
    return new Draft(
        open.origin(),
        new Checkpoint(trees.amend(before.tree(), trees.save(files)), gaps, before.head()),
        open.permissions().over(Permissions.of(store, files)),
        open.named(),
        open.outside());
  }

  private void finish(Draft ended, boolean unsure) throws IOException, InterruptedException {
    // Another pisup has pruned its first checkpoint, to keep to the store's size.
    if (!trees.isKept(ended.before().tree())) {
      history.write(history.read().with(null));
      return;
    }
    Checkpoint last = Scan.take(store, history.limits(), ended.named(), percent).checkpoint();
    String before = ended.before().tree();
    Trees.Difference difference = trees.compare(before, last.tree());
    Coverage coverage =
        Coverage.of(
            ended,
            last,
            difference.changes(),
            path -> store.project.look(path, 0).kind() == Project.Kind.ABSENT);
    String after = trees.amend(last.tree(), coverage.unknowable());

    Journal journal = history.read().with(null);
    Set<String> beyond = new LinkedHashSet<>(coverage.beyond());
    Permissions permissions = ended.permissions();
    // A run that pisup or an extension has continued belongs to the same prompt.
    Step earlier = Journal.last(journal.done()).orElse(null);
    if (earlier != null
        && earlier.origin().equals(ended.origin())
        && earlier.after().equals(before)
        && !unsure) {
      journal.done().remove(earlier);
      before = earlier.before();
      beyond.addAll(earlier.beyond());
      permissions = earlier.permissions().over(permissions);
    }
    if (!before.equals(ended.before().tree()) || !after.equals(last.tree()))
      difference = trees.compare(before, after);
    if (!before.equals(after) || !beyond.isEmpty()) {
      journal
          .done()
          .add(
              new Step(
                  ended.origin(),
                  history.now(),
                  before,
                  after,
                  Step.Count.of(difference),
                  permissions.concerning(difference.changes()),
                  Wording.shortened(beyond, MAX_BEYOND),
                  unsure));
      trees.keep(before, after);
    }
    history.write(journal);
  }
}
