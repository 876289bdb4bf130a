package dev.pisup.features.undo;

import dev.pisup.features.undo.Store.Pruning;
import dev.pisup.supervisor.workspace.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Reads and writes the store's trees. Whatever writes must be called in turn. */
final class Trees {
  /** A larger difference is not held on to. */
  private static final int MAX_REMEMBERED_CHANGES = 10_000;

  /** The files that differ, and the lines that this adds and removes. */
  record Difference(List<Change> changes, long added, long removed) {}

  private final Store store;
  private final Clock clock;
  private volatile Map<List<String>, Difference> lastCompared = Map.of();

  Trees(Store store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  /** An undo asks about one pair of trees several times, so the last answer is remembered. */
  Difference compare(String from, String to) throws IOException, InterruptedException {
    if (from.equals(to)) return new Difference(List.of(), 0, 0);
    Difference difference = lastCompared.get(List.of(from, to));
    if (difference == null)
      difference =
          parse(
              store.git.fields(
                  "diff-tree", "-r", "-z", "--no-renames", "--raw", "--numstat", from, to));
    if (difference.changes().size() <= MAX_REMEMBERED_CHANGES)
      lastCompared = Map.of(List.of(from, to), difference);
    return difference;
  }

  /** The files in which two commits of another repository differ. */
  static List<Change> changes(Git git, String from, String to)
      throws IOException, InterruptedException {
    return parse(git.fields("diff-tree", "-r", "-z", "--no-renames", "--raw", from, to, "--"))
        .changes();
  }

  private static Difference parse(List<String> output) {
    List<Change> changes = new ArrayList<>();
    long added = 0;
    long removed = 0;
    Iterator<String> fields = output.iterator();
    while (fields.hasNext()) {
      String field = fields.next();
      if (field.startsWith(":")) {
        String[] words = field.substring(1).split(" ", -1);
        changes.add(
            new Change(fields.next(), Entry.of(words[0], words[2]), Entry.of(words[1], words[3])));
      } else if (!field.startsWith("-")) {
        String[] counts = field.split("\t", 3);
        added += Long.parseLong(counts[0]);
        removed += Long.parseLong(counts[1]);
      }
    }
    return new Difference(List.copyOf(changes), added, removed);
  }

  /** A tree like the given one, but for these entries. */
  String amend(String tree, Map<String, Entry> entries) throws IOException, InterruptedException {
    if (entries.isEmpty()) return tree;
    Git git = store.git.withIndex(store.scratch());
    git.text("read-tree", tree);
    put(git, entries);
    return git.text("write-tree");
  }

  /** A tree of these entries alone. */
  String of(Map<String, Entry> entries) throws IOException, InterruptedException {
    Git git = store.git.withIndex(store.scratch());
    put(git, entries);
    return git.text("write-tree");
  }

  /** Stores and keeps a content that is not in the project. */
  Entry adopt(String mode, byte[] content) throws IOException, InterruptedException {
    Path file = Files.write(store.scratch(), content);
    Entry entry =
        new Entry(mode, store.git.text("hash-object", "-w", "--no-filters", file.toString()));
    keep(of(Map.of("file", entry)));
    return entry;
  }

  /** Stores these files, reading each one whatever its timestamps say. */
  Map<String, Entry> save(Collection<String> paths) throws IOException, InterruptedException {
    Map<String, Entry> entries = new HashMap<>();
    if (paths.isEmpty()) return entries;
    Git git = store.git.withIndex(store.scratch());
    git.feed(paths, "update-index", "--add", "--remove", "-z", "--stdin");
    for (String field : git.fields("ls-files", "--stage", "-z")) {
      String[] words = field.split("[ \t]", 4);
      entries.put(words[3], new Entry(words[0], words[1]));
    }
    return entries;
  }

  /** Writes the entries as files below a scratch folder, and returns it. */
  Path export(Map<String, Entry> entries) throws IOException, InterruptedException {
    Path folder = store.scratch();
    if (entries.isEmpty()) return folder;
    Git git = store.git.withIndex(store.scratch());
    put(git, entries);
    git.text("checkout-index", "--all", "--prefix=" + folder + "/");
    return folder;
  }

  byte[] content(Entry entry) throws IOException, InterruptedException {
    return entry.exists()
        ? store.git.run(List.of(), "cat-file", "blob", entry.id()).stdout().bytes()
        : new byte[0];
  }

  Blobs contents(List<Change> changes, int maxBytes) {
    return new Blobs(store.git, changes, maxBytes);
  }

  /** Protects trees until {@link Pruning} finds them too old. A loose ref is a file with an id. */
  void keep(String... trees) throws IOException {
    for (String tree : trees) {
      Path ref = store.keptRefs().resolve(tree);
      Path draft = Files.writeString(store.scratch(), tree + "\n");
      Files.setLastModifiedTime(draft, FileTime.from(clock.instant()));
      Files.move(draft, ref, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  boolean isKept(String tree) {
    return Files.exists(store.keptRefs().resolve(tree));
  }

  static void put(Git git, Map<String, Entry> entries) throws IOException, InterruptedException {
    git.feed(
        entries.entrySet().stream()
            .sorted(
                Comparator.comparing((Map.Entry<String, Entry> entry) -> entry.getValue().exists())
                    .thenComparing(Map.Entry::getKey))
            .map(
                entry ->
                    entry.getValue().mode() + " " + entry.getValue().id() + "\t" + entry.getKey())
            .toList(),
        "update-index",
        "--add",
        "--replace",
        "-z",
        "--index-info");
  }

  /** A file that differs between two states. The path is relative to the project. */
  record Change(String path, Entry from, Entry to) {
    Change reversed() {
      return new Change(path, to, from);
    }
  }

  /** What a checkpoint holds at a path: git's mode, and the id of the content. */
  record Entry(String mode, String id) {
    static final Entry ABSENT = new Entry("000000", "0".repeat(40));

    /** A submodule is no file. */
    static Entry of(String mode, String id) {
      return mode.equals(ABSENT.mode) || mode.equals("160000") ? ABSENT : new Entry(mode, id);
    }

    boolean exists() {
      return !equals(ABSENT);
    }

    boolean isLink() {
      return mode.equals("120000");
    }

    boolean isExecutable() {
      return mode.equals("100755");
    }
  }
}
