package dev.pisup.cli.heredocs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The text that a subcommand works on: a file, or its input. */
final class Source {
  private static final int MAX_BYTES = 24 * 1024 * 1024;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "UTF-8 text; standard input if it is absent or -.")
  String file = "-";

  String read(Console console) throws Failure, IOException, InterruptedException {
    try (Text text = text(console)) {
      while (text.readMore()) {
        // All of it is wanted.
      }
      return text.toString();
    }
  }

  Text text(Console console) throws Failure, IOException {
    return new Text(file.equals("-") ? "The input" : file, open(console));
  }

  /** What has been read and not yet dropped. */
  static final class Text implements AutoCloseable {
    private static final int READ_BYTES = 32 * 1024;

    private final String name;
    private final InputStream in;
    private final CharsetDecoder decoder = UTF_8.newDecoder();
    private final ByteBuffer undecoded = ByteBuffer.allocate(READ_BYTES);
    private final StringBuilder held = new StringBuilder();
    private final ExecutorService reader =
        Executors.newSingleThreadExecutor(Threads.named("reader"));
    private @Nullable Future<Integer> reading;
    private long decodedBytes;
    private long bytesAtLastDrop;

    private Text(String name, InputStream in) {
      this.name = name;
      this.in = in;
    }

    /** Whether {@link #readMore} need not wait, or no longer after that time. */
    boolean arrivesWithin(Duration patience) throws InterruptedException {
      try {
        reading().get(patience.toNanos(), TimeUnit.NANOSECONDS);
        return true;
      } catch (ExecutionException toldByReadMore) {
        return true;
      } catch (TimeoutException paused) {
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
      boolean wrong = decoder.decode(undecoded, decoded, count < 0).isError();
      decodedBytes += undecoded.position();
      if (wrong)
        throw new Failure(
            name
                + " is not UTF-8 at byte "
                + decodedBytes
                + ". Convert it, as with `iconv -f UTF-16 -t UTF-8` or `-f CP1252`.");
      if (decodedBytes - bytesAtLastDrop > MAX_BYTES)
        throw new Failure(
            name
                + " is larger than "
                + (MAX_BYTES >> 20)
                + " MB. Split it, or stream it through `pisup exec -- cat`.");
      undecoded.compact();
      held.append(decoded.flip());
      return count >= 0;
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

  private InputStream open(Console console) throws Failure, IOException {
    if (file.equals("-")) return console.in();
    Path path = console.places().cwd().resolve(file);
    if (Files.isDirectory(path))
      throw new Failure(file + " is a folder. Name a file, or pipe the text in.");
    try {
      return Files.newInputStream(path);
    } catch (NoSuchFileException missing) {
      throw new Failure("There is no file " + file + ". Name one, or pipe the text in.");
    } catch (AccessDeniedException denied) {
      throw new Failure("You may not read " + file + ".");
    }
  }
}
