package dev.pisup.supervisor.feature.undo;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Where two checkpoints cannot tell what a prompt did. A file that only came into sight, say as an
 * ignore rule went away, was not created, and must never be removed for it.
 *
 * @param unknowable the entries that take such seeming changes out of the later tree
 * @param beyond what cannot be taken back, a line each
 */
record Coverage(Map<String, Entry> unknowable, Collection<String> beyond) {
  static Coverage of(
      Draft draft, Checkpoint after, List<Change> changes, Predicate<String> isGone) {
    Checkpoint before = draft.before();
    Map<String, Entry> unknowable = new HashMap<>();
    Map<String, String> reasons = new TreeMap<>();
    for (Change change : changes) {
      Optional<String> gap = Optional.empty();
      if (!change.from().exists()) {
        gap =
            before
                .gapAt(change.path())
                .filter(
                    path ->
                        before.gap(path).kind() != Gap.Kind.IGNORED
                            || !draft.named().contains(change.path()));
        gap.ifPresent(
            path ->
                reasons.put(
                    path, "was " + before.gap(path).kind().label + " when the prompt began"));
      } else if (!change.to().exists()) {
        gap = after.gapAt(change.path()).filter(path -> after.gap(path).kind() != Gap.Kind.IGNORED);
      }
      if (gap.isPresent()) unknowable.put(change.path(), change.from());
    }
    after
        .gaps()
        .forEach(
            (path, gap) -> {
              if (gap.kind() != Gap.Kind.IGNORED && !gap.equals(before.gaps().get(path)))
                reasons.put(path, gap.kind().label);
            });
    List<String> beyond = new ArrayList<>();
    before
        .gaps()
        .forEach(
            (path, gap) -> {
              if (after.gaps().containsKey(path) || !isGone.test(path.replaceFirst("/$", "")))
                return;
              if (gap.kind() == Gap.Kind.REPOSITORY)
                beyond.add(
                    path + ": deleted; the repository's files come back, its history does not");
              else reasons.put(path, "deleted, and was " + gap.kind().label);
            });
    draft.outside().forEach(path -> reasons.put(path, "outside the project's files"));
    if (!before.head().equals(after.head()))
      beyond.add("Commits and branch switches: the repository stays as it is");
    reasons.forEach((path, reason) -> beyond.add(path + ": " + reason));
    return new Coverage(unknowable, beyond);
  }
}
