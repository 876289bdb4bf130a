package dev.pisup.bubblewrap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Fingerprint;
import dev.pisup.config.Folders;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The home folder inside: the real one, under a layer that takes all writes. Caches last in that
 * layer from one session of a project to the next, and never reach the user's own.
 */
final class HomeOverlay implements AutoCloseable {
  private static final List<String> CACHES =
      List.of(
          ".cache",
          ".npm",
          ".yarn",
          ".bun",
          ".pnpm-store",
          ".local/share/pnpm",
          ".local/share/uv",
          ".cargo",
          ".rustup",
          "go",
          ".config/go",
          ".m2",
          ".gradle",
          ".ivy2",
          ".nuget",
          ".gem",
          ".hex",
          ".mix");

  /** More pisups than this cannot have a sandbox for one project at a time. */
  private static final int MAX_LAYERS = 32;

  final Path home;

  /** Holds the layers of all projects. */
  final Path store;

  private final Path mounts;
  private final Path upper;
  private final Path work;
  private final FileChannel lock;
  private final Set<String> told = new HashSet<>();

  /** The folders that have their overlay, relative to the home folder, which is the empty path. */
  private List<String> overlaid = List.of();

  /**
   * @param mounts a private folder for the mount points
   */
  HomeOverlay(Places places, Path project, Path mounts) throws IOException {
    this.mounts = mounts;
    home = RealPaths.of(places.home());
    store = RealPaths.of(places.cache().resolve("sandbox/v1"));
    Path layer = store.resolve(Fingerprint.digest(project.toString().getBytes(UTF_8)));
    AtomicFiles.privateFolder(layer);
    int slot = 0;
    Optional<FileChannel> taken = take(layer.resolve("0.lock"));
    while (taken.isEmpty() && ++slot < MAX_LAYERS) taken = take(layer.resolve(slot + ".lock"));
    lock =
        taken.orElseThrow(
            () -> new IOException(MAX_LAYERS + " sandboxes are open for this project"));
    upper = Files.createDirectories(layer.resolve(slot + "/upper"));
    work = layer.resolve(slot + "/work");
    Folders.delete(work);
    prune(upper);
  }

  /**
   * Bash code that mounts it, and prints which folders it could. The system refuses a home folder
   * that holds a mount; each cache folder then gets an overlay of its own.
   */
  String setUp(Path mount) throws IOException {
    StringBuilder single = new StringBuilder();
    for (String cache : CACHES)
      if (!cache.contains("/") && Files.isDirectory(home.resolve(cache), LinkOption.NOFOLLOW_LINKS))
        single.append(overlay(mount, cache)).append(" && printf '%s ' ").append(cache).append("; ");
    return "if " + overlay(mount, "") + "; then echo /; else " + single + "echo; fi";
  }

  void mounted(String said) {
    overlaid =
        said.equals("/")
            ? List.of("")
            : Stream.of(said.split(" ")).filter(CACHES::contains).toList();
  }

  /**
   * Bash code for after {@link #setUp}. An overlay misses what the user has changed since, until it
   * is mounted again.
   */
  String refresh(Path mount) {
    return "for point in \"${points[@]}\"; do "
        + Quoting.always(mount.toString())
        + " -n -c -i --options-mode ignore -o remount overlay \"$point\" 2>/dev/null; done";
  }

  /** What stands where inside, the home folder first. */
  List<MountTable.Entry> entries() throws IOException {
    if (overlaid.contains("")) return List.of(MountTable.Entry.standIn(point(""), home));
    List<MountTable.Entry> all =
        new ArrayList<>(List.of(MountTable.Entry.standIn(mounts.resolve("plain"), home)));
    for (Path child : Walk.children(home)) {
      if (overlaid.contains(Walk.nameOf(child)))
        all.add(MountTable.Entry.standIn(point(Walk.nameOf(child)), child));
      else if (Files.isSymbolicLink(child)) relink(child);
      else if (Files.exists(child)) all.add(MountTable.Entry.real(child, false));
    }
    return all;
  }

  /** A mount would show what the link leads to, hidden or not. */
  private synchronized void relink(Path link) throws IOException {
    Path copy = mounts.resolve("plain").resolve(Walk.nameOf(link));
    if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS))
      Files.createSymbolicLink(copy, Files.readSymbolicLink(link));
  }

  synchronized List<Path> newFiles() {
    Path layer = overlaid.contains("") ? upper : mounts.resolve("plain");
    return Walk.find(
            layer,
            folder -> !CACHES.contains(layer.relativize(folder).toString()),
            file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
        .paths()
        .stream()
        .filter(
            file ->
                layer.equals(upper) || (!Files.isSymbolicLink(file) && file.toFile().length() > 0))
        .filter(file -> told.add(file + " " + file.toFile().lastModified()))
        .map(file -> home.resolve(layer.relativize(file)))
        .toList();
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private String overlay(Path mount, String folder) throws IOException {
    Files.createDirectories(mounts.resolve("plain"));
    if (Files.isSymbolicLink(upper.resolve(folder))) Files.delete(upper.resolve(folder));
    String options =
        "userxattr,lowerdir="
            + escaped(home.resolve(folder))
            + ",upperdir="
            + escaped(Files.createDirectories(upper.resolve(folder)))
            + ",workdir="
            + escaped(Files.createDirectories(work.resolve("of" + folder)));
    return Stream.of(
                mount.toString(),
                "-n",
                "-t",
                "overlay",
                "-o",
                options,
                "overlay",
                Files.createDirectories(point(folder)).toString())
            .map(Quoting::always)
            .collect(joining(" "))
        + " 2>/dev/null && points+=("
        + Quoting.always(point(folder).toString())
        + ")";
  }

  private Path point(String folder) {
    return mounts.resolve("home" + folder);
  }

  private static String escaped(Path path) {
    return path.toString().replaceAll("[\\\\,:]", "\\\\$0");
  }

  /** Leaves only the caches. */
  private void prune(Path folder) throws IOException {
    for (Path child : Walk.children(folder)) {
      String name = upper.relativize(child).toString();
      if (!Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) Files.delete(child);
      else if (CACHES.stream().anyMatch(cache -> cache.startsWith(name + "/"))) prune(child);
      else if (!CACHES.contains(name)) Folders.delete(child);
    }
  }

  private static Optional<FileChannel> take(Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) return Optional.of(channel);
    } catch (OverlappingFileLockException ours) {
      // Closing the channel would drop the lock that this process holds.
      return Optional.empty();
    }
    channel.close();
    return Optional.empty();
  }
}
