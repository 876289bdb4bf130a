package dev.pisup.pty;

import static java.util.Objects.requireNonNull;

import com.pty4j.WinSize;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dev.pisup.config.AtomicFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the native libraries of JNA and pty4j in the cache. Without it, both are unpacked to a
 * temporary file at every start.
 */
public final class Natives {
  private static final String JNA_FOLDER = "/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/";
  private static final String JNA =
      JNA_FOLDER + (Platform.isMac() ? "libjnidispatch.jnilib" : "libjnidispatch.so");
  private static final String PTY =
      "/resources/com/pty4j/native/"
          + (Platform.isMac() ? "darwin/libpty.dylib" : "linux/" + Platform.ARCH + "/libpty.so");

  private static volatile @Nullable Path cachedPty;

  private Natives() {}

  /** Loads the libraries. It must have returned before the first native call. */
  public static void load(Path cache) {
    // No library is looked up by name, and JNA would run ldconfig to learn where they are.
    System.setProperty("jna.platform.library.path", "");
    try {
      useCache(cache);
    } catch (IOException unwritable) {
      // Slower, and no worse.
    }
    try {
      HostTerminal.isPresent();
    } catch (LinkageError unloadable) {
      // The first real use fails the same way, where it can be reported.
    }
  }

  /** pty4j's native half. */
  static NativeLibrary pty4j() throws IOException {
    Path cached = cachedPty;
    File file = cached == null ? Native.extractFromResourcePath(PTY) : cached.toFile();
    return NativeLibrary.getInstance(file.getAbsolutePath());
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
    if (unpack(JNA, folder.resolve(System.mapLibraryName("jnidispatch"))))
      System.setProperty("jna.boot.library.path", folder.toString());
    Path pty = folder.resolve(System.mapLibraryName("pty"));
    if (unpack(PTY, pty)) cachedPty = pty;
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
