package dev.pisup.policy.audit;

import dev.pisup.config.IoFailures;
import dev.pisup.policy.audit.AuditLog.AuditSettings;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.settings.Configs;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Writes each decision, and each command's outcome, to the audit log. No call waits for the disk.
 */
public final class Audit implements Feature {
  /** How long the last entries may delay the exit. */
  private static final Duration LAST_WRITES = Duration.ofSeconds(2);

  /** An entry waits this long, so that masking and writing it take no core from its own call. */
  private static final Duration HEAD_START = Duration.ofMillis(10);

  /** While so many entries wait for the disk, further ones are left out. */
  private static final int MAX_WAITING = 1000;

  private interface Write {
    void run() throws IOException;
  }

  private final Agent agent;
  private final Configs configs;
  private final AuditLog log;
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_WAITING),
          Threads.named("audit"),
          (entry, pool) -> {
            if (!pool.isShutdown()) warn("it cannot keep up");
          });
  private final AtomicBoolean warned = new AtomicBoolean();
  private volatile String session = "";

  public Audit(Agent agent, Configs configs) {
    this.agent = agent;
    this.configs = configs;
    log = new AuditLog(configs.places());
  }

  @Override
  public void sessionStarted(Session started) {
    session = started.id();
  }

  @Override
  public void decided(ToolCall call, Decision decision) {
    String id = session;

    later(() -> log.decision(id, call, decision));
  }

  @Override
  public Optional<String> afterRun(ToolResult result) {
    String id = session;
    Duration took = configs.workspace().took(result.call());
    if (result.call().isBash()) later(() -> log.result(id, result, took));
    return Optional.empty();
  }

  @Override
  public void close() {
    writer.shutdown();
    try {
      writer.awaitTermination(LAST_WRITES.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void later(Write write) {
    if (!configs.get(AuditSettings.SECTION).enabled()) return;
    long due = System.nanoTime() + HEAD_START.toNanos();
    writer.execute(
        () -> {
          try {
            LockSupport.parkNanos(due - System.nanoTime());
            write.run();
          } catch (IOException unwritable) {
            warn(IoFailures.cause(unwritable));
          }
        });
  }

  private void warn(String cause) {
    if (!warned.getAndSet(true))
      agent.notice(
          Agent.Level.WARNING,
          "The audit log cannot be written: "
              + cause
              + ". Decisions are left out of it until "
              + configs.places().state()
              + " takes them again; audit.enabled turns it off.");
  }
}
