package dev.pisup.cli.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pisup.pty.Child;
import dev.pisup.pty.Signal;
import java.io.EOFException;
import java.io.IOException;

/** A terminal that draws nothing, and so is faster than any relay in front of it. */
final class Drain implements AutoCloseable {
  private static final int TAIL_BYTES = 1024;

  private final Child child;
  private final byte[] buffer = new byte[16 * 1024];

  Drain(Child child) {
    this.child = child;
  }

  void type(String keys) throws IOException {
    child.input().write(keys.getBytes(ISO_8859_1));
  }

  /** Reads up to {@code text}, which little else may follow. */
  void await(String text) throws IOException {
    String tail = "";
    while (!tail.contains(text)) {
      int length = child.output().read(buffer);
      if (length < 0) throw new EOFException("the program ended before it showed " + text);
      int kept = Math.min(length, TAIL_BYTES);
      String latest = new String(buffer, length - kept, kept, ISO_8859_1);
      if (latest.contains("\033[6n")) type("\033[1;1R");
      tail = tail.substring(Math.max(tail.length() - text.length(), 0)) + latest;
    }
  }

  @Override
  public void close() throws InterruptedException {
    child.end(Signal.TERM);
  }
}
