package dev.pisup.cli.heredocs;

import dev.pisup.ansi.heredoc.Passage;
import dev.pisup.cli.command.Failure;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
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

  private final Source.Text text;
  private final ExecutorService parser = Executors.newSingleThreadExecutor(Threads.named("parser"));
  private Future<Optional<Passage>> ahead;
  private boolean ended;

  Passages(Source.Text text) {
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

  private Optional<Passage> parseNext() throws Failure, IOException {
    if (ended) return Optional.empty();
    for (int tried = 0; text.readMore(); ) {
      if (tried > LONG_CHARS || (tried > SHORT_CHARS && text.length() < 2 * tried)) continue;
      tried = text.length();
      Optional<Passage> settled = Passage.settledIn(text.toString());
      if (settled.isPresent()) {
        text.drop(settled.get().text().length());
        return settled;
      }
    }
    ended = true;
    return Optional.of(Passage.of(text.toString()));
  }

  @Override
  public void close() {
    parser.shutdownNow();
  }
}
