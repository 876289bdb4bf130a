package dev.pisup.pty;

import dev.pisup.ansi.screen.Size;
import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Running.ProcessTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The program that pisup runs: on a pseudo-terminal of its own, or on pisup's own streams. */
public final class Child {
  /** How long the child has to end by itself after a signal. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  /** How long what it leaves behind has after that. */
  private static final Duration LEFTOVER_GRACE = Duration.ofMillis(500);

  private final Process process;

  Child(Process process) {
    this.process = process;
  }

  /** The terminal has its size, and the settings of the user's, before the program starts. */
  public static Child onPty(List<String> command, Places places, Size size) throws IOException {
    Natives.requirePty();
    return new Child(new ProcessOnPty("/bin/sh", command, places, size));
  }

  public static Child inheritingStreams(List<String> command, Places places) throws IOException {
    return start(command, places, ProcessBuilder.Redirect.INHERIT);
  }

  /** Inherits input and errors, and leaves its {@link #output} to be read. */
  public static Child withPipedOutput(List<String> command, Places places) throws IOException {
    return start(command, places, ProcessBuilder.Redirect.PIPE);
  }

  private static Child start(List<String> command, Places places, ProcessBuilder.Redirect output)
      throws IOException {
    Libc.unblockSignals();
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(places.cwd().toFile())
            .inheritIO()
            .redirectOutput(output);
    builder.environment().keySet().retainAll(places.environment().keySet());
    // Values that are already there keep their bytes, even those that are not UTF-8.
    places
        .environment()
        .forEach(
            (name, value) -> {
              if (!value.equals(builder.environment().get(name)))
                builder.environment().put(name, value);
            });
    return new Child(builder.start());
  }

  public long pid() {
    return process.pid();
  }

  public InputStream output() {
    return process.getInputStream();
  }

  public OutputStream input() {
    return process.getOutputStream();
  }

  public void resize(Size size) {
    if (process instanceof ProcessOnPty onPty) onPty.resize(size);
  }

  /** Signals the process group of a child on a PTY. */
  public void signalGroup(Signal signal) {
    signal.send(-process.pid());
  }

  /** The exit status as a shell gives it: 128 + n after signal n. */
  public int awaitExit() throws InterruptedException {
    return process.waitFor();
  }

  /** Whether the child has ended within the limit. */
  public boolean awaitExit(Duration limit) throws InterruptedException {
    return process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Passes on a signal that ends pisup, and sees to it that nothing the child started outlives it.
   */
  public void end(Signal signal) throws InterruptedException {
    Optional<ProcessTree> tree =
        ProcessHandle.of(process.pid()).filter(handle -> process.isAlive()).map(ProcessTree::of);
    if (tree.isEmpty()) return;
    signal.send(process.pid());
    Signal.CONT.send(process.pid());
    awaitExit(GRACE);
    tree.get().end(LEFTOVER_GRACE);
  }
}
