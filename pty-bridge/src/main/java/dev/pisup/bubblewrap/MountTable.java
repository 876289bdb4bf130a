package dev.pisup.bubblewrap;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What one command sees of the files, as bubblewrap's arguments. */
final class MountTable {
  static final Path TMP = Path.of("/tmp");

  /** The usual places of the user's sockets. */
  private static final List<Path> EMPTIED = List.of(Path.of("/run"), Path.of("/var/tmp"));

  enum Kind {
    READ_ONLY,
    WRITABLE,
    EMPTY,
    EMPTY_READ_ONLY
  }

  record Entry(Kind kind, Path source, Path target) {
    static Entry real(Path path, boolean writable) {
      return new Entry(writable ? Kind.WRITABLE : Kind.READ_ONLY, path, path);
    }

    static Entry standIn(Path source, Path target) {
      return new Entry(Kind.WRITABLE, source, target);
    }

    static Entry mask(Path file, Path target) {
      return new Entry(Kind.READ_ONLY, file, target);
    }

    static Entry emptyFolder(Path path) {
      return new Entry(Kind.EMPTY_READ_ONLY, path, path);
    }

    boolean showsTheRealFiles() {
      return source.equals(target) && (kind == Kind.READ_ONLY || kind == Kind.WRITABLE);
    }
  }

  private final List<Entry> entries = new ArrayList<>(List.of(Entry.real(Path.of("/"), false)));

  MountTable(Path scratch) {
    EMPTIED.stream()
        .filter(folder -> Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS))
        .forEach(folder -> add(new Entry(Kind.EMPTY, folder, folder)));
    add(Entry.standIn(scratch, TMP));
  }

  void add(Entry entry) {
    entries.add(entry);
  }

  List<Entry> entries() {
    return List.copyOf(entries);
  }

  /** The entry that decides what stands at a path. */
  Entry covering(Path path) {
    Entry deepest = entries.get(0);
    for (Entry entry : entries)
      if (path.startsWith(entry.target)
          && entry.target.getNameCount() >= deepest.target.getNameCount()) deepest = entry;
    return deepest;
  }

  /** Whether the path lies in a folder that is replaced as a whole, such as {@code /tmp}. */
  boolean isReplaced(Path path) {
    Entry entry = covering(path);
    return entry.kind == Kind.EMPTY || entry.target.equals(TMP);
  }

  /** The mount points that bubblewrap will make in folders which a command can write to. */
  List<Path> pointsIn(Path standIn, Path target) {
    return entries.stream()
        .filter(entry -> entry.target.startsWith(target))
        .map(entry -> standIn.resolve(target.relativize(entry.target)))
        .toList();
  }

  /**
   * @param asRoot root could write the kernel's settings, so it gets a read-only {@code /proc}
   */
  List<String> arguments(boolean asRoot) {
    List<String> words = new ArrayList<>();

    for (Entry entry :
        entries.stream()
            .sorted(Comparator.comparingInt(one -> one.target.getNameCount()))
            .toList()) {
      String target = entry.target.toString();
      words.addAll(
          switch (entry.kind) {
            case READ_ONLY -> List.of("--ro-bind-try", entry.source.toString(), target);
            case WRITABLE -> List.of("--bind-try", entry.source.toString(), target);
            case EMPTY -> List.of("--tmpfs", target);
            // Not --remount-ro, for which bubblewrap reads the whole mount table once more.
            case EMPTY_READ_ONLY -> List.of("--perms", "0555", "--tmpfs", target);
          });
    }
    if (!asRoot) words.addAll(List.of("--bind", "/proc", "/proc"));
    words.addAll(List.of("--dev", "/dev"));
    return words;
  }
}
