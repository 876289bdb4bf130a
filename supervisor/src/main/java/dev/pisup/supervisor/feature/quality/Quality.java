package dev.pisup.supervisor.feature.quality;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.OfferedTool;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.feature.quality.guard.LintGuards;
import dev.pisup.supervisor.feature.quality.lint.Linting;
import dev.pisup.supervisor.feature.quality.rules.HookScripts;
import dev.pisup.supervisor.feature.quality.rules.LintSettings;
import dev.pisup.supervisor.feature.quality.rules.Rules;
import dev.pisup.supervisor.feature.quality.setup.GitHooks;
import dev.pisup.supervisor.feature.quality.setup.Init;
import dev.pisup.supervisor.feature.quality.setup.Repository;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.toolchain.FileQueue;
import dev.pisup.supervisor.toolchain.Toolchain;
import dev.pisup.supervisor.toolchain.TouchRules;
import dev.pisup.supervisor.toolchain.Touches;
import dev.pisup.supervisor.ui.Ui;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Guards a project's lint rules and package managers, and lints what the agent writes. */
public final class Quality implements Feature {
  private final Agent agent;
  private final Configs configs;
  private final FileQueue queue;
  private final InForce inForce;
  private final HookScripts scripts;
  private final Stats stats;
  private final Checker checker;
  private final Touches touches;
  private final Repository git;

  public Quality(
      Agent agent,
      Ui ui,
      Configs configs,
      Processes processes,
      Toolchain toolchain,
      FileQueue queue,
      OwnCalls calls,
      Corrector corrector) {
    this.agent = agent;
    this.configs = configs;
    this.queue = queue;
    inForce = new InForce(configs);
    scripts = new HookScripts(configs, processes);
    stats = new Stats(agent);
    touches = new Touches(configs.places(), text -> agent.notice(Agent.Level.WARNING, text));
    git = new Repository(configs.places(), processes);
    checker =
        new Checker(
            configs.places(),
            inForce,
            queue,
            stats,
            () ->
                new Steps(
                    configs.places(),
                    ui,
                    queue,
                    new Linting(toolchain, configs, scripts, calls::runCommand),
                    corrector,
                    calls));
  }

  @Override
  public List<Command> commands() {
    return isActive()
        ? new SlashCommands(
                agent, configs, inForce, checker, stats, new GitHooks(git, configs.places()))
            .all()
        : List.of();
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
  public Verdict judge(ToolCall call) throws InterruptedException {
    Optional<Rules> rules = inForce.rules();
    if (rules.isPresent() && inForce.guards().size() > 1) inForce.confirm(rules.get());
    Verdict verdict =
        judge(
            call,
            rules
                .<LintGuards.Scripts>map(found -> (hook, input) -> ask(hook, found, input))
                .orElse(LintGuards.Scripts.NONE));
    if (verdict instanceof Verdict.Block) stats.blocked(verdict.reason());
    return verdict;
  }

  private Verdict judge(ToolCall call, LintGuards.Scripts own) throws InterruptedException {
    Verdict strictest = ModelTools.judge(call).orElse(Verdict.NO_OPINION);
    for (LintGuards guards : inForce.guards()) {
      Verdict verdict = guards.judge(call, own);
      if (verdict instanceof Verdict.Block) return verdict;
      if (verdict instanceof Verdict.Ask) strictest = verdict;
    }
    return strictest;
  }

  @Override
  public Verdict foresee(ToolCall call) throws InterruptedException {
    return judge(call, LintGuards.Scripts.NONE);
  }

  @Override
  public void beforeRun(ToolCall call) {
    if (call.isBash() && !OwnCalls.isOwn(call) && isActive())
      touches.callStarts(call, TouchRules.USUAL);
  }

  @Override
  public Optional<String> afterRun(ToolResult result) throws InterruptedException {
    ToolCall call = result.call();
    if (OwnCalls.isOwn(call)) return Optional.empty();
    if (call.isBash()) return afterCommand(result);
    return result.failed() || call.target().isEmpty()
        ? Optional.empty()
        : checker.afterChange(call, call.target().get());
  }

  @Override
  public List<Note> beforeRequest() throws InterruptedException {
    queue.allCallsEnded();
    touches.allCallsEnded();
    return checker.catchUp().stream().map(text -> new Note("plankton", text)).toList();
  }

  @Override
  public void aborted() {
    checker.stop();
  }

  private Optional<String> afterCommand(ToolResult result) throws InterruptedException {
    Stream<String> advice =
        inForce.guards().stream()
            .flatMap(guards -> guards.advice(result.call().command()).stream())
            .limit(1);
    List<String> violations = checker.afterCommand(touches.of(result, TouchRules.USUAL));
    String text = Stream.concat(advice, violations.stream()).collect(joining("\n"));
    return text.isEmpty() ? Optional.empty() : Optional.of(Outcome.cut(text));
  }

  private boolean isActive() {
    return Rules.rootOf(configs.places()).isPresent();
  }

  /** A script that fails leaves the call to the built-in check. */
  private Optional<Verdict> ask(HookScripts.Hook hook, Rules rules, JsonNode input)
      throws InterruptedException {
    Optional<Finished> run = scripts.run(hook, rules, input.toString(), List.of());
    if (run.isEmpty()) return Optional.empty();
    JsonNode answer = HookScripts.answer(run.get());
    String decision = answer.path("decision").asText();
    if (decision.equals("block"))
      return Optional.of(
          new Verdict.Block(
              Outcome.cut(answer.path("reason").asText("Blocked by " + hook.fileName()))));
    if (decision.equals("approve") && run.get().succeeded()) return Optional.of(Verdict.NO_OPINION);
    String fault =
        hook.fileName()
            + " gave no decision (exit "
            + run.get().exitCode()
            + "), so the built-in check was used.";
    stats.hookFailed(fault);
    agent.notice(Agent.Level.WARNING, fault);
    return Optional.empty();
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
