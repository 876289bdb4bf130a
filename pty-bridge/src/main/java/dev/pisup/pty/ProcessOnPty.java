package dev.pisup.pty;

import dev.pisup.ansi.screen.Size;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;

/** A child of this JVM that runs on a pseudo-terminal. */
final class ProcessOnPty extends Process {
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final PseudoTerminal terminal;
  private final int pid;
  private final PtyStreams streams;

  ProcessOnPty(PseudoTerminal terminal, int pid) throws IOException {
    this.terminal = terminal;
    this.pid = pid;
    streams = new PtyStreams(terminal.master());
    Threads.start(
        "child-reaper",
        () -> {
          status.complete(reap(pid));
          streams.endOutput();
        });
  }

  void resize(Size size) {
    terminal.resize(size);
  }

  /** Waits for a child, and returns its status as a shell gives it. */
  static int reap(int pid) {
    int[] word = new int[1];
    try {
      Libc.require(Libc.function("waitpid"), pid, word, 0);
    } catch (IOException notOurs) {
      return 1;
    }
    int signal = word[0] & 0x7f;
    return signal == 0 ? word[0] >> 8 & 0xff : 128 + signal;
  }

  @Override
  public long pid() {
    return pid;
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
  public int waitFor() {
    return status.join();
  }

  @Override
  public int exitValue() {
    if (!status.isDone()) throw new IllegalThreadStateException("still running");
    return status.join();
  }

  @Override
  public void destroy() {
    if (isAlive()) Signal.TERM.send(pid);
  }
}
