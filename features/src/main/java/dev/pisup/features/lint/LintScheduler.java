package dev.pisup.features.lint;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.features.lint.LintJudge.ActiveGuards;
import dev.pisup.features.lint.check.Baseline;
import dev.pisup.features.lint.check.Linting.Fixes;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.features.toolchain.FileQueue;
import dev.pisup.features.toolchain.Original;
import dev.pisup.features.toolchain.Plural;
import dev.pisup.features.toolchain.Toolchain;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.settings.Configs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides whether and when a file goes through the {@link LintSteps}, and words the result. */
final class LintScheduler {
  /** Further files that one command has written are only counted. */
  private static final int MAX_FILES_OF_COMMAND = 10;

  private final Configs configs;
  private final Toolchain toolchain;
  private final Places places;
  private final ActiveGuards inForce;
  private final FileQueue queue;
  private final LintStats stats;
  private final Supplier<LintSteps> newSteps;
  private final Set<Path> unfixed = ConcurrentHashMap.newKeySet();
  private final Set<Thread> working = new HashSet<>();
  private @Nullable LintSteps steps;

  LintScheduler(
      Configs configs,
      Toolchain toolchain,
      ActiveGuards inForce,
      FileQueue queue,
      LintStats stats,
      Supplier<LintSteps> newSteps) {
    this.configs = configs;
    this.toolchain = toolchain;
    places = configs.places();
    this.inForce = inForce;
    this.queue = queue;
    this.stats = stats;
    this.newSteps = newSteps;
  }

  /** Some checks run once a session. */
  synchronized void startSession() {
    steps = null;
  }

  /** Returns what to add to the call's result. */
  Optional<String> afterChange(ToolCall call, Path target) throws InterruptedException {
    Optional<LintConfig> rules = inForce.rules();
    if (rules.isEmpty()) return Optional.empty();
    Path file = RealPaths.of(target);
    boolean wasAsked = call.isEdit() && call.replacements().isEmpty();
    Optional<String> obstacle = obstacle(rules.get(), file);
    if (obstacle.isPresent())
      return obstacle.filter(
          text -> wasAsked || (rules.get().lints() && rules.get().fault().isPresent()));
    // Another call of the same message may be using the file.
    boolean isBusy = queue.isBusy(file);
    if (isBusy) unfixed.add(file);
    else unfixed.remove(file);
    Fixes fixes = isBusy ? Fixes.NONE : wasAsked ? Fixes.ALL : Fixes.PATIENT;
    // A file that the model has not changed is one that it wants to hear all about.
    Baseline baseline = baseline(file);
    if (wasAsked && baseline.findings().equals(Original.read(file))) baseline = Baseline.NONE;
    return run(rules.get(), file, call.isWrite() ? "Write" : "Edit", fixes, baseline)
        .flatMap(outcome -> wasAsked ? Optional.of(outcome.fullText()) : outcome.text());
  }

  /**
   * Lints what a command has written. That may be a program's output, so it is neither formatted
   * nor corrected here.
   */
  List<String> afterCommand(List<Path> written) throws InterruptedException {
    Optional<LintConfig> rules = written.isEmpty() ? Optional.empty() : inForce.rules();
    if (rules.isEmpty()) return List.of();
    List<Path> files = new ArrayList<>();
    for (Path file : written.stream().map(RealPaths::of).distinct().toList())
      if (obstacle(rules.get(), file).isEmpty()) files.add(file);
    List<String> news = new ArrayList<>();
    for (Path file : files.stream().limit(MAX_FILES_OF_COMMAND).toList()) {
      Optional<Outcome> outcome = run(rules.get(), file, "Write", Fixes.NONE, baseline(file));
      if (outcome.isEmpty()) return news;
      outcome.get().text().ifPresent(news::add);
    }
    int more = files.size() - MAX_FILES_OF_COMMAND;
    if (more > 0)
      news.add(
          Outcome.TAG
              + "Not linted: "
              + Plural.of(more, "more file")
              + " of this command. plankton_lint checks one.");
    return news;
  }

  /** Fixes the files that were busy, and returns the news of those that changed. */
  List<String> catchUp() throws InterruptedException {
    List<String> news = new ArrayList<>();
    for (Path file : List.copyOf(unfixed)) {
      unfixed.remove(file);
      Optional<LintConfig> rules = inForce.rules();
      if (rules.isPresent() && obstacle(rules.get(), file).isEmpty() && !isCommitted(file))
        run(rules.get(), file, "Edit", Fixes.PATIENT, baseline(file))
            .filter(Outcome::changed)
            .flatMap(Outcome::text)
            .ifPresent(news::add);
    }
    return news;
  }

  String onRequest(LintConfig rules, Path target) throws InterruptedException {
    Path file = RealPaths.of(target);
    Optional<String> obstacle = obstacle(rules, file);
    if (obstacle.isPresent()) return obstacle.get();
    return run(rules, file, "Edit", queue.isBusy(file) ? Fixes.NONE : Fixes.ALL, Baseline.NONE)
        .map(Outcome::fullText)
        .orElse("Stopped.");
  }

  /** Ends the checks that are under way, with their programs. */
  synchronized void stop() {
    working.forEach(Thread::interrupt);
    working.clear();
  }

  private Optional<String> obstacle(LintConfig rules, Path file) throws InterruptedException {
    String why;
    if (Files.isDirectory(file)) why = "it is a folder; `pisup lint` checks those";
    else if (!Files.isRegularFile(file)) why = "there is no such file";
    else if (!file.startsWith(RealPaths.of(rules.root()))) why = "it lies outside " + rules.root();
    else if (!rules.lints()) why = "hook_enabled is false";
    else if (!rules.covers(file)) why = "no language that is on covers it";
    else if (rules.fault().isPresent()) why = rules.fault().get();
    else if (!inForce.confirm(rules))
      why = LintConfig.CONFIG + " is not trusted; the user can run `pisup trust`";
    else return Optional.empty();
    return Optional.of(Outcome.TAG + places.display(file) + " was not linted: " + why + ".");
  }

  /**
   * The call that kept the file busy may have committed it, and a fix would leave the tree dirty.
   */
  private boolean isCommitted(Path file) throws InterruptedException {
    return toolchain.committed(file).map(Original::of).equals(Optional.of(Original.read(file)));
  }

  private Baseline baseline(Path file) throws InterruptedException {
    return Baseline.of(queue.originals().of(file, toolchain), configs);
  }

  /** Nothing if it was stopped: the other features must still hear of the call. */
  private Optional<Outcome> run(
      LintConfig rules, Path file, String tool, Fixes fixes, Baseline baseline)
      throws InterruptedException {
    try {
      Outcome outcome = begin().run(rules, file, tool, fixes, baseline);
      stats.linted(outcome);
      return Optional.of(outcome);
    } catch (InterruptedException interrupted) {
      if (isWorking()) throw interrupted;
      return Optional.empty();
    } finally {
      end();
    }
  }

  private synchronized LintSteps begin() {
    working.add(Thread.currentThread());
    if (steps == null) steps = newSteps.get();
    return steps;
  }

  private synchronized boolean isWorking() {
    return working.contains(Thread.currentThread());
  }

  private synchronized void end() {
    if (!working.remove(Thread.currentThread())) Thread.interrupted();
  }
}
