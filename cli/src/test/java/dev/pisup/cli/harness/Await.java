package dev.pisup.cli.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits for a condition, generously, since the machine may be busy. */
public final class Await {
  static final Duration LIMIT = Duration.ofSeconds(60);

  private Await() {}

  public static void until(ThrowingRunnable assertion) {
    retrying(Duration.ofMillis(60), assertion);
  }

  public static void retrying(Duration interval, ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(LIMIT)
        .pollDelay(Duration.ZERO)
        .pollInterval(interval)
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .untilAsserted(assertion);
  }
}
