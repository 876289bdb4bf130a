package dev.pisup.policy.hooks;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.config.settings.Setting;
import dev.pisup.policy.hooks.HookPolicy.HookFailure;
import dev.pisup.supervisor.hooks.EngineSettings;
import dev.pisup.supervisor.hooks.EventType;
import dev.pisup.supervisor.hooks.Hook;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.hooks.HookEngine;
import dev.pisup.supervisor.process.Capture;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.workspace.Project;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A hook that is a shell command. Each is a chain of its own, which no other hook can cut short.
 */
public record CommandHook(
    @Setting("The events that it gets, such as shell:before.") List<String> events,
    @Setting("What sh runs.") String command,
    @Setting(value = "Milliseconds after which it is ended; 5000 when left out.", min = 1)
        Optional<Integer> timeoutMs,
    @Setting("Whether a timeout or an exit status other than 0 and 2 blocks; open when left out.")
        Optional<EngineSettings.FailMode> failMode) {
  private static final int BLOCKS = 2;

  /** A shell adds the number of the signal that ended a program. */
  private static final int SIGNALLED = 128;

  /** The rest of what it prints is dropped. */
  private static final Capture.Limit OUTPUT = Capture.Limit.first(4096);

  public CommandHook {
    if (events.isEmpty() || command.isBlank())
      throw new IllegalArgumentException("a hook needs a command and at least one event");
    for (String event : events) {
      if (EventType.named(event).isPresent()) continue;
      String known = Arrays.stream(EventType.values()).map(EventType::id).collect(joining(", "));
      throw new IllegalArgumentException("\"" + event + "\" is no event; they are " + known);
    }
  }

  /**
   * A confined hook that is killed or runs out of time blocks, unless its {@code failMode} is
   * given: a program of the agent's could have seen to that.
   */
  HookEngine engine(HookBounds bounds, Project project, Consumer<String> warn) {
    Processes processes = bounds.forCommand(command);
    boolean wary = failMode.isEmpty() && bounds.confines(command);
    Optional<Consumer<String>> forgiving = Optional.of(warn).filter(any -> wary);
    Places places = project.places();
    Duration timeout = timeoutMs.map(Duration::ofMillis).orElse(EngineSettings.DEFAULT_TIMEOUT);
    HookEngine engine =
        new HookEngine(
            new EngineSettings(
                timeout,
                failMode.orElse(
                    wary ? EngineSettings.FailMode.CLOSED : EngineSettings.FailMode.OPEN),
                places.cwd()),
            warn);
    // The engine's timeout comes first, and ends the job.
    Job job =
        Job.of(List.of("/bin/sh", "-c", command), places, timeout.multipliedBy(2))
            .in(project.root())
            .keeping(OUTPUT);
    for (EventType.Phase phase : EventType.Phase.values()) {
      List<EventType> types =
          events.stream()
              .flatMap(id -> EventType.named(id).stream())
              .filter(type -> type.phase() == phase)
              .toList();
      if (!types.isEmpty())
        engine.register(
            Hook.on(command, types, (context, next) -> run(processes, job, context, forgiving)));
    }
    return engine;
  }

  /**
   * @param forgiving hears of a failure of the hook's own, in the place of the engine
   */
  private void run(
      Processes processes, Job job, HookContext context, Optional<Consumer<String>> forgiving)
      throws InterruptedException, HookFailure {
    Finished ended =
        processes.run(
            job.withInput(Json.line(context.event().toJson()) + "\n")
                .withVariables(Map.of("PISUP_AGENT", context.source().name())));
    String said =
        (ended.stderr().text().isBlank() ? ended.stdout() : ended.stderr()).text().strip();
    if (ended.exitCode() == BLOCKS)
      context.block(said.isEmpty() ? "Blocked by the hook `" + command + "`" : said);
    else if (!ended.succeeded()) {
      boolean killed = ended.exitCode() > SIGNALLED;
      String cause = "it exited with " + ended.exitCode() + (said.isEmpty() ? "" : ": " + said);
      if (killed || forgiving.isEmpty()) throw new HookFailure(cause);
      forgiving.get().accept("Hook \"" + command + "\" failed: " + cause);
    }
  }
}
