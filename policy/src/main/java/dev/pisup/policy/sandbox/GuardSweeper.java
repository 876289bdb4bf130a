package dev.pisup.policy.sandbox;

import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Decides when guarded files and git's history are compared, and which changes may stay. */
final class GuardSweeper {
  private final Agent agent;
  private final Configs configs;
  private final SandboxState state;
  private final ConfinedCalls calls;
  private final SweptChanges swept;

  /** By the call's id. After the call, git's folder may be past recognising. */
  private final Map<String, HistoryBackup> taken = new ConcurrentHashMap<>();

  GuardSweeper(
      Agent agent, Configs configs, SandboxState state, ConfinedCalls calls, SweptChanges swept) {
    this.agent = agent;
    this.configs = configs;
    this.state = state;
    this.calls = calls;
    this.swept = swept;
  }

  /** Something is about to run inside. */
  void expose() throws IOException {
    swept.add(state.openSession().expose(state.bounds().guarded(), accepted(Stream.empty())));
  }

  void before(Effects confined) throws IOException, InterruptedException {
    expose();
    Optional<HistoryBackup> history = history(confined);
    if (history.isEmpty()) return;
    history.get().take();
    taken.put(confined.call().id(), history.get());
  }

  /** Returns whole sentences for the model about what was put back. */
  List<String> after(SandboxSession session, Effects call)
      throws IOException, InterruptedException {
    List<String> said = new ArrayList<>();
    HistoryBackup history = taken.remove(call.call().id());
    if (history != null && history.restoreIfLost())
      said.add("The command destroyed the repository's history, which has been put back.");
    swept.add(session.sweep(accepted(Stream.of(call)), SandboxSession.NOTHING, calls::any));
    if (SandboxRouter.writesGit(call)) swept.keepIf(session, state.bounds()::isFromEarlierCommit);
    swept.settle(session, true).ifPresent(said::add);
    return said;
  }

  /** A guarded name may have changed. */
  void touched() {
    // Not on the watcher's thread, which must go on while a dialog waits.
    if (reporting(session -> sweep(session, inGitsHands()) || swept.isUnfinished()) && !calls.any())
      Threads.start("sandbox-sweep", () -> settle(true));
  }

  /**
   * @param asks whether the user may be asked now
   */
  void settle(boolean asks) {
    reporting(
        session -> {
          sweep(session, SandboxSession.NOTHING);
          return swept.settle(session, asks).isPresent();
        });
  }

  /** Ends all that runs inside, and only then looks for the last time. */
  void closeSandbox() {
    state.session().ifPresent(session -> session.sandbox.close());
    settle(false);
    state.close();
  }

  private interface Step {
    boolean findsAnything(SandboxSession session) throws IOException, InterruptedException;
  }

  private boolean reporting(Step step) {
    try {
      Optional<SandboxSession> session = state.session();
      return session.isPresent() && step.findsAnything(session.get());
    } catch (IOException failed) {
      agent.notice(
          Agent.Level.ERROR,
          "A guarded file that changed in the sandbox could not be put back: "
              + failed.getMessage());
    } catch (InterruptedException aborted) {
      Thread.currentThread().interrupt();
    }
    return false;
  }

  private boolean sweep(SandboxSession session, Predicate<Path> postponed) throws IOException {
    List<GuardedFiles.Difference> found =
        session.sweep(accepted(Stream.empty()), postponed, calls::any);
    swept.add(found);
    return !found.isEmpty();
  }

  /** A work tree's files while git may be writing them: it would fail, or fill a removed file. */
  private Predicate<Path> inGitsHands() {
    if (calls.running().stream().noneMatch(SandboxRouter::writesGit)) return SandboxSession.NOTHING;
    Optional<Path> common = state.bounds().sharedGit();
    return path -> !(path + "/").contains("/.git/") && common.filter(path::startsWith).isEmpty();
  }

  /** The guarded files that the running calls, and these, have a yes to change. */
  private Predicate<Path> accepted(Stream<Effects> ended) {
    List<Path> named =
        Stream.concat(configs.workspace().running().stream(), ended)
            .flatMap(
                call -> calls.isInside(call) ? calls.released(call).stream() : changedOutside(call))
            .toList();
    return path ->
        named.stream().anyMatch(path::startsWith) || state.bounds().isInDeletedRepository(path);
  }

  private Stream<Path> changedOutside(Effects call) {
    Stream<Path> files =
        call.plainChanges().stream()
            .flatMap(change -> change.files().stream())
            .flatMap(file -> Stream.of(RealPaths.ofEntry(file), RealPaths.of(file)));
    if (!SandboxRouter.writesGit(call)
        && call.runs().stream().noneMatch(run -> run.program().equals("gh"))) return files;
    return Stream.concat(
        files,
        Stream.of(state.bounds().sharedGit().orElse(configs.project().root().resolve(".git"))));
  }

  private Optional<HistoryBackup> history(Effects call) {
    if (!calls.isInside(call) || !SandboxRouter.writesGit(call)) return Optional.empty();
    SandboxBounds bounds = state.bounds();
    return bounds
        .sharedGit()
        .filter(common -> calls.released(call).stream().noneMatch(common::startsWith))
        .flatMap(
            common ->
                state
                    .session()
                    .map(
                        session ->
                            session.history(bounds.git(), configs.project().gitFolder(), common)));
  }
}
