package dev.pisup.features.undo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pisup.features.undo.Trees.Change;
import dev.pisup.features.undo.Trees.Entry;
import dev.pisup.supervisor.workspace.Git;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the contents of many changes in their order, a batch for each start of git. */
final class Blobs {
  private static final int BATCH_CHANGES = 500;
  private static final int BATCH_BYTES = 2 * 1024 * 1024;

  private final Git git;
  private final List<Change> changes;
  private final int maxBytes;
  private final Map<String, Long> sizes = new HashMap<>();
  private final Map<String, byte[]> contents = new HashMap<>();
  private int measured;
  private int read;

  /**
   * @param maxBytes a larger content is never read
   */
  Blobs(Git git, List<Change> changes, int maxBytes) {
    this.git = git;
    this.changes = changes;
    this.maxBytes = maxBytes;
  }

  /** Makes both sides of this change known. The index must not go back. */
  void advanceTo(int index) throws IOException, InterruptedException {
    if (index < read) return;
    if (index >= measured) measure(index);
    Set<String> ids = new LinkedHashSet<>();
    long bytes = 0;
    for (read = index; read < measured && bytes < BATCH_BYTES; read++)
      for (Entry side : sides(changes.get(read)).toList())
        if (size(side) <= maxBytes && ids.add(side.id())) bytes += size(side);

    contents.clear();
    if (ids.isEmpty()) return;
    // Each content comes after a line with its id, and before a line feed.
    ByteBuffer all = ByteBuffer.wrap(git.answers(ids, "cat-file", "--batch=%(objectname)"));
    for (String id : ids) {
      byte[] content = new byte[requireNonNull(sizes.get(id)).intValue()];
      all.position(all.position() + id.length() + 1).get(content).get();
      contents.put(id, content);
    }
  }

  long size(Entry side) {
    return sizes.getOrDefault(side.id(), 0L);
  }

  /** Empty if it is too large. */
  Optional<byte[]> content(Entry side) {
    return Optional.ofNullable(side.exists() ? contents.get(side.id()) : new byte[0]);
  }

  private void measure(int from) throws IOException, InterruptedException {
    measured = Math.min(changes.size(), from + BATCH_CHANGES);
    List<String> ids =
        changes.subList(from, measured).stream().flatMap(Blobs::sides).map(Entry::id).toList();
    for (String line :
        new String(git.answers(ids, "cat-file", "--batch-check"), UTF_8).lines().toList()) {
      String[] words = line.split(" ", -1);
      if (words.length < 3)
        throw new IOException("the checkpoint has lost the content " + words[0]);
      sizes.put(words[0], Long.parseLong(words[2]));
    }
  }

  private static Stream<Entry> sides(Change change) {
    return Stream.of(change.from(), change.to()).filter(Entry::exists);
  }
}
