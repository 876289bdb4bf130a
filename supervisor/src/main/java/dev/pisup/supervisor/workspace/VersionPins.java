package dev.pisup.supervisor.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.trace.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A version manager puts a shim on {@code PATH}, which starts what a file in the project names. So
 * even {@code cargo --version} may run the project's code.
 */
final class VersionPins {
  /**
   * @param choosesCode matches a file that names more than an installed version
   */
  private record Pin(List<String> files, Pattern programs, Pattern choosesCode) {
    Pin(String files, String programs, String choosesCode) {
      this(List.of(files.split(" ")), Pattern.compile(programs), Pattern.compile(choosesCode));
    }
  }

  private static final String TOOLS =
      "cargo|rustc|node|npm|pnpm|deno|bun|uv|python3?|pip3?|ruby|perl|php|javac?|jar|go|gofmt|make|cmake|gh|jq|yq|rg|fd|bat|eza|swift|ninja|shellcheck|psql|sqlite3|tmux";
  private static final String PATH = "(?m)^[^#\n]*/";

  /** A longer file counts as one that names code. */
  private static final int MAX_BYTES = 64 * 1024;

  private static final List<Pin> PINS =
      List.of(
          // rustup also downloads a toolchain that is missing.
          new Pin("rust-toolchain rust-toolchain.toml", "cargo|rustc", ""),
          new Pin(".tool-versions", TOOLS, "path:|ref:|" + PATH),
          new Pin(
              "mise.toml .mise.toml mise.local.toml .mise.local.toml .config/mise.toml",
              TOOLS,
              "path|ref:|exec|source|hooks|plugins"),
          new Pin(".python-version", "python3?|pip3?", PATH),
          new Pin(".ruby-version", "ruby", PATH),
          new Pin(".node-version", "node|npm", PATH),
          new Pin(".volta/hooks.json", "node|npm", ""),
          new Pin(".pnpmfile.cjs .pnpmfile.mjs", "pnpm", ""),
          new Pin("pnpm-workspace.yaml .npmrc", "pnpm", "pnpmfile|configDependencies"),
          new Pin(".java-version", "javac?|jar", PATH),
          new Pin(".go-version", "go|gofmt", PATH),
          new Pin(".perl-version", "perl", PATH),
          new Pin(".swift-version", "swift", PATH),
          new Pin(".php-version", "php", PATH));

  private final Places places;

  /** By a program's pins and folders, the file that chooses it; a line may repeat a program. */
  private final Map<List<List<?>>, Optional<String>> choosers = new HashMap<>();

  VersionPins(Places places) {
    this.places = places;
  }

  /**
   * @param folders gives those in which the run may start; none if that cannot be told
   */
  Optional<Finding> finding(Invocation run, Supplier<List<Path>> folders) {
    List<Pin> pins =
        PINS.stream().filter(pin -> pin.programs.matcher(run.program()).matches()).toList();
    if (pins.isEmpty()) return Optional.empty();
    List<Path> known = folders.get();
    return choosers
        .computeIfAbsent(List.of(pins, known), key -> chooser(pins, known))
        .map(
            name ->
                new Finding(
                    name + " can choose the program that runs as " + run.program(),
                    run.span(),
                    Optional.of(run),
                    Optional.of(new Finding.Pinned())));
  }

  private Optional<String> chooser(List<Pin> pins, List<Path> known) {
    Path home = RealPaths.of(places.home());
    // The files in the home folder and above are the user's own.
    return (known.isEmpty() ? List.of(places.cwd()) : known)
        .stream()
            .flatMap(
                folder ->
                    Stream.iterate(
                        RealPaths.of(folder),
                        at -> at != null && !home.startsWith(at),
                        Path::getParent))
            .flatMap(
                folder ->
                    pins.stream()
                        .flatMap(
                            pin ->
                                pin.files.stream()
                                    .filter(
                                        name -> matches(folder.resolve(name), pin.choosesCode))))
            .findFirst();
  }

  private static boolean matches(Path file, Pattern pattern) {
    if (!Files.isRegularFile(file)) return false;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      return bytes.length == MAX_BYTES || pattern.matcher(new String(bytes, UTF_8)).find();
    } catch (IOException unreadable) {
      return true;
    }
  }
}
