package dev.pisup.supervisor.feature.undo;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * A prompt that has had its first checkpoint and awaits its last. Its sets grow as calls come.
 *
 * @param permissions as they were at {@code before}
 * @param named the files that its calls name; {@code before} is right about them even if ignored
 * @param outside the files that they name and no checkpoint can hold
 */
record Draft(
    Step.Origin origin,
    Checkpoint before,
    Permissions permissions,
    Set<String> named,
    Set<String> outside) {
  /** Further ones are not listed. */
  private static final int MAX_OUTSIDE = 100;

  Draft {
    // Journals that were written without them are still read.
    permissions = Objects.requireNonNullElse(permissions, Permissions.USUAL);
  }

  /** Whether {@code before} lacks the file only because it is ignored, and no call has named it. */
  boolean mustSave(String path) {
    return !named.contains(path) && gapAt(path).equals(Optional.of(Gap.Kind.IGNORED));
  }

  /** Takes a file that need not be saved first. */
  void name(String path) {
    if (gapAt(path).isEmpty()) named.add(path);
  }

  void nameOutside(Path file) {
    if (outside.size() < MAX_OUTSIDE) outside.add(file.toString());
  }

  private Optional<Gap.Kind> gapAt(String path) {
    return before.gapAt(path).map(before::gap).map(Gap::kind);
  }
}
