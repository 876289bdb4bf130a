package dev.pisup.pty;

import com.pty4j.PtyProcess;
import com.pty4j.PtyProcessBuilder;
import com.pty4j.WinSize;
import com.pty4j.unix.UnixPtyProcess;
import dev.pisup.ansi.screen.Size;
import dev.pisup.config.Places;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A program that pty4j has started on a pseudo-terminal of its own. */
final class ProcessOnPty extends Process {
  /**
   * pty4j can set a terminal up only once the program runs, which may by then have read the size or
   * chosen its own settings. So the program starts behind a shell that waits for a size.
   *
   * <p>pty4j also forks on a thread of its own, where the JVM blocks SIGQUIT. dash unblocks it once
   * it has run a plain command, as the first one here. bash does not, but GNU's env does.
   */
  private static final String ONCE_SIZED =
      """
      command -p stty >/dev/null 2>&1
      while [ "$(command -p stty size 2>/dev/null)" = '0 0' ]; do :; done
      if [ -n "${BASH_VERSION:-}" ] && /usr/bin/env --default-signal=QUIT true 2>/dev/null; then
        exec /usr/bin/env --default-signal=QUIT /bin/sh -c 'exec "$@"' pisup "$@"
      fi
      exec "$@"
      """;

  private final PtyProcess process;
  private final PtyStreams streams;
  private final CountDownLatch ended = new CountDownLatch(1);

  ProcessOnPty(String shell, List<String> command, Places places, Size size) throws IOException {
    List<String> gated = new ArrayList<>(List.of(shell, "-c", ONCE_SIZED, "pisup"));
    gated.addAll(command);
    process =
        new PtyProcessBuilder(gated.toArray(new String[0]))
            .setEnvironment(places.environment())
            .setDirectory(places.cwd().toString())
            // Given a size, pty4j returns only once the terminal takes one, which macOS delays.
            .setInitialColumns(0)
            .setInitialRows(0)
            .setUnixOpenTtyToPreserveOutputAfterTermination(true)
            .setSpawnProcessUsingJdkOnMacIntel(true)
            .start();
    try {
      int master = ((UnixPtyProcess) process).getPty().getMasterFD();
      HostTerminal.copySettingsTo(master);
      resize(size);
      streams = new PtyStreams(master);
    } catch (IOException | IllegalStateException unusable) {
      process.destroyForcibly();
      throw new IOException("cannot set up a terminal: " + unusable.getMessage(), unusable);
    }
    Threads.start("child-exit", this::endOutputAtExit);
  }

  /** A terminal whose program has ended need not take a size. */
  void resize(Size size) {
    try {
      process.setWinSize(new WinSize(size.columns(), size.rows()));
    } catch (IllegalStateException refused) {
      if (process.isAlive()) throw refused;
    }
  }

  private void endOutputAtExit() {
    try {
      process.waitFor();
      ended.countDown();
      streams.endOutput();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } catch (IOException broken) {
      throw new UncheckedIOException(broken);
    }
  }

  @Override
  public long pid() {
    return process.pid();
  }

  @Override
  public OutputStream getOutputStream() {
    return streams.toChild();
  }

  @Override
  public InputStream getInputStream() {
    return streams.fromChild();
  }

  @Override
  public InputStream getErrorStream() {
    return InputStream.nullInputStream();
  }

  @Override
  public int waitFor() throws InterruptedException {
    return process.waitFor();
  }

  /** pty4j's would look only ten times a second. */
  @Override
  public boolean waitFor(long timeout, TimeUnit unit) throws InterruptedException {
    return ended.await(timeout, unit);
  }

  @Override
  public int exitValue() {
    return process.exitValue();
  }

  /** pty4j's would also close the terminal, and lose the last output. */
  @Override
  public void destroy() {
    if (isAlive()) Signal.TERM.send(pid());
  }
}
