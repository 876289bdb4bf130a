package dev.pisup.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.command.Failure;
import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.config.Places;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The programs that tests need. */
public final class Tools {
  public static final Path CHECKOUT = Path.of("").toAbsolutePath().getParent();

  /** The checkout's build, which runs on the Java of the tests. */
  public static final Path CHECKOUTS_LAUNCHER = CHECKOUT.resolve("cli/target/dist/bin/pisup");

  /**
   * What {@code PISUP_UNDER_TEST} names. Else the npm package, if this build has made one, so that
   * every feature is tried on its trimmed runtime.
   */
  public static final Path LAUNCHER =
      Optional.ofNullable(System.getenv("PISUP_UNDER_TEST"))
          .map(CHECKOUT::resolve)
          .orElseGet(Tools::newestLauncher);

  /** The developer's own surroundings, where npm packages are cached between runs. */
  public static final Places DEVELOPER = new Places(System.getenv(), CHECKOUT);

  private Tools() {}

  private static Path newestLauncher() {
    Path packed = CHECKOUT.resolve("cli/target/npm/package/bin/pisup");
    return packed.toFile().lastModified() > CHECKOUTS_LAUNCHER.toFile().lastModified()
        ? packed
        : CHECKOUTS_LAUNCHER;
  }

  /** Fetches a package if need be, and returns the folder of its programs. */
  public static synchronized Path npm(NpmPackage needed) {
    try {
      return needed.install(DEVELOPER, System.err);
    } catch (Failure | IOException | InterruptedException failed) {
      throw new AssertionError(failed);
    }
  }

  /** A system program. Without it the test is skipped, or fails under {@code -Dpisup.noSkips}. */
  public static Path system(String program, String debianPackage) {
    Optional<Path> found = DEVELOPER.program(program);
    if (found.isPresent()) return found.get();
    return skip(
        program + " is missing; get it with `apt-get install " + debianPackage + "` or Homebrew");
  }

  /**
   * A program that {@code .ci/run} takes from conda-forge, or else one on PATH. As {@link #system}.
   */
  public static Path conda(String program) {
    return Optional.of(DEVELOPER.cache().resolve("tools/bin").resolve(program))
        .filter(Files::isExecutable)
        .or(() -> DEVELOPER.program(program))
        .orElseGet(() -> skip(program + " is missing; `.ci/run` gets it from conda-forge"));
  }

  /**
   * The home of Java 25: {@code JAVA25_HOME}, or one in {@code /usr/lib/jvm}. Else as {@link
   * #system}.
   */
  public static Path newerJava() {
    File[] installed =
        new File("/usr/lib/jvm").listFiles((folder, name) -> name.matches(".*\\b25\\b.*"));
    return DEVELOPER
        .variable("JAVA25_HOME")
        .map(Path::of)
        .or(
            () ->
                Stream.ofNullable(installed).flatMap(Arrays::stream).map(File::toPath).findFirst())
        .orElseGet(() -> skip("Java 25 is missing; install it, or name it in JAVA25_HOME"));
  }

  private static Path skip(String advice) {
    assertThat(Boolean.getBoolean("pisup.noSkips")).as(advice).isFalse();
    System.err.println("Skipped: " + advice);
    return Assumptions.abort(advice);
  }
}
