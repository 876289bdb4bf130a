package dev.pisup.cli.archive;

import dev.pisup.config.Places;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Builds a missing or stale class archive during a session, once that is well under way. */
public final class LazyArchive implements AutoCloseable {
  private static final Duration SETTLED =
      Duration.ofSeconds(Long.getLong("pisup.archiveDelay", 30));
  private static final Duration LIMIT = Duration.ofMinutes(10);

  private final Processes processes = new Processes();
  private final Thread builder;

  public LazyArchive(Places places) {
    builder = Threads.named("archive").newThread(() -> build(places));
    // A JVM that refuses an archive shares no classes at all.
    boolean inUse =
        Boolean.getBoolean("pisup.archived")
            && System.getProperty("java.vm.info").contains("sharing");
    if (!inUse && System.getProperty("pisup.launcher") != null) builder.start();
  }

  private void build(Places places) {
    try {
      TimeUnit.SECONDS.sleep(SETTLED.toSeconds());
      processes.run(
          Job.of(
              List.of("nice", "-n", "19", System.getProperty("pisup.launcher"), "prepare"),
              places,
              LIMIT));
    } catch (InterruptedException sessionOver) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    builder.interrupt();
    processes.close();
  }
}
