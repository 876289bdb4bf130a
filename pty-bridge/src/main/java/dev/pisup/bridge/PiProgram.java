package dev.pisup.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.process.Running.ProcessTree;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The installed pi. Its version is empty when neither its package nor the program tells it. */
public record PiProgram(Path executable, Optional<PiVersion> version) {
  public static final String INSTALL = "npm install -g @earendil-works/pi-coding-agent";

  private static final String SHIM = "extension/" + Extension.SHIM_FOLDER + "/pi";
  private static final String SUBCOMMANDS = "subcommands='";

  private static final Duration PROBE_LIMIT = Duration.ofSeconds(5);

  /** npm puts the program at most this far below its {@code package.json}. */
  private static final int PACKAGE_DEPTH = 3;

  // Patterns, because this runs before pi starts and a JSON parser is slow to load.
  private static final Pattern PACKAGE_NAME =
      Pattern.compile("\"name\"\\s*:\\s*\"[^\"]*/pi-coding-agent\"");
  private static final Pattern PACKAGE_VERSION =
      Pattern.compile("\"version\"\\s*:\\s*\"([^\"]*)\"");

  /** pi cannot be run; the message says why, and what to do. */
  public static final class Unusable extends Exception {
    Unusable(String message) {
      super(message);
    }
  }

  public static PiProgram locate(Places places) throws Unusable, InterruptedException {
    Optional<String> named = places.variable("PISUP_PI");
    String missing =
        named.isPresent()
            ? "PISUP_PI names "
                + named.get()
                + ", which is no executable file. Correct it, or unset it to use the pi on PATH."
            : "pi is not on PATH. Install it with `" + INSTALL + "`, or set PISUP_PI to its path.";
    String name = named.orElse("pi");
    Path first = places.program(name).orElseThrow(() -> new Unusable(missing));
    Path executable =
        places
            .programs(name)
            .filter(program -> !isPisups(program))
            .findFirst()
            .orElseThrow(
                () -> new Unusable(first + " is pisup itself. Set PISUP_PI to the real pi."));
    Path real = RealPaths.of(executable);
    Optional<PiVersion> version = packagedVersion(real);
    if (version.isEmpty()) version = reportedVersion(executable, places);
    if (version.isPresent() && !version.get().isSupported()) {
      throw new Unusable(
          "pi "
              + version.get()
              + " is too old; pisup needs "
              + PiVersion.OLDEST_SUPPORTED
              + " or newer. Update it with `"
              + INSTALL
              + "`.");
    }
    return new PiProgram(executable, version);
  }

  /**
   * Whether this pi runs no model for this first argument. The shim, which must know too, has the
   * list.
   */
  public boolean hasSubcommand(String word) throws IOException {
    if (word.startsWith("-")) return false;
    try (InputStream shim = requireNonNull(PiProgram.class.getResourceAsStream(SHIM), SHIM)) {
      String text = new String(shim.readAllBytes(), UTF_8);
      int start = text.indexOf(SUBCOMMANDS) + SUBCOMMANDS.length();
      for (String entry : text.substring(start, text.indexOf('\'', start)).split(" ", -1)) {
        String[] parts = entry.split(":", -1);
        if (parts[0].equals(word))
          return parts.length == 1
              || version.isEmpty()
              || version.get().compareTo(PiVersion.find(parts[1]).orElseThrow()) >= 0;
      }
      return false;
    }
  }

  private static boolean isPisups(Path program) {
    return RealPaths.of(program).endsWith("pisup")
        || program.endsWith(Path.of(Extension.SHIM_FOLDER, "pi"));
  }

  private static Optional<PiVersion> packagedVersion(Path program) {
    Path folder = program.getParent();
    for (int depth = 0;
        depth < PACKAGE_DEPTH && folder != null;
        depth++, folder = folder.getParent()) {
      String manifest = readOrEmpty(folder.resolve("package.json"));
      Matcher version = PACKAGE_VERSION.matcher(manifest);
      if (PACKAGE_NAME.matcher(manifest).find() && version.find())
        return PiVersion.find(version.group(1));
    }
    return Optional.empty();
  }

  /**
   * Runs {@code pi --version}, which is as slow as starting pi; so the answer is kept unless it is
   * too old.
   */
  private static Optional<PiVersion> reportedVersion(Path executable, Places places)
      throws InterruptedException {
    File program = executable.toFile();
    String identity =
        Integer.toHexString(
            Objects.hash(
                RealPaths.of(executable).toString(), program.lastModified(), program.length()));
    Path kept = places.cache().resolve("pi-versions").resolve(identity);
    if (Files.exists(kept)) return PiVersion.find(readOrEmpty(kept));
    Optional<PiVersion> version = Optional.empty();
    try {
      version = PiVersion.find(askVersion(executable, places));
      if (version.map(PiVersion::isSupported).orElse(true))
        AtomicFiles.write(kept, version.map(PiVersion::toString).orElse(""));
      return version;
    } catch (IOException unrunnableOrUncached) {
      return version;
    }
  }

  private static String askVersion(Path executable, Places places)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(executable.toString(), "--version").redirectErrorStream(true);
    builder.environment().putAll(places.environment());
    Process probe = builder.start();
    probe.getOutputStream().close();
    if (!probe.waitFor(PROBE_LIMIT.toMillis(), TimeUnit.MILLISECONDS)) {
      ProcessTree.of(probe.toHandle()).end(Duration.ZERO);
      return "";
    }
    return new String(probe.getInputStream().readNBytes(probe.getInputStream().available()), UTF_8);
  }

  private static String readOrEmpty(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException absent) {
      return "";
    }
  }
}
