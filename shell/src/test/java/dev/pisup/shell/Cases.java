package dev.pisup.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The model-labelled commands among the test resources. */
final class Cases {
  /** What {@code pisup.fuzz} counts: the damaged commands that are only parsed. */
  static final int FUZZ_ROUNDS = 3000;

  private Cases() {}

  static List<String> reads() {
    return load("reads.txt");
  }

  static List<String> asks() {
    return load("asks.txt");
  }

  /** Rounds of a seeded test: {@code usual}, and in proportion with {@code -Dpisup.fuzz=N}. */
  static int rounds(int usual) {
    return (int) Math.max(usual, usual * Long.getLong("pisup.fuzz", 0) / FUZZ_ROUNDS);
  }

  private static List<String> load(String name) {
    try (InputStream in = Cases.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> line.replace('⏎', '\n'))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
