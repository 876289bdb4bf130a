package dev.pisup.policy.sandbox;

import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.CommandRoutes;
import dev.pisup.policy.approvals.Grants;
import dev.pisup.policy.hooks.HookBounds;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Prompt;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Confines the calls that {@link SandboxJudge} has sent inside, and sees to what they leave behind.
 */
public final class SandboxRunner implements Feature {
  private final Agent agent;
  private final Workspace workspace;
  private final SandboxState state;
  private final SandboxJudge judge;
  private final ConfinedCalls calls;
  private final HostApprovals hosts;
  private final GuardSweeper sweeper;
  private final ProgramConfiner confiner;
  private final ConfinedHooks hooks;
  private final SandboxReport report;
  private volatile List<CommandSandbox.Mount> latestMounts = List.of();

  public SandboxRunner(
      Agent agent,
      Ui ui,
      CodeView code,
      Configs configs,
      SandboxState state,
      SandboxJudge judge,
      Grants grants) {
    this.agent = agent;
    this.state = state;
    this.judge = judge;
    workspace = configs.workspace();
    calls = new ConfinedCalls(workspace, judge);
    hosts = new HostApprovals(ui, code, configs, grants, calls::running);
    sweeper =
        new GuardSweeper(
            agent, configs, state, calls, new SweptChanges(agent, ui, code, configs.places()));
    confiner = new ProgramConfiner(workspace, state, calls, sweeper);
    hooks = new ConfinedHooks(agent, ui, configs, state, confiner);
    report = new SandboxReport(configs, state, hosts);
    state.listen(new SandboxEvents(agent, state, hosts, sweeper));
  }

  public HookBounds hookBounds() {
    return hooks;
  }

  public Processes.Confiner confiner() {
    return confiner;
  }

  @Override
  public List<Command> commands() {
    return List.of(
        new Command(
            "sandbox",
            "Show the sandbox's bounds, hosts, ports and denials",
            arguments -> agent.notice(Agent.Level.INFO, report.text())));
  }

  @Override
  public void sessionStarted(Session session) throws InterruptedException {
    state.rereadBounds();
    state.openIfChosen();
  }

  /** Opens the sandbox at once, so that the user learns now if there can be none. */
  public void modeChosen() {
    try {
      state.rereadBounds();
      state.openIfChosen();
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Optional<String> systemPrompt() {
    return Optional.of(SandboxNotes.PROMPT).filter(text -> state.isChosen());
  }

  @Override
  public Optional<String> promptSubmitted(Prompt prompt) {
    if (prompt.fromUser()) hosts.promptBegan();
    if (state.isChosen()) state.bounds().refresh();
    return Optional.empty();
  }

  @Override
  public Decision arrange(ToolCall call, Decision decision) throws InterruptedException {
    Effects whole = workspace.effects(call);
    Optional<Effects.CommandField> field = whole.commandField();
    Effects effects = field.map(Effects.CommandField::effects).orElse(whole);
    boolean isOn = state.openIfChosen().isPresent();
    if (effects.command().isEmpty())
      return judge
          .mapped(effects)
          .filter(file -> isOn)
          .map(file -> decision.runAs(new Decision.Execution(Map.of("path", file.toString())), ""))
          .orElse(decision);
    if (!isOn
        && judge.planned(effects).isEmpty()
        && !decision.reason().equals(CommandRoutes.CHOSEN)) return decision;
    SandboxRouter.Plan plan = judge.plan(effects);
    try {
      if (!plan.isInside()) {
        if (isOn) state.openSession().tmp.beforeOutside(effects);
        return decision.runAs(Decision.Execution.AS_IS, "outside the sandbox");
      }
      SandboxSession session = state.openSession();
      session.tmp.beforeInside(effects);
      session.sandbox.prepare();
      CommandSandbox.Bounds bounds =
          state.bounds().of(SandboxRouter.writesGit(effects), plan.released());
      latestMounts = bounds.mounts();
      return decision.runAs(
          call.isBash()
              ? session.sandbox.forBash(bounds, call.command())
              : new Decision.Execution(
                  Map.of(
                      field.orElseThrow().name(),
                      session.sandbox.program(bounds, effects.call().command()).toString())),
          "confined by the sandbox");
    } catch (IOException unconfined) {
      return Decision.block(
          Decision.By.FAULT,
          "Not run, because it could not be confined: "
              + unconfined.getMessage()
              + ". Try it again.");
    }
  }

  @Override
  public void beforeRun(ToolCall call) throws InterruptedException {
    Effects effects = workspace.effects(call);
    try {
      if (calls.isInside(effects)) sweeper.before(effects);
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  @Override
  public Optional<String> afterRun(ToolResult result) throws InterruptedException {
    Effects effects = workspace.effects(result.call());
    SandboxSession session = state.session().orElse(null);
    if (session == null || (!effects.mayChange() && !calls.isInside(effects)))
      return Optional.empty();
    try {
      List<String> more = sweeper.after(session, effects);
      if (!calls.isInside(effects)) {
        session.tmp.afterOutside(effects);
        if (effects.command().isPresent()) state.bounds().refresh();
        return more.stream().findFirst();
      }
      if (!calls.any()) hosts.commandsEnded(!session.sandbox.isBusy());
      return state.notes.after(
          result.output(), session.sandbox.newInHome(), namedSecrets(effects), more);
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  @Override
  public void runEnded(boolean aborted) {
    state.session().ifPresent(session -> hosts.commandsEnded(!session.sandbox.isBusy()));
    sweeper.settle(!aborted);
  }

  /** pi reads the project's extensions next. */
  @Override
  public void sessionEnding() {
    sweeper.settle(false);
  }

  @Override
  public void close() {
    sweeper.closeSandbox();
  }

  private List<Path> namedSecrets(Effects effects) {
    List<Path> named =
        effects.mentions().stream()
            .filter(Effects.Mention::sure)
            .map(mention -> RealPaths.of(mention.file()))
            .toList();
    if (named.isEmpty()) return named;
    SandboxBounds bounds = state.bounds();
    List<CommandSandbox.Mount> hidden =
        latestMounts.stream().filter(mount -> mount.standIn().isEmpty()).toList();
    return named.stream().filter(file -> bounds.isHidden(hidden, file)).toList();
  }
}
