package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Fingerprint;
import dev.pisup.config.Folders;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Remembers what the guarded names hold, and puts that back after a change. A mount cannot guard a
 * name that is absent or a link, and on a tracked file it would make git fail half-way.
 */
final class GuardedFiles implements AutoCloseable {
  /** Of a larger file only the change is noticed. */
  static final int MAX_KEPT_BYTES = 8 * 1024 * 1024;

  /** Past this much in memory, files are copied to the disk. Large ones get half of it. */
  static final int MAX_TOTAL_BYTES = 20 * 1024 * 1024;

  private static final int SMALL_BYTES = 64 * 1024;

  /** Beyond this many, a file is put aside as it was when it was found. */
  static final int MAX_HELD_FILES = 200;

  /** A file that has just been made or emptied gets this long to be filled. */
  private static final int WRITING_MILLIS = 20;

  /** What git and editors write into git's config all day, and which runs nothing. */
  private static final Pattern BRANCH_SETTINGS =
      Pattern.compile(
          "(?m)^\\[branch \"[^\"\\\\\\n]*\"]\\n(?:\\t(?:remote|merge|rebase|pushRemote|vscode-merge-base) = [\\w./@+-]+\\n)*+(?=\\[|\\z)");

  enum Kind {
    ABSENT,
    FOLDER,
    LINK,
    FILE,
    OTHER
  }

  /**
   * @param content a file's bytes as Latin-1, a link's target, or the name of a copy
   */
  record State(Kind kind, String content, Set<PosixFilePermission> mode) {
    static final State ABSENT = new State(Kind.ABSENT, "", Set.of());

    static final State TOO_LARGE = new State(Kind.OTHER, "too large", Set.of());

    /** Of a file that found no room in memory, and is known by its size and hash. */
    boolean isHashed() {
      return kind == Kind.OTHER && !mode.isEmpty();
    }

    boolean isHashedWithSize(long size) {
      return isHashed() && content.startsWith(size + "-");
    }

    boolean canBePutBack() {
      return kind != Kind.OTHER || isHashed();
    }

    long keptBytes() {
      return kind == Kind.FILE ? content.length() : 0;
    }
  }

  /**
   * @param written the file that was taken from its name, which its writer may still be filling
   */
  record Difference(Path path, State before, State after, Optional<RandomAccessFile> written) {
    Difference becoming(State later) {
      return new Difference(path, before, later, written);
    }
  }

  /**
   * @param whole guarded with all below them
   * @param withFiles folders whose own files are guarded
   * @param shallow guarded without what they hold
   */
  record Names(List<Path> whole, List<Path> withFiles, List<Path> shallow, List<Path> roots) {}

  private record Read(FileStamp stamp, State state) {}

  private record Watch(Object inode, WatchKey key) {}

  private final Instant opened = Instant.now();
  private final Path aside;
  private final Path copies;
  private final Map<Path, Path> moved = new HashMap<>();
  private final WatchService watcher;
  private final Map<Path, Read> reads = new HashMap<>();
  private final Map<Path, Watch> watches = new HashMap<>();
  private final Set<Path> ancestors = new HashSet<>();
  private Names names = new Names(List.of(), List.of(), List.of(), List.of());
  private SortedMap<Path, State> known = new TreeMap<>();

  /** How many more bytes the present look may keep. */
  private long room;

  /** The names whose state the present look takes for right. */
  private Predicate<Path> right = path -> false;

  /**
   * @param aside takes the folders and large files that a sweep removes
   * @param copies takes the files that find no room in memory; the caller deletes it
   * @param changed is run, on a thread of its own, soon after a guarded name may have changed
   */
  GuardedFiles(Path aside, Path copies, Runnable changed) throws IOException {
    this.copies = copies;
    this.aside = aside;
    watcher = FileSystems.getDefault().newWatchService();
    Threads.start("sandbox-watch", () -> watch(changed));
  }

  /** Takes these names as they are now for right. */
  synchronized void remember(Names now) throws IOException {
    names = now;
    known = look(path -> true);
    reads.keySet().retainAll(known.keySet());
    Set<Path> unused = new HashSet<>(Walk.children(copies));
    for (State state : known.values())
      if (state.isHashed()) unused.remove(copies.resolve(state.content));
    for (Path copy : unused) Files.deleteIfExists(copy);
  }

  /**
   * Puts back what has changed, and returns what that was. The caller closes the files in it.
   *
   * @param accepted what may stay changed
   * @param postponed what a later sweep is to see to
   */
  synchronized List<Difference> sweep(Predicate<Path> accepted, Predicate<Path> postponed)
      throws IOException {
    SortedMap<Path, State> now = look(accepted);
    List<Difference> found = new ArrayList<>();
    Set<Path> paths = new TreeSet<>(known.keySet());
    paths.addAll(now.keySet());
    for (Path path : paths) {
      Difference difference =
          new Difference(
              path,
              known.getOrDefault(path, State.ABSENT),
              now.getOrDefault(path, State.ABSENT),
              Optional.empty());
      if (!matters(difference) || accepted.test(path)) continue;
      if (postponed.test(path)) now.put(path, difference.before);
      else found.add(found.size() < MAX_HELD_FILES ? held(difference) : difference);
    }
    for (Difference difference : found) {
      moveAside(difference);
      put(difference.path, difference.before);
      now.put(difference.path, difference.before);
    }
    // Not a new look, which would take in what has been written since the last one.
    known = now;
    return found;
  }

  /** Brings back what a sweep has taken away. */
  synchronized void keep(List<Difference> swept) throws IOException {
    for (Difference difference : swept) {
      Path kept = moved.remove(difference.path);
      if (kept != null) {
        put(difference.path, State.ABSENT);
        Files.createDirectories(requireNonNull(difference.path.getParent()));
        Files.move(kept, difference.path);
      }
      // Such a file is only among the copies, so its name stays as it was put back.
      if (kept == null && difference.after.equals(State.TOO_LARGE)) continue;
      put(difference.path, difference.after);
      known.put(difference.path, difference.after);
    }
  }

  @Override
  public void close() throws IOException {
    watcher.close();
  }

  /**
   * What a state does not hold whole is never deleted. Across file systems it gets a harmless name
   * beside itself.
   */
  private void moveAside(Difference difference) throws IOException {
    Kind kind = difference.after.kind;
    Path path = difference.path;
    if ((kind != Kind.FOLDER && kind != Kind.OTHER)
        || (kind == difference.before.kind && !difference.before.isHashed())
        || !Files.exists(path, LinkOption.NOFOLLOW_LINKS)) return;
    AtomicFiles.privateFolder(aside);
    String name = Walk.nameOf(path) + ".put-aside-" + UUID.randomUUID();
    try {
      moved.put(path, Files.move(path, aside.resolve(name)));
    } catch (DirectoryNotEmptyException apart) {
      moved.put(path, Files.move(path, path.resolveSibling(name)));
    }
  }

  /** Not by a channel, which an abort would close. */
  private static Difference held(Difference found) {
    if (found.after.kind != Kind.FILE
        || !Files.isRegularFile(found.path, LinkOption.NOFOLLOW_LINKS)) return found;
    try {
      return new Difference(
          found.path,
          found.before,
          found.after,
          Optional.of(new RandomAccessFile(found.path.toFile(), "r")));
    } catch (IOException gone) {
      return found;
    }
  }

  private boolean matters(Difference difference) {
    State before = difference.before;
    State after = difference.after;
    if (before.equals(after)) return false;
    if (ancestors.contains(difference.path))
      return before.kind == Kind.LINK || after.kind == Kind.LINK;
    boolean isGitConfig =
        difference.path.endsWith("config") && before.kind == Kind.FILE && after.kind == Kind.FILE;
    return !isGitConfig
        || !BRANCH_SETTINGS
            .matcher(before.content)
            .replaceAll("")
            .equals(BRANCH_SETTINGS.matcher(after.content).replaceAll(""));
  }

  private SortedMap<Path, State> look(Predicate<Path> right) {
    this.right = right;
    SortedMap<Path, State> seen = new TreeMap<>();
    ancestors.clear();
    room = MAX_TOTAL_BYTES - known.values().stream().mapToLong(State::keptBytes).sum();
    Set<Path> watched = new HashSet<>();
    Map<Path, Boolean> reached = new HashMap<>();
    Predicate<Path> reachable =
        name ->
            reached.computeIfAbsent(
                requireNonNull(name.getParent()), folder -> reach(name, seen, watched));
    Deque<Path> whole = new ArrayDeque<>(names.whole);
    for (Path folder : names.withFiles) {
      if (!reachable.test(folder.resolve("."))) continue;
      Walk.children(folder).stream()
          .filter(child -> !Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS))
          .forEach(whole::add);
    }
    for (Path name : names.shallow) if (reachable.test(name)) seen.put(name, read(name));
    Set<Path> done = new HashSet<>();
    while (!whole.isEmpty()) {
      Path name = whole.remove();
      if (!done.add(name) || !reachable.test(name)) continue;
      State state = read(name);
      seen.put(name, state);
      if (state.kind == Kind.FOLDER && !Walk.isManaged(name)) {
        register(name, watched);
        for (Path child : Walk.children(name)) if (!isSampleHook(child)) whole.add(child);
      }
      // What the user's own link leads to is guarded too, where a command can write to it.
      if (state.kind == Kind.LINK
          && known.getOrDefault(name, state).equals(state)
          && isWritable(RealPaths.of(name))) whole.add(RealPaths.of(name));
    }
    ancestors.removeAll(done);
    return seen;
  }

  /** Notes the folders above a name. False if a link that is not the user's stands among them. */
  private boolean reach(Path name, SortedMap<Path, State> seen, Set<Path> watched) {
    Path top =
        names.roots.stream()
            .filter(name::startsWith)
            .findFirst()
            .orElse(requireNonNull(name.getParent()));
    register(top, watched);
    for (int depth = top.getNameCount() + 1; depth < name.getNameCount(); depth++) {
      Path folder = requireNonNull(name.getRoot()).resolve(name.subpath(0, depth));
      State state = seen.computeIfAbsent(folder, this::read);
      if (ancestors.add(folder) && state.kind != Kind.ABSENT) register(folder, watched);
      if (state.kind == Kind.LINK
          ? !known.isEmpty() && !state.equals(known.get(folder))
          : state.kind != Kind.FOLDER) return false;
    }
    return true;
  }

  /** git puts a dozen into each repository, and runs none. */
  private static boolean isSampleHook(Path file) {
    String name = file.toString();
    return name.endsWith(".sample")
        && name.startsWith("/.git/hooks", name.lastIndexOf('/') - "/.git/hooks".length());
  }

  private boolean isWritable(Path real) {
    return names.roots.stream().anyMatch(root -> real.startsWith(root) && !real.equals(root));
  }

  private State read(Path path) {
    try {
      FileStamp stamp = FileStamp.of(path).orElse(null);
      if (stamp == null) return State.ABSENT;
      Read last = reads.get(path);
      if (last != null && stamp.isSameAs(last.stamp)) return last.state;
      PosixFileAttributes seen =
          Files.readAttributes(path, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      State state;
      if (seen.isDirectory()) state = new State(Kind.FOLDER, "", seen.permissions());
      else if (seen.isSymbolicLink())
        state = new State(Kind.LINK, Files.readSymbolicLink(path).toString(), Set.of());
      else if (seen.isRegularFile() && makeRoom(path, seen))
        state =
            new State(
                Kind.FILE, Files.readString(path, StandardCharsets.ISO_8859_1), seen.permissions());
      else state = withoutContent(path, seen);
      // A command that has mapped a file into memory moves its stamp only with its first write.
      if (stamp.isOlderThan(opened) && right.test(path)) reads.put(path, new Read(stamp, state));
      return state;
    } catch (NoSuchFileException gone) {
      return State.ABSENT;
    } catch (IOException unreadable) {
      return new State(Kind.OTHER, "unreadable", Set.of());
    }
  }

  /** A file that has not changed is kept, or not, as it was before. */
  private boolean makeRoom(Path file, PosixFileAttributes seen) {
    State before = known.getOrDefault(file, State.ABSENT);
    if (seen.size() > MAX_KEPT_BYTES
        || before.equals(unread(seen))
        || before.isHashedWithSize(seen.size())) return false;
    long growth = Math.max(0, seen.size() - before.keptBytes());
    if (growth > 0 && room - growth < (seen.size() > SMALL_BYTES ? MAX_TOTAL_BYTES / 2 : 0))
      return false;
    room -= growth;
    return true;
  }

  /** What is right gets a copy. Anything else is read only if it may still equal its copy. */
  private State withoutContent(Path file, PosixFileAttributes seen) throws IOException {
    if (!seen.isRegularFile() || seen.size() > MAX_KEPT_BYTES) return unread(seen);
    boolean isRight = right.test(file);
    if (!isRight && !known.getOrDefault(file, State.ABSENT).isHashedWithSize(seen.size()))
      return unread(seen);
    byte[] content = Files.readAllBytes(file);
    String name = content.length + "-" + Fingerprint.digest(content);
    try {
      if (isRight && !Files.exists(copies.resolve(name)))
        AtomicFiles.write(AtomicFiles.privateFolder(copies).resolve(name), content);
    } catch (IOException full) {
      return unread(seen);
    }
    return new State(Kind.OTHER, name, seen.permissions());
  }

  private static State unread(PosixFileAttributes seen) {
    return new State(Kind.OTHER, seen.size() + " " + seen.lastModifiedTime(), Set.of());
  }

  /**
   * Never writes through a link. What was too large to keep cannot come back, and stays as it is.
   */
  private void put(Path path, State wanted) throws IOException {
    State state =
        wanted.isHashed() && Files.exists(copies.resolve(wanted.content))
            ? new State(
                Kind.FILE,
                Files.readString(copies.resolve(wanted.content), StandardCharsets.ISO_8859_1),
                wanted.mode)
            : wanted;
    if (state.kind == Kind.OTHER) return;
    boolean fits =
        state.kind == Kind.FOLDER
            ? Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
            : state.kind == Kind.FILE && Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
    if (!fits && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) Folders.delete(path);
    if (state.kind != Kind.ABSENT) Files.createDirectories(requireNonNull(path.getParent()));
    switch (state.kind) {
      case FOLDER -> Files.createDirectories(path);
      case LINK -> Files.createSymbolicLink(path, Path.of(state.content));
      case FILE -> AtomicFiles.write(path, state.content.getBytes(StandardCharsets.ISO_8859_1));
      default -> {}
    }
    if (!state.mode.isEmpty()) Files.setPosixFilePermissions(path, state.mode);
  }

  /** Registering waits for another thread, so it is done once for each folder that has the name. */
  private void register(Path folder, Set<Path> watched) {
    if (!watched.add(folder)) return;
    try {
      Object inode = Files.readAttributes(folder, BasicFileAttributes.class).fileKey();
      Watch last = watches.get(folder);
      if (last != null && last.key.isValid() && last.inode.equals(inode)) return;
      WatchKey key =
          folder.register(
              watcher,
              StandardWatchEventKinds.ENTRY_CREATE,
              StandardWatchEventKinds.ENTRY_DELETE,
              StandardWatchEventKinds.ENTRY_MODIFY);
      watches.put(folder, new Watch(inode, key));
    } catch (IOException | ClosedWatchServiceException unwatched) {
      // The comparison after each call still covers it.
    }
  }

  private void watch(Runnable changed) {
    try {
      while (true) {
        WatchKey key = watcher.take();
        Path folder = (Path) key.watchable();
        boolean concerns =
            key.pollEvents().stream()
                .anyMatch(
                    event ->
                        !(event.context() instanceof Path name) || concerns(folder.resolve(name)));
        key.reset();
        if (!concerns) continue;
        TimeUnit.MILLISECONDS.sleep(WRITING_MILLIS);
        changed.run();
      }
    } catch (InterruptedException | ClosedWatchServiceException closed) {
      // The sandbox has ended.
    }
  }

  private synchronized boolean concerns(Path path) {
    return known.containsKey(path)
        || Stream.concat(names.whole.stream(), names.withFiles.stream()).anyMatch(path::startsWith);
  }
}
