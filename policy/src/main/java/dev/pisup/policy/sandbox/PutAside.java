package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Folders;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Copies of what commands wrote to guarded files. A file is taken from its name at once, so its
 * copy follows it for as long as anything inside could still be writing.
 */
final class PutAside {
  private static final DateTimeFormatter FOLDER_NAME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmmss.SSS-", Locale.ROOT);

  private final Path all;
  private final List<Path> folders = new ArrayList<>();
  private final Map<RandomAccessFile, Path> followed = new LinkedHashMap<>();
  private final Map<Path, Integer> versions = new HashMap<>();

  PutAside(Path all) {
    this.all = all;
  }

  /** Each sweep gets a folder, since a command may write a file again after it was put back. */
  synchronized void add(List<GuardedFiles.Difference> swept) throws IOException {
    List<GuardedFiles.Difference> files =
        swept.stream().filter(one -> one.after().kind() == GuardedFiles.Kind.FILE).toList();
    if (files.isEmpty()) return;
    Path folder =
        Files.createTempDirectory(
            AtomicFiles.privateFolder(all),
            FOLDER_NAME.format(ZonedDateTime.now(ZoneId.systemDefault())));
    folders.add(folder);
    for (GuardedFiles.Difference one : files) {
      Path copy = folder.resolve(one.path().toString().substring(1));
      versions.merge(one.path(), 1, Integer::sum);
      Files.createDirectories(requireNonNull(copy.getParent()));
      Files.writeString(copy, one.after().content(), StandardCharsets.ISO_8859_1);
      one.written().ifPresent(source -> followed.put(source, copy));
      if (followed.size() > GuardedFiles.MAX_HELD_FILES)
        finish(followed.keySet().iterator().next());
    }
  }

  /** The change, with what has been written since it was found. */
  synchronized GuardedFiles.Difference latest(GuardedFiles.Difference change, long room)
      throws IOException {
    Optional<RandomAccessFile> source = change.written().filter(followed::containsKey);
    if (source.isEmpty()) return change;
    long maxBytes = Math.min(room, GuardedFiles.MAX_KEPT_BYTES);
    if (source.get().length() > maxBytes) return change.becoming(GuardedFiles.State.TOO_LARGE);
    byte[] bytes = fromStart(source.get()).readNBytes((int) maxBytes + 1);
    return change.becoming(
        bytes.length > maxBytes
            ? GuardedFiles.State.TOO_LARGE
            : new GuardedFiles.State(
                GuardedFiles.Kind.FILE,
                new String(bytes, StandardCharsets.ISO_8859_1),
                change.after().mode()));
  }

  synchronized boolean hasSeveral(Path path) {
    return versions.getOrDefault(path, 0) > 1;
  }

  /** Brings the copies up to date. */
  synchronized void update() throws IOException {
    for (RandomAccessFile source : followed.keySet()) update(source);
  }

  /** The same for the last time, when nothing can write any more. */
  synchronized void finish() throws IOException {
    for (RandomAccessFile source : List.copyOf(followed.keySet())) finish(source);
  }

  synchronized void delete() throws IOException {
    finish();
    for (Path folder : folders) Folders.delete(folder);
  }

  private void finish(RandomAccessFile source) throws IOException {
    try (source) {
      update(source);
    } finally {
      followed.remove(source);
    }
  }

  private void update(RandomAccessFile source) throws IOException {
    Path copy = requireNonNull(followed.get(source));
    if (Files.exists(copy))
      Files.copy(fromStart(source), copy, StandardCopyOption.REPLACE_EXISTING);
  }

  /** Closing it would close the file. */
  private static InputStream fromStart(RandomAccessFile file) throws IOException {
    file.seek(0);
    return new FileInputStream(file.getFD());
  }
}
