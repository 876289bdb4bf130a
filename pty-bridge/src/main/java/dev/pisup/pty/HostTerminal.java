package dev.pisup.pty;

import com.pty4j.WinSize;
import com.pty4j.unix.PtyHelpers;
import com.sun.jna.Memory;
import dev.pisup.ansi.screen.Size;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The terminal that the user sits at. Nothing here writes to it. */
public final class HostTerminal {
  private static final int STDIN = 0;
  private static final int STDOUT = 1;
  private static final int TCSANOW = 0;
  private static final Size UNREPORTED = new Size(80, 24);

  /** How long to wait for a stop that the kernel discards when no shell could resume us. */
  private static final Duration STOP_GRACE = Duration.ofMillis(200);

  private final byte[] original = new byte[Libc.STRUCT_BYTES];
  private boolean raw;
  private volatile CompletableFuture<Boolean> inForeground =
      CompletableFuture.completedFuture(true);

  public static boolean isPresent() {
    return Libc.isatty(STDIN) == 1 && Libc.isatty(STDOUT) == 1;
  }

  /** Gives a new terminal the user's erase key, UTF-8 flag and the like. */
  static void copySettingsTo(int descriptor) throws IOException {
    if (Libc.isatty(STDIN) != 1) return;
    byte[] settings = new byte[Libc.STRUCT_BYTES];
    Libc.require("tcgetattr", () -> Libc.tcgetattr(STDIN, settings));
    Libc.require("tcsetattr", () -> Libc.tcsetattr(descriptor, TCSANOW, settings));
  }

  /** It reads nothing while the job is stopped: a read in the background would stop it again. */
  public InputStream input() {
    Memory descriptors = new Memory(Libc.STRUCT_BYTES);
    return new FileInputStream(FileDescriptor.in) {
      @Override
      public int read(byte[] bytes) throws IOException {
        CompletableFuture<Boolean> spell;
        do {
          spell = inForeground;
          spell.join();
          awaitInput(descriptors);
          // After a stop, the shell may have taken that input.
        } while (spell != inForeground);
        return super.read(bytes);
      }
    };
  }

  /** By select, because on macOS poll fails for {@code /dev/tty}. */
  private static void awaitInput(Memory descriptors) throws IOException {
    descriptors.setInt(0, 1 << STDIN);
    Libc.require("select", () -> Libc.select(STDIN + 1, descriptors, null, null, null));
  }

  public OutputStream output() {
    return new FileOutputStream(FileDescriptor.out);
  }

  public Size size() {
    try {
      Natives.requirePty();
    } catch (IOException unloadable) {
      throw new UncheckedIOException(unloadable.getMessage(), unloadable);
    }
    return reportedSize().orElse(UNREPORTED);
  }

  /** Empty for a terminal that is gone or tells no size, as on a serial line. */
  static Optional<Size> reportedSize() {
    try {
      WinSize size = PtyHelpers.getWinSize(STDOUT, null);
      return size.getColumns() > 0 && size.getRows() > 0
          ? Optional.of(new Size(size.getColumns(), size.getRows()))
          : Optional.empty();
    } catch (IOException noTerminal) {
      return Optional.empty();
    }
  }

  /** Does nothing to a terminal that is gone, whose end the next read reports. */
  public synchronized void enterRawMode() {
    if (raw) return;
    try {
      Libc.require("tcgetattr", () -> Libc.tcgetattr(STDIN, original));
      byte[] settings = original.clone();
      Libc.cfmakeraw(settings);
      Libc.require("tcsetattr", () -> Libc.tcsetattr(STDIN, TCSANOW, settings));
      raw = true;
    } catch (IOException refused) {
      failIfPresent(refused);
    }
  }

  /** Safe to call twice, and on a terminal that is gone. */
  public synchronized void leaveRawMode() {
    if (!raw) return;
    raw = false;
    try {
      Libc.require("tcsetattr", () -> Libc.tcsetattr(STDIN, TCSANOW, original));
    } catch (IOException refused) {
      failIfPresent(refused);
    }
  }

  private static void failIfPresent(IOException refusal) {
    if (isPresent() && !isInBackground()) throw new UncheckedIOException(refusal);
  }

  /**
   * Stops this job as Ctrl+Z would, until the shell gives it the terminal again.
   *
   * @return false if it was resumed only to be ended, as by {@code kill %1}
   */
  public boolean stopUntilResumed(Lifetime lifetime) {
    inForeground = new CompletableFuture<>();
    for (stop(); isInBackground(); stop()) {
      if (lifetime.awaitSignal(STOP_GRACE)) return false;
    }
    return inForeground.complete(true);
  }

  private static boolean isInBackground() {
    int foreground = Libc.tcgetpgrp(STDIN);
    return foreground > 0 && foreground != Libc.getpgrp();
  }

  private static void stop() {
    CompletableFuture<Boolean> resumed = new CompletableFuture<>();
    Signal.CONT.handle(() -> resumed.complete(true));
    Runnable handleAgain = Signal.TSTP.suspendHandler();
    Signal.TSTP.send(0);
    // The signal may stop another thread first, so this one must not run ahead.
    resumed.completeOnTimeout(false, STOP_GRACE.toMillis(), TimeUnit.MILLISECONDS).join();
    handleAgain.run();
  }
}
