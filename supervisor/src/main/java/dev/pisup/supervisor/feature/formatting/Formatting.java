package dev.pisup.supervisor.feature.formatting;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.toolchain.FileQueue;
import dev.pisup.supervisor.toolchain.Toolchain;
import dev.pisup.supervisor.toolchain.TouchRules;
import dev.pisup.supervisor.toolchain.Touches;
import dev.pisup.supervisor.ui.Ui;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Notes the files that the agent changes, and formats them when their time has come. */
public final class Formatting implements Feature {
  private static final String NOTE_TYPE = "autoformat-steering";

  private final Agent agent;
  private final FileQueue queue;
  private final Supplier<Setup> setup;
  private final Touches touches;
  private final Flusher flusher;
  private final FormatterMenu menu;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private volatile boolean agentWorks;
  private volatile boolean lastRunAborted;

  public Formatting(Agent agent, Ui ui, Configs configs, Toolchain toolchain, FileQueue queue) {
    this.agent = agent;
    this.queue = queue;
    setup = configs.cached(Setup::read);
    touches = new Touches(configs.places(), this::warnOnce);
    flusher = new Flusher(agent, ui, configs.places(), toolchain);
    menu = new FormatterMenu(agent, ui, configs, setup);
  }

  @Override
  public List<Command> commands() {
    return List.of(
        new Command(
            "formatter",
            "Choose when and how files are formatted",
            arguments -> {
              Timing before = timing();
              menu.open();
              if (timing() != before) flush(agentWorks);
            }));
  }

  @Override
  public void sessionStarted(Session session) throws InterruptedException {
    if (session.reason() != Session.Reason.RELOAD) queue.exclusively(flusher::takeNews);
    mutations().channel().ifPresent(agent::listen);
  }

  @Override
  public void heard(String channel, JsonNode payload) {
    if (mutations().channel().equals(Optional.of(channel)))
      queue.add(
          touches.resolve(
              Stream.of("path", "paths").map(payload::path).flatMap(TouchRules::strings)));
  }

  @Override
  public void runStarted() {
    agentWorks = true;
  }

  @Override
  public void beforeRun(ToolCall call) throws InterruptedException {
    queue.callStarts(call);
    if (setup.get().settings().enabled()) touches.callStarts(call, mutations().rules());
  }

  @Override
  public Optional<String> afterRun(ToolResult result) throws InterruptedException {
    queue.callEnded(result.call());
    queue.add(touches.of(result, mutations().rules()));
    // The news waits for the next request: this result may be another file's.
    if (timing() == Timing.TOOL) flush(true);
    return Optional.empty();
  }

  @Override
  public List<Note> beforeRequest() throws InterruptedException {
    queue.allCallsEnded();
    touches.allCallsEnded();
    if (timing() == Timing.TOOL || timing() == Timing.TURN) flush(true);
    return queue.exclusively(flusher::takeNews).stream()
        .map(text -> new Note(NOTE_TYPE, text))
        .toList();
  }

  @Override
  public void runEnded(boolean aborted) throws InterruptedException {
    agentWorks = false;
    lastRunAborted = aborted;
    queue.allCallsEnded();
    // After an abort the work is unfinished, and an unused import may yet be needed.
    if (timing() != Timing.SESSION) flush(aborted);
  }

  @Override
  public void sessionEnding() throws InterruptedException {
    queue.allCallsEnded();
    flush(lastRunAborted);
  }

  private void flush(boolean moreMayFollow) throws InterruptedException {
    queue.exclusively(
        () -> {
          flusher.flush(queue.take(), setup.get(), moreMayFollow);
          return true;
        });
  }

  private Timing timing() {
    return setup.get().settings().timing();
  }

  private Mutations mutations() {
    return setup.get().autoformat().mutations();
  }

  private void warnOnce(String text) {
    if (warned.add(text)) agent.notice(Agent.Level.WARNING, text);
  }
}
