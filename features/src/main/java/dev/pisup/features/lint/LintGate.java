package dev.pisup.features.lint;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Places;
import dev.pisup.features.lint.LintJudge.ActiveGuards;
import dev.pisup.features.lint.LintSteps.OwnCalls;
import dev.pisup.features.lint.check.Linting;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.features.lint.rules.LintConfig.LintSettings;
import dev.pisup.features.lint.setup.GitHooks;
import dev.pisup.features.lint.setup.Init;
import dev.pisup.features.toolchain.FileQueue;
import dev.pisup.features.toolchain.Originals;
import dev.pisup.features.toolchain.Toolchain;
import dev.pisup.features.toolchain.TouchedFiles;
import dev.pisup.features.toolchain.TouchedFiles.TouchRules;
import dev.pisup.supervisor.Admission;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.OfferedTool;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.workspace.Git;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Lints what the agent writes. */
public final class LintGate implements Feature {
  private final Agent agent;
  private final Configs configs;

  private final ActiveGuards inForce;

  private final LintStats stats;
  private final LintScheduler checker;
  private final TouchedFiles touches;
  private final Git git;
  private final Originals originals;

  public LintGate(
      Agent agent,
      Ui ui,
      Configs configs,
      Processes processes,
      Toolchain toolchain,
      FileQueue queue,
      LintJudge judge,
      Admission gate,
      Corrector corrector) {
    OwnCalls calls = new OwnCalls(gate);
    Places places = configs.places();
    this.agent = agent;
    this.configs = configs;
    originals = queue.originals();
    inForce = judge.inForce;
    stats = judge.stats;
    touches =
        new TouchedFiles(configs.workspace(), text -> agent.notice(Agent.Level.WARNING, text));
    git = Git.of(configs.project(), processes);
    Supplier<Linting> linting =
        () -> new Linting(toolchain, configs, judge.scripts, calls::runCommand);
    Supplier<LintSteps> steps =
        () -> new LintSteps(places, ui, queue, linting.get(), corrector, calls);
    checker = new LintScheduler(configs, toolchain, inForce, queue, stats, steps);
  }

  @Override
  public List<Command> commands() {
    return new SlashCommands(
            agent, configs, inForce, checker, stats, new GitHooks(git, configs.places()))
        .all();
  }

  @Override
  public List<OfferedTool> tools() {
    return isActive() ? new ModelTools(configs, inForce).all() : List.of();
  }

  @Override
  public Optional<String> systemPrompt() {
    return inForce.rules().map(ModelTools::promptFor);
  }

  @Override
  public void sessionStarted(Session session) throws InterruptedException {
    if (configs.get(LintSettings.SECTION).autoInit() && !isActive()) initialize();
    stats.restore(session);
    checker.startSession();
    inForce.startSession();
  }

  @Override
  public void beforeRun(ToolCall call) {
    if (OwnCalls.isOwn(call)
        || configs.workspace().effects(call).neitherRunsNorChanges()
        || !isActive()) return;
    originals.callStarts(call);
    touches.callStarts(call, TouchRules.USUAL);
  }

  @Override
  public Optional<String> afterRun(ToolResult result) throws InterruptedException {
    ToolCall call = result.call();
    if (OwnCalls.isOwn(call)) return Optional.empty();
    if (call.isBash()) return afterCommand(result);
    return touches.of(result, TouchRules.USUAL).isEmpty()
        ? Optional.empty()
        : checker.afterChange(call, call.target().get());
  }

  @Override
  public List<Note> beforeRequest() throws InterruptedException {
    return checker.catchUp().stream().map(text -> new Note("plankton", text)).toList();
  }

  @Override
  public List<Note> beforeChildRequest() throws InterruptedException {
    return beforeRequest();
  }

  @Override
  public void aborted() {
    checker.stop();
  }

  private Optional<String> afterCommand(ToolResult result) throws InterruptedException {
    Stream<String> advice =
        inForce.guards().stream()
            .flatMap(guards -> guards.advice(configs.workspace().effects(result.call())).stream())
            .limit(1);
    List<String> violations = checker.afterCommand(touches.of(result, TouchRules.USUAL));
    String text = Stream.concat(advice, violations.stream()).collect(joining("\n"));
    return text.isEmpty() ? Optional.empty() : Optional.of(Outcome.cut(text));
  }

  private boolean isActive() {
    return LintConfig.rootOf(configs.places()).isPresent();
  }

  private void initialize() throws InterruptedException {
    Optional<Path> root = Init.rootFor(configs.places());
    try {
      if (root.isPresent())
        agent.notice(
            Agent.Level.INFO,
            String.join(
                "\n", new Init(configs, git).run(root.get(), List.of(GitHooks.Kind.PRE_COMMIT))));
    } catch (IOException failed) {
      agent.notice(
          Agent.Level.WARNING,
          "lint.autoInit could not set this project up: " + failed.getMessage());
    }
  }
}
