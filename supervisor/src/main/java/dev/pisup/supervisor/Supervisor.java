package dev.pisup.supervisor;

import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.Prompt;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Takes the agent's events and hands them to the features. See {@link Feature} for each. */
public final class Supervisor implements AutoCloseable {
  private final Function<Path, Gate> wiring;
  private final ChildNotes childNotes = new ChildNotes();
  private final HeapTrimmer heap = new HeapTrimmer();
  private volatile boolean working;
  private volatile Gate gate;
  private volatile Features features;
  private volatile OfferedTools tools;

  /**
   * @param wiring makes the gate and the features for a session's folder
   */
  public Supervisor(Path folder, Function<Path, Gate> wiring) {
    this.wiring = wiring;
    gate = wiring.apply(folder);
    features = gate.features;
    tools = new OfferedTools(gate);
  }

  /**
   * The session that is about to start works in this folder. For another one the features are made
   * anew, so that none keeps anything of the last project; those that the wiring reuses stay open.
   */
  public synchronized void enter(Path folder) {
    Path real = RealPaths.of(folder);
    if (real.equals(gate.workspace.project().places().cwd())) return;
    Features left = features;
    gate = wiring.apply(real);
    features = gate.features;
    tools = new OfferedTools(gate);
    left.tell(
        feature -> {
          if (!features.all().contains(feature)) feature.close();
        });
  }

  public OfferedTools tools() {
    return tools;
  }

  /** Passes on an event that the agent does not wait for. */
  public void tell(Consumer<Feature> event) {
    features.tell(event);
  }

  public List<String> systemPrompt() throws InterruptedException {
    return features.ask(Feature::systemPrompt).stream().flatMap(Optional::stream).toList();
  }

  public List<Command> commands() throws InterruptedException {
    return flatten(features.ask(Feature::commands));
  }

  public void runCommand(String name, String arguments) throws InterruptedException {
    List<Boolean> ran =
        features.ask(
            feature -> {
              Optional<Command> own =
                  feature.commands().stream()
                      .filter(command -> command.name().equals(name))
                      .findFirst();
              if (own.isPresent()) own.get().handler().run(arguments.strip());
              return own.isPresent();
            });
    if (ran.size() == features.all().size() && !ran.contains(true))
      features.agent.notice(Agent.Level.WARNING, "/" + name + " is not available in this project.");
  }

  public void sessionStarted(Session session) throws InterruptedException {
    features.await(feature -> feature.sessionStarted(session));
  }

  public Optional<String> promptSubmitted(Prompt prompt) throws InterruptedException {
    for (Optional<String> refusal : features.ask(feature -> feature.promptSubmitted(prompt))) {
      if (refusal.isPresent()) return refusal;
    }
    return Optional.empty();
  }

  public List<Note> beforeRequest() throws InterruptedException {
    gate.workspace.forgetRunning(ToolCall.PI);
    working = true;
    heap.trim();
    return flatten(List.of(childNotes.take(), flatten(features.ask(Feature::beforeRequest))));
  }

  /** As {@link #beforeRequest}, for an agent that pi has started. */
  public List<Note> beforeChildRequest(String child) throws InterruptedException {
    gate.workspace.forgetRunning(child);
    heap.trim();
    List<Note> notes = flatten(features.ask(Feature::beforeChildRequest));
    notes.forEach(childNotes::keep);
    return notes;
  }

  /** While pi itself works, what the child has done counts towards that run. */
  public void childEnded(String child) throws InterruptedException {
    gate.workspace.forgetRunning(child);
    if (!working) features.await(Feature::backgroundRunEnded);
  }

  public Decision toolCalled(ToolCall call) throws InterruptedException {
    return call.isFromChild() ? gate.admit(call) : tools.admit(call);
  }

  public Verdict foresee(ToolCall call) throws InterruptedException {
    return gate.foresee(call);
  }

  /** Gives the grants that the call's dialog would offer, for this session, and returns them. */
  public List<Grant> assumeGranted(ToolCall call) throws InterruptedException {
    return gate.assumeGranted(call);
  }

  /** Returns the texts to append to the result. */
  public List<String> toolFinished(ToolResult result) throws InterruptedException {
    return gate.finish(result.call().isFromChild() ? result : tools.finished(result));
  }

  public void userCommandStarts(String command) throws InterruptedException {
    features.await(feature -> feature.userCommandStarts(command));
  }

  public void userCommandEnded() throws InterruptedException {
    features.await(Feature::userCommandEnded);
  }

  public void runEnded(boolean aborted) throws InterruptedException {
    gate.workspace.forgetRunning(ToolCall.PI);
    working = false;
    features.await(feature -> feature.runEnded(aborted));
  }

  public void sessionEnding() throws InterruptedException {
    gate.workspace.forgetRunning(ToolCall.PI);
    working = false;
    childNotes.take();
    features.await(Feature::sessionEnding);
    tools.sessionEnding();
  }

  @Override
  public void close() {
    features.tell(Feature::close);
  }

  private static <T> List<T> flatten(List<List<T>> lists) {
    return lists.stream().flatMap(List::stream).toList();
  }
}
