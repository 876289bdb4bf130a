package dev.pisup.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.ansi.text.Visible;
import dev.pisup.config.Places;
import dev.pisup.supervisor.Log;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * A command's surroundings. Results go to {@code out} and messages to {@code err}, both as UTF-8.
 */
public record Console(Places places, InputStream in, PrintStream out, PrintStream err) {
  /** The launcher puts the user's {@code LC_ALL} here when it has to give the JVM another. */
  private static final String USERS_LOCALE = "PISUP_LC_ALL";

  public static Console ofProcess() {
    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.remove("PISUP_JVM");
    String locale = environment.remove(USERS_LOCALE);
    if (locale != null)
      environment.compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
    return new Console(
        new Places(environment, Path.of("").toAbsolutePath()),
        System.in,
        utf8(FileDescriptor.out),
        utf8(FileDescriptor.err));
  }

  /** Fails if a file did not take the result. A pipe that nobody reads any more is no failure. */
  public void requireWritten() throws Failure {
    if (out.checkError() && Files.isRegularFile(Path.of("/dev/stdout")))
      throw new Failure(
          "The output is incomplete, because its file cannot be written. Is the disk full?");
  }

  public boolean wantsColour() {
    return places.variable("NO_COLOR").isEmpty();
  }

  public Console at(Places other) {
    return new Console(other, in, out, err);
  }

  /** A line of the result, safe to show whatever it quotes. */
  public void say(String line) {
    out.println(Visible.line(line));
  }

  /** A message under pisup's name, safe to show. It keeps its line feeds. */
  public void warn(String text) {
    err.println("pisup: " + Visible.lines(text));
  }

  /** As {@link #warn}, but on one line whatever it quotes. */
  public void warnLine(String line) {
    warn(Visible.line(line));
  }

  public void reportFault(Throwable fault) {
    Log log = new Log(places);
    if (fault instanceof OutOfMemoryError) warn(outOfMemory() + ".");
    else warn(fault + (log.fault("fatal", fault) ? "\nDetails are in " + log.file() : ""));
  }

  /** Names the limit, and how to raise it. */
  public static String outOfMemory() {
    return "this needs more memory than the limit of about "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MB. Raise it, as with PISUP_JVM=-Xmx2g";
  }

  private static PrintStream utf8(FileDescriptor descriptor) {
    return new PrintStream(new FileOutputStream(descriptor), true, UTF_8);
  }
}
