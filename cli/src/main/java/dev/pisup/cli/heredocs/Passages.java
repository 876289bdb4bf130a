package dev.pisup.cli.heredocs;

import dev.pisup.ansi.heredoc.Passage;
import dev.pisup.cli.command.Failure;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Parses a text passage by passage as it arrives, one passage ahead of the caller. */
final class Passages implements AutoCloseable {
  /**
   * Up to this much, each arrival is parsed at once. Beyond it, parsing waits for twice as much.
   */
  private static final int SHORT_CHARS = 16 * 1024;

  /** If nothing has settled within this much, the rest is one passage. */
  private static final int LONG_CHARS = 256 * 1024;

  /** After waiting this long for input, in all, the lines so far are shown. */
  private static final Duration PATIENCE = Duration.ofMillis(100);

  /** Showing them means parsing all that is held again, so each char adds to the patience. */
  private static final int PATIENCE_NANOS_PER_CHAR = 500;

  private final ArrivingText text;
  private final ExecutorService parser = Executors.newSingleThreadExecutor(Threads.named("parser"));
  private Future<Optional<Passage>> ahead;
  private boolean ended;

  /** How much of the text that is held has been shown. */
  private int shown;

  /** How much was held when it was last parsed, and found not to have settled. */
  private int tried;

  /** How much was held at the last pause. */
  private int offered;

  Passages(ArrivingText text) {
    this.text = text;
    ahead = parser.submit(this::parseNext);
  }

  /** Empty after the last. */
  Optional<Passage> next() throws Failure, IOException, InterruptedException {
    try {
      Optional<Passage> passage = ahead.get();
      ahead = parser.submit(this::parseNext);
      return passage;
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Failure failure) throw failure;
      if (failed.getCause() instanceof IOException unreadable) throw unreadable;
      throw new IllegalStateException(failed.getCause());
    }
  }

  private Optional<Passage> parseNext() throws Failure, IOException, InterruptedException {
    if (ended) return Optional.empty();
    for (long waited = 0; ; ) {
      long began = System.nanoTime();
      if (text.length() > offered
          && !text.arrivesWithin(
              PATIENCE.plusNanos((long) PATIENCE_NANOS_PER_CHAR * text.length() - waited))) {
        offered = text.length();
        Optional<Passage> settled = settle();
        return settled.isPresent() ? settled : Optional.of(unshown(Passage.soFar(text.toString())));
      }
      if (text.length() > offered) waited += System.nanoTime() - began;
      if (!text.readMore()) break;
      if (tried > LONG_CHARS || (tried > SHORT_CHARS && text.length() < 2 * tried)) continue;
      Optional<Passage> settled = settle();
      if (settled.isPresent()) return settled;
    }
    ended = true;
    return Optional.of(unshown(Passage.of(text.toString())));
  }

  private Optional<Passage> settle() {
    tried = text.length();
    Optional<Passage> settled = Passage.settledIn(text.toString()).map(this::unshown);
    if (settled.isPresent()) {
      text.drop(settled.get().length());
      shown -= settled.get().length();
      tried = 0;
      offered = 0;
    }
    return settled;
  }

  private Passage unshown(Passage passage) {
    Passage rest = passage.after(shown);
    shown = Math.max(shown, passage.length());
    return rest;
  }

  @Override
  public void close() {
    parser.shutdownNow();
  }
}
