package dev.pisup.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pisup.config.AtomicFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** The TypeScript half of the bridge, unpacked where pi can load it. */
final class Extension {
  /** The folder that is put first on the PATH of pi's commands. */
  static final String SHIM_FOLDER = "pisup-bin";

  private static final String SHIM = SHIM_FOLDER + "/pi";

  /** The same script. It is on PATH only for a command that may start an agent. */
  private static final String NODE_SHIM = "pisup-node/node";

  private static final String ENTRY_POINT = "pisup.ts";

  /** Each is joined with the modules that it imports. */
  private static final List<String> BUNDLES = List.of(ENTRY_POINT, "child.ts");

  private static final List<String> PLAIN_FILES =
      List.of(
          "probe.ts",
          "preload.cjs",
          "copies.cjs",
          "copies-hook.mjs",
          "spawns.cjs",
          "starts.cjs",
          SHIM);

  private final Map<String, byte[]> sources = new LinkedHashMap<>();
  private Path folder;

  /** Prefers the cache: at a path that stays the same, pi need not compile it again. */
  Extension(Path cache, Path fallback) throws IOException {
    Map<String, String> modules = new HashMap<>();
    for (String name : BUNDLES)
      sources.put(
          name,
          Bundle.of(name, module -> modules.computeIfAbsent(module, Extension::read))
              .getBytes(UTF_8));
    for (String name : PLAIN_FILES) sources.put(name, read(name).getBytes(UTF_8));
    sources.put(NODE_SHIM, sources.get(SHIM));
    CRC32 checksum = new CRC32();
    sources.values().forEach(checksum::update);
    folder = cache.resolve("bridge").resolve(Long.toHexString(checksum.getValue()));
    try {
      unpack();

    } catch (IOException unwritable) {
      folder = fallback;
      unpack();
    }
  }

  Path entryPoint() {
    return folder.resolve(ENTRY_POINT);
  }

  /** Starts a pi as a child agent. */
  Path shim() {
    return folder.resolve(SHIM);
  }

  Path probe() {
    return folder.resolve("probe.ts");
  }

  /** Writes the files that are missing or differ. */
  void unpack() throws IOException {
    AtomicFiles.privateFolder(folder);
    for (Map.Entry<String, byte[]> source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey());
      writeIfDifferent(file, source.getValue());
    }
    for (Path program : List.of(shim(), folder.resolve(NODE_SHIM)))
      if (!Files.isExecutable(program))
        Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
  }

  /** Through the module, which unlike the class does not first search the JDK for each file. */
  private static String read(String name) {
    String path = "dev/pisup/bridge/extension/" + name;
    try (InputStream in =
        requireNonNull(Extension.class.getModule().getResourceAsStream(path), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private static void writeIfDifferent(Path file, byte[] content) throws IOException {
    boolean differs =
        !Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), content);
    if (differs) AtomicFiles.write(file, content);
  }
}
