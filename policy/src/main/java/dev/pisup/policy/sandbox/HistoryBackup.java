package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.Folders;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.workspace.Git;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A repository's history while a command may write to it, since undo does not cover {@code .git}.
 * Objects never change, so hard links to them cost next to nothing. Of the rest, only what has
 * changed since the last command is copied.
 */
final class HistoryBackup {
  private static final String OBJECTS = "objects";
  private static final List<String> PARTS =
      List.of(OBJECTS, "refs", "reftable", "logs", "HEAD", "packed-refs", "index", "shallow");

  private final Git git;
  private final Path common;
  private final Path copy;

  /** Of the files that were copied, and the folders of objects that were linked. */
  private Map<Path, FileStamp> saved = new HashMap<>();

  private String head = "";

  /**
   * @param copy a folder that commands cannot see
   */
  HistoryBackup(Git git, Path common, Path copy) {
    this.git = git;
    this.common = common;
    this.copy = copy;
  }

  synchronized void take() throws IOException, InterruptedException {
    head = git.textOrNothing("rev-parse", "-q", "--verify", "HEAD");
    if (head.isEmpty()) return;
    Map<Path, FileStamp> now = new HashMap<>();
    List<Path> changed = new ArrayList<>();
    Deque<Path> unseen = new ArrayDeque<>(PARTS.stream().map(common::resolve).toList());
    while (!unseen.isEmpty()) {
      Path path = unseen.remove();
      FileStamp stamp = FileStamp.of(path).orElse(null);
      if (stamp == null) continue;
      // A folder changes with each name that it gains, but not with the folders within it.
      boolean isLeaf = !stamp.isFolder() || (isObject(path) && !path.endsWith(OBJECTS));
      if (isLeaf) now.put(path, stamp);
      if (isLeaf && stamp.isSameAs(saved.get(path))) continue;
      if (!isLeaf) unseen.addAll(Walk.children(path));
      else changed.addAll(stamp.isFolder() ? Walk.allFiles(path).paths() : List.of(path));
    }
    for (Path old : saved.keySet())
      if (!isObject(old) && !now.containsKey(old))
        Folders.delete(copy.resolve(common.relativize(old)));
    for (Path file : changed) {
      // A branch may now have the name that a folder of branches had.
      if (!isObject(file)) Folders.delete(copy.resolve(common.relativize(file)));
      transfer(file, common, copy);
    }
    saved = now;
  }

  /** Brings back what is missing if the last commit is gone, and returns whether it had to. */
  synchronized boolean restoreIfLost() throws IOException, InterruptedException {
    // The tree is not listed, but git fails without it.
    if (head.isEmpty()
        || !git.textOrNothing("rev-list", "-1", "--all", head + "^{tree}", "--").isEmpty())
      return false;
    for (Path file : Walk.allFiles(copy).paths()) transfer(file, copy, common);
    Files.createDirectories(common.resolve("refs"));
    return true;
  }

  private boolean isObject(Path path) {
    return path.startsWith(common.resolve(OBJECTS));
  }

  private static void transfer(Path file, Path from, Path to) throws IOException {
    Path name = from.relativize(file);
    Path target = to.resolve(name);
    if (target.toFile().exists()
        || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        || !RealPaths.of(target).startsWith(to)) return;
    Files.createDirectories(requireNonNull(target.getParent()));
    try {
      if (!name.startsWith(OBJECTS) || !linked(target, file)) Files.copy(file, target);
    } catch (NoSuchFileException packedMeanwhile) {
      // The user's own git may be at work.
    }
  }

  /** False across file systems. */
  private static boolean linked(Path link, Path file) {
    try {
      Files.createLink(link, file);
      return true;
    } catch (IOException apart) {
      return false;
    }
  }
}
