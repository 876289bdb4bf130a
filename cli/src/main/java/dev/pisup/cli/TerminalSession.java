package dev.pisup.cli;

import dev.pisup.ansi.screen.Size;
import dev.pisup.bridge.TerminalEvents;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.config.Places;
import dev.pisup.pty.Child;
import dev.pisup.pty.HostTerminal;
import dev.pisup.pty.Lifetime;
import dev.pisup.pty.Signal;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.tui.DisplayOptions;
import dev.pisup.tui.Priming;
import dev.pisup.tui.RelayLoop;
import dev.pisup.tui.TerminalUi;
import dev.pisup.tui.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A child on a pseudo-terminal, relayed to the user's terminal until {@link #close} gives that
 * back.
 */
final class TerminalSession implements TerminalEvents, AutoCloseable {
  /** How long pi's last bytes may trail its request to be suspended. */
  private static final Duration LAST_OUTPUT = Duration.ofMillis(50);

  /**
   * After a signal, how long the child's last output may wait for a terminal that does not read.
   */
  private static final Duration LAST_OUTPUT_AFTER_SIGNAL = Duration.ofSeconds(1);

  private final HostTerminal terminal = new HostTerminal();
  private final Console console;
  private final DisplayOptions look;
  private final Child child;
  private final Lifetime lifetime;
  private final RelayLoop loop;
  private final CompletableFuture<Void> relayed;
  private volatile @Nullable Throwable fault;
  private final AtomicBoolean primed = new AtomicBoolean();
  private boolean closed;

  interface Start {
    Child on(Size size) throws IOException;
  }

  /**
   * @param prepare gets the relay before any output has passed
   */
  TerminalSession(Start start, Console console, DisplayOptions look, Consumer<RelayLoop> prepare)
      throws Failure, IOException {
    Trace trace = trace(console.places());
    this.console = console;
    this.look = look;
    Size size = terminal.size();
    child = start.on(look.childSize(size));
    lifetime = new Lifetime(child);
    loop = new RelayLoop(terminal.output(), size, look, this::failed);
    loop.record(trace);
    prepare.accept(loop);
    acquire();
    relayed =
        loop.connect(
            terminal.input(), child.output(), child.input(), () -> lifetime.end(Signal.HUP));
    Signal.WINCH.handle(this::resized);
    // Stopped from outside, the child must put its screen away first, as it does for Ctrl+Z.
    Signal.TSTP.handle(() -> loop.press("\032"));
    resized();
  }

  private static Trace trace(Places places) throws Failure {
    Optional<Path> file = places.variable("PISUP_TRACE").map(places::resolve);
    try {
      return file.isPresent() ? Trace.to(file.get()) : Trace.OFF;
    } catch (IOException unwritable) {
      throw new Failure(
          "PISUP_TRACE names "
              + file.orElseThrow()
              + ", which cannot be written. Name a file in a folder of yours.");
    }
  }

  Ui ui() {
    return new TerminalUi(loop);
  }

  int awaitExit() throws InterruptedException {
    int status = lifetime.awaitExit();
    while (true) {
      try {
        relayed.get(LAST_OUTPUT_AFTER_SIGNAL.toMillis(), TimeUnit.MILLISECONDS);
        return status;
      } catch (TimeoutException | ExecutionException stuck) {
        if (lifetime.wasSignalled()) return status;
      }
    }
  }

  @Override
  public void draft(boolean present) {
    loop.draftReported(present);
  }

  @Override
  public void keyboardLent(boolean lent) {
    loop.setKeyboardLent(lent);
  }

  @Override
  public void listOpen(boolean open) {
    loop.setListOpen(open);
  }

  @Override
  public void theme(Map<String, String> colours) {
    loop.setTheme(colours);
    // pi tells its theme once it is on the screen.
    if (!primed.getAndSet(true)) Threads.start("priming", () -> Priming.compile(look));
  }

  @Override
  public void onDialog(Consumer<String> listener) {
    loop.onDialog(listener);
  }

  @Override
  public void suspend() {
    Threads.start(
        "suspend",
        () -> {
          try {
            stopAndResume();
          } catch (InterruptedException | RuntimeException trouble) {
            failed(trouble);
          }
        });
  }

  private synchronized void stopAndResume() throws InterruptedException {
    if (closed) return;
    child.signalGroup(Signal.STOP);
    loop.awaitQuiet(LAST_OUTPUT);
    release();
    if (!terminal.stopUntilResumed(lifetime)) return;
    acquire();
    resized();
    child.signalGroup(Signal.CONT);
  }

  private synchronized void resized() {
    Size size = terminal.size();
    loop.resize(size);
    child.resize(look.childSize(size));
  }

  private void failed(Throwable cause) {
    fault = cause;
    lifetime.end(Signal.TERM);
  }

  private void acquire() {
    terminal.enterRawMode();
    loop.acquire(terminal.size());
  }

  /** The one way in which the terminal is given back. */
  private void release() throws InterruptedException {
    try {
      loop.release();
    } finally {
      terminal.leaveRawMode();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    try {
      lifetime.close();
      release();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    Optional.ofNullable(fault).ifPresent(console::reportFault);
  }
}
