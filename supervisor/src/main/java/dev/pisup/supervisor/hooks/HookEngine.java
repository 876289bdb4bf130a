package dev.pisup.supervisor.hooks;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.Orders;
import dev.pisup.supervisor.Threads;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs an event through its hooks, as a chain of middleware. Safe to call from any thread. */
public final class HookEngine {
  private final EngineSettings settings;
  private final Consumer<String> warn;
  private final List<Hook> hooks = new CopyOnWriteArrayList<>();

  /**
   * @param warn hears of each hook that has thrown or run out of time
   */
  public HookEngine(EngineSettings settings, Consumer<String> warn) {
    this.settings = settings;
    this.warn = warn;
  }

  public void register(Hook hook) {
    hooks.add(hook);
  }

  /** A preset is such a list, registered before one's own hooks. */
  public void registerAll(List<Hook> more) {
    hooks.addAll(more);
  }

  public void unregister(String id) {
    hooks.removeIf(hook -> hook.id().equals(id));
  }

  /** In the order of registration. */
  public List<Hook> hooks() {
    return List.copyOf(hooks);
  }

  /** Those that would get such an event, in the order in which they run. */
  public List<Hook> hooks(EventType type) {
    return hooks.stream()
        .filter(hook -> hook.hears(type))
        .sorted(Orders.by(Hook::priority))
        .toList();
  }

  public EngineSettings settings() {
    return settings;
  }

  /** The reason of the first result that blocks. An event that comes after is not run. */
  public Optional<String> isBlocked(HookEvent event, HookContext.Source source)
      throws InterruptedException {
    if (event.type().phase() == EventType.Phase.AFTER) return Optional.empty();
    return emit(event, source).stream()
        .filter(HookResult::blocked)
        .findFirst()
        .map(HookResult::reason);
  }

  /** Runs the hooks on a thread of their own, and returns their results within the timeout. */
  public List<HookResult> emit(HookEvent event, HookContext.Source source)
      throws InterruptedException {
    List<Hook> links = hooks(event.type());
    if (links.isEmpty()) return List.of();
    HookContext context = HookContext.of(event, source, settings.cwd());
    Chain chain = new Chain(links, context);
    FutureTask<Void> running =
        new FutureTask<>(
            () -> {
              chain.run();
              return null;
            });
    Threads.start("hooks", running);
    boolean closed = settings.failMode() == EngineSettings.FailMode.CLOSED;
    try {
      running.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS);
      return List.copyOf(context.results());
    } catch (TimeoutException late) {
      String reason =
          "Hook \""
              + chain.current()
              + "\" timed out after "
              + settings.timeout().toMillis()
              + "ms";
      warn.accept(reason);
      return Stream.concat(
              context.results().stream(),
              Stream.of(closed ? HookResult.block(reason) : HookResult.note(reason)))
          .toList();
    } catch (ExecutionException thrown) {
      Throwable cause = requireNonNull(thrown.getCause());
      String error = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
      warn.accept("Hook \"" + chain.current() + "\" failed: " + error);
      return closed
          ? List.of(HookResult.block("Hook chain error (fail-closed): " + error))
          : List.of();
    } finally {
      running.cancel(true);
    }
  }

  /** One event's way through its hooks. */
  static final class Chain {
    private final Iterator<Hook> rest;
    private final HookContext context;
    private volatile String current;

    Chain(List<Hook> hooks, HookContext context) {
      rest = hooks.iterator();
      current = hooks.get(0).id();
      this.context = context;
    }

    /** The id of the hook that is running, or that has thrown. */
    String current() {
      return current;
    }

    void run() throws Exception {
      while (rest.hasNext() && !isBlocked()) {
        if (Thread.interrupted()) throw new InterruptedException();
        Hook hook = rest.next();
        current = hook.id();
        if (!hook.filter().test(context.event())) continue;
        hook.handler()
            .handle(
                context,
                () -> {
                  run();
                  current = hook.id();
                });
        return;
      }
    }

    private boolean isBlocked() {
      return context.event().type().phase() == EventType.Phase.BEFORE
          && context.results().stream().anyMatch(HookResult::blocked);
    }
  }
}
