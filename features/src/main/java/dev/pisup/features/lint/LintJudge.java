package dev.pisup.features.lint;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Fingerprint;
import dev.pisup.features.lint.guard.LintGuards;
import dev.pisup.features.lint.rules.HookScripts;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Trust.TrustRequest;
import dev.pisup.supervisor.workspace.Workspace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps calls from a project's lint rules and from the package managers that it has ruled out. */
public final class LintJudge implements Feature {
  final ActiveGuards inForce;
  final HookScripts scripts;
  final LintStats stats;
  private final Agent agent;
  private final Workspace workspace;

  public LintJudge(Agent agent, Configs configs, Processes processes) {
    this.agent = agent;
    workspace = configs.workspace();
    inForce = new ActiveGuards(configs);
    scripts = new HookScripts(configs, processes);
    stats = new LintStats(agent);
  }

  @Override
  public Verdict judge(ToolCall call) throws InterruptedException {
    // Finding the rules takes longer than all else that is done for a read.
    if (workspace.effects(call).neitherRunsNorChanges())
      return ModelTools.judge(call).orElse(Verdict.NO_OPINION);
    Optional<LintConfig> rules = inForce.rules();
    if (rules.isPresent() && inForce.guards().size() > 1) inForce.confirm(rules.get());
    Verdict verdict =
        judge(
            call,
            (hook, input) -> rules.isEmpty() ? Optional.empty() : ask(hook, rules.get(), input));
    if (verdict instanceof Verdict.Block) stats.blocked(verdict.reason());
    return verdict;
  }

  private Verdict judge(ToolCall call, LintGuards.Scripts own) throws InterruptedException {
    Verdict strictest = ModelTools.judge(call).orElse(Verdict.NO_OPINION);
    for (LintGuards guards : inForce.guards()) {
      Verdict verdict = guards.judge(workspace.effects(call), own);
      if (verdict instanceof Verdict.Block) return verdict;
      if (verdict instanceof Verdict.Ask) strictest = verdict;
    }
    return strictest;
  }

  @Override
  public Verdict foresee(ToolCall call) throws InterruptedException {
    return judge(call, LintGuards.Scripts.NONE);
  }

  /** A script that fails leaves the call to the built-in check. */
  private Optional<Verdict> ask(HookScripts.Hook hook, LintConfig rules, JsonNode input)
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
            + " gave no decision ("
            + (run.get().timedOut() ? "it took too long" : "exit " + run.get().exitCode())
            + "), so the built-in check was used.";
    stats.hookFailed(fault);
    agent.notice(Agent.Level.WARNING, fault);
    return Optional.empty();
  }

  /**
   * The config as it is on disk, and the guards that hold. A change tightens them at once; the
   * earlier ones stay beside it until the user trusts the change, or the session ends.
   */
  static final class ActiveGuards {
    private final Configs configs;
    private final Map<Fingerprint, LintGuards> held = new LinkedHashMap<>();

    ActiveGuards(Configs configs) {
      this.configs = configs;
    }

    Optional<LintConfig> rules() {
      return LintConfig.find(configs.places());
    }

    /** Asks the user, unless that has been done for this content. */
    boolean confirm(LintConfig rules) throws InterruptedException {
      Optional<TrustRequest> request = rules.source().request();
      return request.isPresent() && configs.trust().request(List.of(request.get()));
    }

    synchronized List<LintGuards> guards() {
      refresh();
      return List.copyOf(held.values());
    }

    private void refresh() {
      LintConfig rules = rules().orElse(null);
      if (rules == null) return;
      boolean trusted = configs.trust().applies(rules.source());
      if (trusted) held.clear();
      held.put(
          rules.source().file().fingerprint(), new LintGuards(rules, trusted, configs.places()));
    }

    synchronized void startSession() {
      held.clear();
      refresh();
    }
  }
}
