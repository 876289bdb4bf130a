package dev.pisup.supervisor.workspace;

import dev.pisup.config.Places;
import dev.pisup.supervisor.agent.ToolCall;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A session's project, and the calls that are under way in it. Safe to use from any thread. */
public final class Workspace {
  private record Key(String agent, String id) {
    Key(ToolCall call) {
      this(call.agent(), call.id());
    }

    // Written out, because a record's own are slow to link, and every hook would wait for that.
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that && agent.equals(that.agent) && id.equals(that.id);
    }

    @Override
    public int hashCode() {
      return 31 * agent.hashCode() + id.hashCode();
    }
  }

  /** One call, from its judging until the features have heard of its end. */
  private static final class Progress {
    final Effects effects;
    boolean running;
    long started;
    Duration took = Duration.ZERO;

    Progress(Effects effects) {
      this.effects = effects;
    }

    /** A part has the id of its call. */
    Optional<Effects> of(ToolCall call) {
      return Stream.concat(Stream.of(effects), effects.parts().stream())
          .filter(one -> Objects.equals(one.call(), call))
          .findFirst();
    }
  }

  /**
   * Stands still while a call of its agent is being decided. pi starts the calls of a message
   * together once the last is decided, so that time belongs to none of them.
   */
  private static final class Stopwatch {
    int deciding;
    long stoppedAt;
    long lost;

    long read(long now) {
      return (deciding > 0 ? stoppedAt : now) - lost;
    }
  }

  private final Project project;
  private final LongSupplier nanos;
  private final Supplier<ToolSettings> tools;
  private final Map<Key, Progress> calls = new LinkedHashMap<>();
  private final Map<String, Stopwatch> stopwatches = new HashMap<>();

  public Workspace(Places places, LongSupplier nanos) {
    this(places, nanos, ToolSettings.SECTION::defaults);
  }

  public Workspace(Places places, LongSupplier nanos, Supplier<ToolSettings> tools) {
    this.tools = tools;
    project = new Project(places);
    this.nanos = nanos;
  }

  public Project project() {
    return project;
  }

  /** The same object for all who ask while the call is under way. */
  public Effects effects(ToolCall call) {
    return progress(call).flatMap(found -> found.of(call)).orElseGet(() -> describe(call));
  }

  private Effects describe(ToolCall call) {
    return new Effects(call, project.places(), tools, Optional.empty());
  }

  /** The calls that are allowed and have not ended, oldest first. They need not have begun. */
  public synchronized List<Effects> running() {
    return calls.values().stream()
        .filter(call -> call.running)
        .map(call -> call.effects)
        .flatMap(call -> call.isOnlyItsParts() ? call.parts().stream() : Stream.of(call))
        .toList();
  }

  /** How long a call that has just ended ran, without the time in dialogs. */
  public synchronized Duration took(ToolCall call) {
    return progress(call).map(found -> found.took).orElse(Duration.ZERO);
  }

  /** The gate begins to judge the call; {@link #decided} must follow. */
  public void deciding(ToolCall call) {
    Progress progress = new Progress(describe(call));
    synchronized (this) {
      calls.remove(new Key(call));
      calls.put(new Key(call), progress);
      Stopwatch watch = stopwatch(call);
      if (watch.deciding++ == 0) watch.stoppedAt = nanos.getAsLong();
    }
  }

  public synchronized void allowed(ToolCall call) {
    progress(call)
        .ifPresent(
            found -> {
              found.running = true;
              found.started = stopwatch(call).read(nanos.getAsLong());
            });
  }

  /** The agent gets its answer. */
  public synchronized void decided(ToolCall call, boolean runs) {
    if (!runs) forget(call);
    Stopwatch watch = stopwatch(call);
    if (--watch.deciding == 0) watch.lost += nanos.getAsLong() - watch.stoppedAt;
  }

  public synchronized void ended(ToolCall call) {
    progress(call)
        .ifPresent(
            found -> {
              found.running = false;
              found.took =
                  Duration.ofNanos(stopwatch(call).read(nanos.getAsLong()) - found.started);
            });
  }

  public synchronized void forget(ToolCall call) {
    calls.remove(new Key(call));
  }

  /** An allowed call that is aborted, or that another extension blocks, never reports its end. */
  public synchronized void forgetRunning(String agent) {
    calls.entrySet().removeIf(call -> call.getKey().agent.equals(agent) && call.getValue().running);
  }

  private synchronized Optional<Progress> progress(ToolCall call) {
    return Optional.ofNullable(calls.get(new Key(call)))
        .filter(found -> found.of(call).isPresent());
  }

  private Stopwatch stopwatch(ToolCall call) {
    return stopwatches.computeIfAbsent(call.agent(), agent -> new Stopwatch());
  }
}
