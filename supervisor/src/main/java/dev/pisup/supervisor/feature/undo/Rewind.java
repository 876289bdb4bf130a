package dev.pisup.supervisor.feature.undo;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Carries out a plan so that, wherever it is cut short, the opposite command brings all back. */
final class Rewind {
  private Rewind() {}

  /** Call it in the turn that made the plan. Returns why each file that failed did. */
  static Map<String, String> apply(History history, Plan plan)
      throws IOException, InterruptedException {
    Trees trees = history.trees();
    Map<String, Entry> targets = new HashMap<>();
    plan.moves().stream()
        .filter(move -> move.to().exists())
        .forEach(move -> targets.put(move.path(), move.to()));
    Restorer restorer = new Restorer(history.store().project, trees.export(targets));

    Journal journal = history.read();
    if (!plan.moves().isEmpty()) {
      List<Step> opposite = plan.direction().opposite().steps(journal);
      // After a try that stopped halfway, the way back is there already.
      Step last =
          Journal.last(opposite)
              .filter(step -> step.origin().equals(plan.step().origin()))
              .orElse(null);
      if (last == null || !leadsBack(trees.compare(last.before(), last.after()), plan))
        opposite.add(wayBack(history, plan));
      journal.notes().add(Wording.partialNote(plan));
      history.write(journal);
    }
    Map<String, String> failures = restorer.restore(plan);
    // After a failure the step stays, so that the same command can finish it.
    if (!failures.isEmpty()) return failures;
    plan.direction().steps(journal).remove(plan.step());
    if (!plan.moves().isEmpty())
      journal.notes().set(journal.notes().size() - 1, Wording.note(plan));
    history.write(journal);
    return failures;
  }

  private static boolean leadsBack(Trees.Difference step, Plan plan) {
    return Set.copyOf(plan.direction().moves(step)).containsAll(plan.moves());
  }

  /** The step between the files as they are and as the plan will leave them. */
  private static Step wayBack(History history, Plan plan) throws IOException, InterruptedException {
    Step step = plan.step();
    Trees trees = history.trees();
    boolean undoing = plan.direction() == Direction.UNDO;
    String target = undoing ? step.before() : step.after();
    String source = undoing ? step.after() : step.before();
    boolean isAsLeft =
        plan.moves().equals(plan.direction().moves(trees.compare(step.before(), step.after())));
    String present =
        isAsLeft
            ? source
            : trees.amend(
                target,
                plan.moves().stream().collect(Collectors.toMap(Change::path, Change::from)));
    String before = undoing ? target : present;
    String after = undoing ? present : target;
    Trees.Difference difference = trees.compare(before, after);
    if (!leadsBack(difference, plan))
      throw new IOException("the present files could not all be saved, so none was changed");

    trees.keep(before, after);
    return new Step(
        step.origin(),
        history.now(),
        before,
        after,
        Step.Count.of(difference),
        Permissions.of(history.store(), plan.moves().stream().map(Change::path).toList()),
        step.beyond(),
        false);
  }
}
