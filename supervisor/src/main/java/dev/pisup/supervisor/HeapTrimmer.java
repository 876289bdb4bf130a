package dev.pisup.supervisor;

import java.util.function.LongSupplier;

/**
 * Keeps a long session's heap near what it needs. Java 25's serial collector lets old garbage grow
 * to the heap's limit before it looks at it.
 */
final class HeapTrimmer {
  private static final long SLACK_BYTES = 24L * 1024 * 1024;

  private final LongSupplier used;
  private final Runnable collect;
  private long needed;

  HeapTrimmer() {
    this(() -> Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory(), System::gc);
  }

  HeapTrimmer(LongSupplier used, Runnable collect) {
    this.used = used;
    this.collect = collect;
  }

  /** A collection stops all threads briefly, which goes unnoticed beside a request to a model. */
  synchronized void trim() {
    if (used.getAsLong() <= needed + Math.max(needed, SLACK_BYTES)) return;
    collect.run();
    needed = used.getAsLong();
  }
}
