package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Folders;
import dev.pisup.config.GitFolder;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.workspace.Git;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A repository's history while a command may write to it, since undo does not cover {@code .git}.
 * Objects are read-only, so hard links to them will do. Of the rest, only what has changed since
 * the last command is copied.
 */
final class HistoryBackup {
  private static final String OBJECTS = "objects";
  private static final String INDEX = "index";
  private static final String LOGS = "logs";
  private static final List<String> REFS =
      List.of("refs", "reftable", "HEAD", "packed-refs", "shallow");
  private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40,64}");

  /**
   * @param entries what the copy of a folder holds
   * @param folders those in a folder, whose changes it does not show
   */
  private record Saved(FileStamp stamp, Set<Path> entries, List<Path> folders) {}

  private final Git git;
  private final GitFolder repository;
  private final Path common;
  private final Path copy;

  private final Map<Path, Saved> saved = new HashMap<>();

  private String head = "";
  private String looseHead = "";

  /**
   * @param copy a folder that commands cannot see
   */
  HistoryBackup(Git git, GitFolder repository, Path common, Path copy) {
    this.repository = repository;
    this.git = git;
    this.common = common;
    this.copy = copy;
  }

  synchronized void take() throws IOException, InterruptedException {
    // What is remembered is untrue once the state folder has been deleted.
    if (!Files.isDirectory(copy.resolve(OBJECTS))) {
      saved.clear();
      AtomicFiles.privateFolder(copy);
    }
    save(common.resolve(OBJECTS), false);
    save(common.resolve(INDEX), false);
    boolean moved = false;
    for (String part : REFS) moved |= save(common.resolve(part), false);
    // git appends to these, which their folders do not show.
    save(common.resolve(LOGS), moved);
    String now = repository.looseHead();
    if (COMMIT.matcher(now).matches()) head = now;
    else if (moved || head.isEmpty() || !now.equals(looseHead))
      head = git.textOrNothing("rev-parse", "-q", "--verify", "HEAD");
    looseHead = now;
  }

  /** Brings back what is missing if the last commit is gone, and returns whether it had to. */
  synchronized boolean restoreIfLost() throws IOException, InterruptedException {
    // The tree is not listed, but git fails without it.
    if (head.isEmpty()
        || !lacksAny()
        || !git.textOrNothing("rev-list", "-1", "--all", head + "^{tree}", "--").isEmpty())
      return false;
    for (Path file : Walk.allFiles(copy).paths()) transfer(file, copy, common);
    Files.createDirectories(common.resolve("refs"));
    return true;
  }

  /**
   * Returns whether anything there has changed.
   *
   * @param thorough whether to look at the files of a folder that has the same names as before
   */
  private boolean save(Path path, boolean thorough) throws IOException {
    FileStamp stamp = FileStamp.of(path).orElse(null);
    Saved last = saved.get(path);
    if (stamp != null
        && last != null
        && stamp.isSameAs(last.stamp)
        && !(thorough && stamp.isFolder())) {
      boolean changed = false;
      for (Path folder : last.folders) changed |= save(folder, false);
      return changed;
    }
    saved.remove(path);
    boolean isFolder = stamp != null && stamp.isFolder();
    if (!isObject(path) && !(isFolder && Files.isDirectory(copyOf(path)))) {
      Folders.delete(copyOf(path));
      if (last != null && last.stamp.isFolder())
        saved.keySet().removeIf(inner -> inner.startsWith(path));
    }
    if (stamp == null) return last != null;
    if (!isFolder) transfer(path, common, copy);
    saved.put(
        path,
        isFolder
            ? saveFolder(path, stamp, last == null ? Set.of() : last.entries, thorough)
            : new Saved(stamp, Set.of(), List.of()));
    return true;
  }

  /** The copy keeps an object that is gone, but no ref. */
  private Saved saveFolder(Path folder, FileStamp stamp, Set<Path> before, boolean thorough)
      throws IOException {
    boolean ofObjects = isObject(folder);
    Set<Path> entries = new HashSet<>(Walk.children(folder));
    List<Path> folders = new ArrayList<>();
    for (Path child : List.copyOf(entries)) {
      if (!ofObjects
          || saved.containsKey(child)
          || Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) save(child, thorough);
      else if (!before.contains(child) && !transfer(child, common, copy)) entries.remove(child);
      Saved now = saved.get(child);
      if (now != null && now.stamp.isFolder()) folders.add(child);
    }
    if (ofObjects) entries.addAll(before);
    else for (Path gone : before) if (!entries.contains(gone)) save(gone, thorough);
    return new Saved(stamp, entries, folders);
  }

  /** Whether anything that was saved is gone from git's folder. */
  private boolean lacksAny() throws IOException {
    for (Path one : Walk.children(copy)) if (lacks(common.resolve(Walk.nameOf(one)))) return true;
    return false;
  }

  private boolean lacks(Path path) throws IOException {
    Saved last = saved.get(path);
    if (last == null || !last.stamp.isFolder()) return !path.toFile().exists();
    boolean same = FileStamp.of(path).filter(now -> now.isSameAs(last.stamp)).isPresent();
    if (!same && !new HashSet<>(Walk.children(path)).containsAll(last.entries)) return true;
    for (Path folder : last.folders) if (lacks(folder)) return true;
    return false;
  }

  private Path copyOf(Path path) {
    return copy.resolve(common.relativize(path));
  }

  private boolean isObject(Path path) {
    return path.startsWith(common.resolve(OBJECTS));
  }

  /** Returns whether the file is there now. */
  private static boolean transfer(Path file, Path from, Path to) throws IOException {
    Path name = from.relativize(file);
    Path target = to.resolve(name);
    if (target.toFile().exists()) return true;
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        || !RealPaths.of(target).startsWith(to)) return false;
    Files.createDirectories(requireNonNull(target.getParent()));
    try {
      if (!name.startsWith(OBJECTS) || !linked(target, file)) Files.copy(file, target);
      return true;
    } catch (NoSuchFileException packedMeanwhile) {
      // The user's own git may be at work.
      return false;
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
