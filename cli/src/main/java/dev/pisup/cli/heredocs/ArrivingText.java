package dev.pisup.cli.heredocs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.cli.command.Failure;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a stream as it arrives, and holds what has not been dropped. The text ends early at a
 * byte that is not UTF-8.
 */
final class ArrivingText implements AutoCloseable {
  private static final int MAX_BYTES = 24 * 1024 * 1024;
  private static final int READ_BYTES = 32 * 1024;

  private final String name;
  private final InputStream in;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer undecoded = ByteBuffer.allocate(READ_BYTES);
  private final StringBuilder held = new StringBuilder();
  private final ExecutorService reader = Executors.newSingleThreadExecutor(Threads.named("reader"));
  private @Nullable Future<Integer> reading;
  private boolean malformed;
  private long decodedBytes;
  private long bytesAtLastDrop;

  ArrivingText(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  /** Whether {@link #readMore} need not wait, or no longer after that time. */
  boolean arrivesWithin(Duration patience) throws InterruptedException {
    if (reading == null && isReady()) return true;
    try {
      reading().get(patience.toNanos(), TimeUnit.NANOSECONDS);
      return true;
    } catch (ExecutionException toldByReadMore) {
      return true;
    } catch (TimeoutException paused) {
      return false;
    }
  }

  /** Keeps a slow disk or a busy machine from looking like a pause. */
  private boolean isReady() {
    try {
      return in.available() > 0;
    } catch (IOException namedPipe) {
      return false;
    }
  }

  /** Waits for more; false at the end. */
  boolean readMore() throws Failure, IOException, InterruptedException {
    int count;
    try {
      count = reading().get();
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof IOException unreadable
          ? unreadable
          : new IOException(failed.getCause());
    }
    reading = null;
    undecoded.position(undecoded.position() + Math.max(count, 0)).flip();
    CharBuffer decoded = CharBuffer.allocate(READ_BYTES);
    malformed = decoder.decode(undecoded, decoded, count < 0).isError();
    decodedBytes += undecoded.position();

    if (decodedBytes - bytesAtLastDrop > MAX_BYTES)
      throw new Failure(
          name
              + " is larger than "
              + (MAX_BYTES >> 20)
              + " MB. Split it, or stream it through `pisup exec -- cat`.");
    undecoded.compact();
    held.append(decoded.flip());
    return count >= 0 && !malformed;
  }

  /** At the end of the text: hands over the bytes that follow it, if it ended early. */
  void passRest(Consumer<byte[]> pieces) throws IOException {
    if (!malformed) return;
    byte[] bytes = undecoded.array();
    for (int count = undecoded.position(); count >= 0; count = in.read(bytes))
      pieces.accept(Arrays.copyOf(bytes, count));
  }

  void requireUtf8() throws Failure {
    if (malformed)
      throw new Failure(
          name
              + " is not UTF-8 at byte "
              + decodedBytes
              + ". Convert it, as with `iconv -f UTF-16 -t UTF-8` or `-f CP1252`.");
  }

  private Future<Integer> reading() {
    if (reading == null)
      reading =
          reader.submit(
              () -> in.read(undecoded.array(), undecoded.position(), undecoded.remaining()));
    return reading;
  }

  int length() {
    return held.length();
  }

  void drop(int chars) {
    held.delete(0, chars);
    bytesAtLastDrop = decodedBytes;
  }

  @Override
  public String toString() {
    return held.toString();
  }

  @Override
  public void close() throws IOException {
    reader.shutdownNow();
    in.close();
  }
}
