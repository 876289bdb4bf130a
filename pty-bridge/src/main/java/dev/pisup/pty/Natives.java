package dev.pisup.pty;

import static java.util.Objects.requireNonNull;

import com.pty4j.WinSize;
import com.pty4j.unix.PtyHelpers;
import com.pty4j.util.PtyUtil;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.pisup.config.AtomicFiles;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.process.HostSystem;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Keeps the native libraries of JNA and pty4j in the cache. Without it, both are unpacked to a
 * temporary file at every start.
 */
public final class Natives {
  private static final HostSystem SYSTEM = HostSystem.THIS;

  private Natives() {}

  /** Loads the libraries. It should have returned before the first native call. */
  public static void load(Path cache) {
    load(cache, false);
  }

  /**
   * @param ptyLikely has pty4j bind its functions on a second thread, beside {@link Libc}'s
   */
  public static void load(Path cache, boolean ptyLikely) {
    // JNA would follow the locale, and turn all but ASCII into question marks if that is missing.
    System.setProperty("jna.encoding", "UTF-8");
    findSystemLibraries();
    try {
      useCache(cache);
    } catch (IOException unwritable) {
      // Slower, and no worse.
    }
    try {
      // JNA may deadlock if two threads set it up at once, so that comes first.
      Native.setLastError(0);
      if (ptyLikely) Threads.start("pty4j", Natives::bindPty4j);
      if (HostTerminal.isPresent()) requirePty();
    } catch (IOException | LinkageError unloadable) {
      // The first real use fails the same way, where it can be reported.
    }
  }

  private static void bindPty4j() {
    try {
      PtyHelpers.getInstance();
    } catch (RuntimeException | LinkageError unloadable) {
      // requirePty reports it.
    }
  }

  /** Fails with the cause and the fix if pty4j cannot work here. */
  static void requirePty() throws IOException {
    try {
      HostTerminal.reportedSize();
    } catch (RuntimeException | LinkageError unloadable) {
      Throwable cause = unloadable;
      while (cause.getCause() != null) cause = cause.getCause();
      throw new IOException(
          "the terminal library does not load (%s). %s"
              .formatted(cause.getMessage(), SYSTEM.nativeLibraryAdvice()),
          unloadable);
    }
  }

  /** Unless it is told, JNA runs ldconfig to learn where they are. */
  private static void findSystemLibraries() {
    for (String folder : SYSTEM.libraryFolders()) {
      if (new File(folder, "libutil.so.1").exists()) {
        System.setProperty("jna.platform.library.path", folder);
        return;
      }
    }
  }

  private static void useCache(Path cache) throws IOException {
    // The name of pty4j's jar holds its version.
    String jar =
        new File(WinSize.class.getProtectionDomain().getCodeSource().getLocation().getPath())
            .getName();
    Path folder =
        cache
            .resolve("natives")
            .resolve(Platform.RESOURCE_PREFIX + "-" + Native.VERSION_NATIVE + "-" + jar);
    if (unpack(SYSTEM.jnaResource(), folder.resolve(System.mapLibraryName("jnidispatch"))))
      System.setProperty("jna.boot.library.path", folder.toString());
    for (String name : SYSTEM.ptyFiles()) {
      String file = SYSTEM.ptyFolder() + "/" + name;
      if (!unpack("/resources/com/pty4j/native/" + file, folder.resolve(file))) return;
    }
    System.setProperty(PtyUtil.PREFERRED_NATIVE_FOLDER_KEY, folder.toString());
  }

  /** Returns whether the file can be loaded, which it cannot from a {@code noexec} mount. */
  private static boolean unpack(String resource, Path file) throws IOException {
    if (file.toFile().canExecute() && file.toFile().length() > 0) return true;
    try (InputStream in = Natives.class.getResourceAsStream(resource)) {
      if (in == null) return false;
      AtomicFiles.privateFolder(requireNonNull(file.getParent()));
      AtomicFiles.write(file, in.readAllBytes());
    }
    return file.toFile().setExecutable(true) && Files.isExecutable(file);
  }
}
