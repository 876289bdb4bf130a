package dev.pisup.supervisor.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * What a program wrote to one stream, up to a limit. The rest is read and counted, so the program
 * never blocks.
 */
public final class Capture {
  private static final int CHUNK_BYTES = 16 * 1024;
  private static final Pattern CONTROL_SEQUENCE = Pattern.compile("\u001b\\[[0-?]*[ -/]*[@-~]");

  /** How much of a stream is kept, and from which end. */
  public record Limit(int bytes, boolean keepsEnd) {
    public static Limit first(int bytes) {
      return new Limit(bytes, false);
    }

    public static Limit last(int bytes) {
      return new Limit(bytes, true);
    }
  }

  private final Limit limit;
  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private long total;

  Capture(Limit limit) {
    this.limit = limit;
  }

  public static Capture of(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    Capture capture = new Capture(Limit.first(bytes.length));
    capture.add(bytes, bytes.length);
    return capture;
  }

  public synchronized byte[] bytes() {
    byte[] all = kept.toByteArray();
    return Arrays.copyOfRange(all, Math.max(0, all.length - limit.bytes()), all.length);
  }

  /** As UTF-8, with U+FFFD for what is not. */
  public String text() {
    return new String(bytes(), UTF_8);
  }

  /** Without colours and cursor movements. */
  public String plainText() {
    return CONTROL_SEQUENCE.matcher(text()).replaceAll("");
  }

  /** How many bytes did not fit. */
  public synchronized long dropped() {
    return Math.max(0, total - limit.bytes());
  }

  public boolean isCut() {
    return dropped() > 0;
  }

  /** Reads until the stream ends. */
  void drain(InputStream stream) {
    byte[] chunk = new byte[CHUNK_BYTES];
    try (stream) {
      for (int count = stream.read(chunk); count >= 0; count = stream.read(chunk))
        add(chunk, count);
    } catch (IOException closed) {
      // The program is gone, and what it wrote until then stands.
    }
  }

  private synchronized void add(byte[] chunk, int count) {
    total += count;
    kept.write(chunk, 0, limit.keepsEnd() ? count : Math.min(count, limit.bytes() - kept.size()));
    if (kept.size() > 2L * limit.bytes()) {
      byte[] end = bytes();
      kept.reset();
      kept.writeBytes(end);
    }
  }
}
