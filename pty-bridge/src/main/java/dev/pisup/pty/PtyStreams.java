package dev.pisup.pty;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * The streams of a pseudo-terminal's master side. pty4j's own build JNA structures for each read,
 * which takes longer than all else that the relay does with the bytes.
 */
final class PtyStreams {
  private static final int BUFFER_BYTES = 64 * 1024;
  private static final int LARGE_PIECE_BYTES = 1024;

  private static final Function READ = Libc.function("read");
  private static final Function WRITE = Libc.function("write");

  private final int master;
  private final int[] endPipe = new int[2];
  private final InputStream fromChild;
  private final OutputStream toChild = new Writing();

  PtyStreams(int master) throws IOException {
    this.master = master;
    Libc.require(Libc.function("pipe"), (Object) endPipe);
    fromChild = new Reading();
  }

  InputStream fromChild() {
    return fromChild;
  }

  OutputStream toChild() {
    return toChild;
  }

  /** Makes the output end after its last byte, even if a grandchild still holds the terminal. */
  void endOutput() {
    Libc.call("write", endPipe[1], new byte[1], Libc.word(1));
  }

  private final class Reading extends InputStream {
    private final Memory buffer = new Memory(BUFFER_BYTES);
    private final Poll poll = new Poll(master, endPipe[0]);

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public synchronized int read(byte[] bytes, int offset, int length) throws IOException {
      if (length == 0) return 0;
      int room = Math.min(length, BUFFER_BYTES);
      int count = 0;
      int last = 0;
      // After a large piece, more is likely to be there already.
      while (count == 0 || (count < room && last >= LARGE_PIECE_BYTES)) {
        if (!(count == 0 ? poll.awaitFirst() : poll.isFirstReady())) break;
        last = Libc.require(READ, master, Libc.address(buffer, count), Libc.word(room - count));
        if (last == 0) break;
        count += last;
      }
      buffer.read(0, bytes, offset, count);
      return count == 0 ? -1 : count;
    }
  }

  private final class Writing extends OutputStream {
    private final Memory buffer = new Memory(BUFFER_BYTES);

    @Override
    public void write(int single) throws IOException {
      write(new byte[] {(byte) single});
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
      int written = 0;
      while (written < length) {
        int count = Math.min(length - written, BUFFER_BYTES);
        buffer.write(0, bytes, offset + written, count);
        written += Libc.require(WRITE, master, Libc.address(buffer, 0), Libc.word(count));
      }
    }
  }
}
