package dev.pisup.policy.hooks;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.Places;
import dev.pisup.policy.hooks.HookFiles.HookSettings;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.guards.GuardSettings;
import dev.pisup.supervisor.guards.Guards;
import dev.pisup.supervisor.hooks.BuiltinHooks;
import dev.pisup.supervisor.hooks.EventType;
import dev.pisup.supervisor.hooks.Hook;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.hooks.HookEngine;
import dev.pisup.supervisor.hooks.HookEvent;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.ConfigFile;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All of a user's hooks: the commands in settings, then a trusted config. One event runs at a time.
 */
public final class HookPolicy implements AutoCloseable {
  private final Configs configs;
  private final Supplier<List<ConfigFile>> files;
  private final Processes processes;
  private final HookBounds bounds;
  private final Supplier<HookContext.Source> source;
  private final Consumer<String> tell;
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile @Nullable ScriptHooks script;
  private volatile Optional<String> failure = Optional.empty();

  /**
   * @param tell takes a line for the user
   */
  public HookPolicy(
      Configs configs,
      HookFiles declaration,
      Processes processes,
      Supplier<HookContext.Source> source,
      Consumer<String> tell) {
    this(configs, declaration, processes, HookBounds.none(processes), source, tell);
  }

  public HookPolicy(
      Configs configs,
      HookFiles declaration,
      Processes processes,
      HookBounds bounds,
      Supplier<HookContext.Source> source,
      Consumer<String> tell) {
    this.bounds = bounds;
    this.configs = configs;
    this.processes = processes;
    this.source = source;
    this.tell = tell;
    files = configs.cached(declaration::files);
  }

  /** The agent whose events these are. */
  HookContext.Source source() {
    return source.get();
  }

  /** The config's file, trusted or not. */
  public Optional<Path> config() {
    return files.get().stream().findFirst().map(file -> file.file().path());
  }

  /** Whether there is a config, and it may run. */
  public boolean isTrusted() {
    return config().isPresent()
        && files.get().stream().allMatch(file -> configs.trust().applies(file));
  }

  /** Why the config could not be loaded, with its file and line. */
  public Optional<String> failure() {
    return failure;
  }

  /** Loads the config if it may run. */
  public List<Hook> hooks() throws InterruptedException {
    turn.lockInterruptibly();
    try {
      return engines().stream().flatMap(engine -> engine.hooks().stream()).toList();
    } finally {
      turn.unlock();
    }
  }

  public Verdict judge(Effects effects) throws InterruptedException {
    if (isEmpty()) return Verdict.NO_OPINION;
    for (HookEvent event : Events.before(effects)) {
      Optional<String> refusal = emit(event);
      if (refusal.isPresent()) return new Verdict.Block(refusal.get());
    }
    return failure
        .filter(cause -> effects.mayChange())
        .<Verdict>map(
            cause -> Verdict.Ask.insisting("the hooks did not load, and may forbid this: " + cause))
        .orElse(Verdict.NO_OPINION);
  }

  /** Runs the hooks, and returns why the event is blocked, if it can be and is. */
  public Optional<String> emit(HookEvent event) throws InterruptedException {
    if (isEmpty()) return Optional.empty();
    turn.lockInterruptibly();
    try {
      Optional<String> refusal = Optional.empty();
      for (HookEngine engine : engines()) {
        if (event.type().phase() == EventType.Phase.AFTER) engine.emit(event, source.get());
        else if (refusal.isEmpty()) refusal = engine.isBlocked(event, source.get());
      }
      ScriptHooks running = script;
      if (running != null) running.endIfStuck();
      return refusal;
    } finally {
      turn.unlock();
    }
  }

  /** Ends the worker. A later event loads the config anew. */
  @Override
  public void close() {
    Optional.ofNullable(script).ifPresent(ScriptHooks::close);
    script = null;
    failure = Optional.empty();
  }

  boolean isEmpty() {
    return files.get().isEmpty() && configs.get(HookSettings.SECTION).commands().isEmpty();
  }

  private List<HookEngine> engines() throws InterruptedException {
    Places places = configs.places();
    List<HookEngine> engines = new ArrayList<>();
    for (CommandHook command : configs.get(HookSettings.SECTION).commands())
      engines.add(command.engine(bounds, configs.project(), tell));
    if (failure.isPresent()) return engines;
    ScriptHooks running = script;
    if (running == null && isTrusted()) {
      running =
          new ScriptHooks(
              files.get().stream().map(ConfigFile::file).toList(),
              places,
              processes,
              BuiltinHooks.of(new Guards(configs.get(GuardSettings.SECTION), places)),
              tell);
      script = running;
    }
    try {
      if (running == null) return engines;
      Optional<String> objection =
          bounds.objection(files.get().stream().map(ConfigFile::file).toList());
      if (objection.isPresent()) {
        close();
        throw new HookFailure(objection.get());
      }
      engines.add(running.engine());
    } catch (HookFailure unloadable) {
      failure = Optional.of(requireNonNull(unloadable.getMessage()));
      tell.accept(
          failure.get()
              + "\nIts hooks are off, and changes ask in every mode, until it is fixed and reloaded.");
    }
    return engines;
  }

  /** A user's hook or config has failed. The message is fit for the user. */
  static final class HookFailure extends Exception {
    HookFailure(String message) {
      super(message);
    }
  }
}
