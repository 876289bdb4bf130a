package dev.pisup.cli.heredocs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.config.Places;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class HighlightCommandTest {
  private static final String TRANSCRIPT =
      "\uFEFF$ python3 <<E\r\nimport os  # é😀\r\nE\r\n$ ls\r\na\r\n$ ls";

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private static int highlight(InputStream in, OutputStream out) throws Exception {
    PrintStream printer = new PrintStream(out, true, UTF_8);
    return new HighlightCommand("-")
        .run(new Console(new Places(Map.of("HOME", "/"), Path.of("/")), in, printer, printer));
  }

  private static InputStream byteByByte(byte[] bytes) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] into, int from, int length) {
        return super.read(into, from, 1);
      }
    };
  }

  private String withoutColours() {
    return out.toString(ISO_8859_1).replaceAll("\033\\[[\\d;]*m", "");
  }

  @Test
  void howTheInputIsCutIntoReadsChangesNothing() throws Exception {
    byte[] input = TRANSCRIPT.getBytes(UTF_8);
    ByteArrayOutputStream atOnce = new ByteArrayOutputStream();
    highlight(new ByteArrayInputStream(input), atOnce);

    highlight(byteByByte(input), out);

    assertThat(out.toString(UTF_8)).contains("mimport").isEqualTo(atOnce.toString(UTF_8));
    assertThat(withoutColours()).isEqualTo(new String(input, ISO_8859_1));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 20_000})
  void fromAByteThatIsNotUtf8TheInputIsPassedOnAndReported(int linesAfter) {
    String input = "$ python3 <<E\nimport os  # é" + "\n$ ls".repeat(linesAfter);

    assertThatThrownBy(() -> highlight(new ByteArrayInputStream(input.getBytes(ISO_8859_1)), out))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("not UTF-8 at byte 27");

    assertThat(out.toString(ISO_8859_1)).contains("mimport");
    assertThat(withoutColours()).isEqualTo(input);
  }

  @Test
  void itStopsAtTheFirstPieceThatNobodyReads() throws Exception {
    AtomicInteger writes = new AtomicInteger();
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int ignored) throws IOException {
            write(new byte[1], 0, 1);
          }

          @Override
          public void write(byte[] bytes, int from, int length) throws IOException {
            writes.incrementAndGet();
            throw new IOException("Broken pipe");
          }
        };
    String script = "python3 <<E\n" + "import os\n".repeat(2000) + "E\n";

    assertThat(highlight(new ByteArrayInputStream(script.getBytes(UTF_8)), closed)).isZero();

    assertThat(writes).hasValue(1);
  }

  @Test
  void inputThatIsThereAlreadyIsNoPauseHoweverSlowlyItIsRead() throws Exception {
    InputStream slow =
        new ByteArrayInputStream(new byte[1]) {
          @Override
          public synchronized int read(byte[] into, int from, int length) {
            while (!Thread.currentThread().isInterrupted()) LockSupport.park();
            return -1;
          }
        };
    try (ArrivingText text = new ArrivingText("slow", slow)) {
      assertThat(text.arrivesWithin(Duration.ZERO)).isTrue();
    }
  }
}
