package dev.pisup.cli.wiring;

import dev.pisup.ansi.text.Line;
import dev.pisup.bridge.PiAgent;
import dev.pisup.config.Places;
import dev.pisup.features.colours.HeredocColours;
import dev.pisup.features.formatting.Formatting;
import dev.pisup.features.heredocs.InlineFormat;
import dev.pisup.features.lint.Corrector;
import dev.pisup.features.lint.LintGate;
import dev.pisup.features.lint.LintJudge;
import dev.pisup.features.monitors.Monitors;
import dev.pisup.features.notifications.Notifications;
import dev.pisup.features.retries.CutOffCalls;
import dev.pisup.features.retries.Retries;
import dev.pisup.features.retries.RetryFiles;
import dev.pisup.features.retries.StallWarning;
import dev.pisup.features.titles.Titles;
import dev.pisup.features.toolchain.FileQueue;
import dev.pisup.features.toolchain.ToolTrust;
import dev.pisup.features.toolchain.Toolchain;
import dev.pisup.features.tools.ExtraTools;
import dev.pisup.features.undo.Undo;
import dev.pisup.policy.agents.AgentEvent;
import dev.pisup.policy.approvals.GuardJudge;
import dev.pisup.policy.approvals.Mode;
import dev.pisup.policy.approvals.ModeSwitch;
import dev.pisup.policy.approvals.Restrictions;
import dev.pisup.policy.audit.Audit;
import dev.pisup.policy.hooks.HookFiles;
import dev.pisup.policy.hooks.HookPolicy;
import dev.pisup.policy.hooks.Hooks;
import dev.pisup.supervisor.Admission;
import dev.pisup.supervisor.AgentWorktrees;
import dev.pisup.supervisor.Continuations;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Gate;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.ConfigReview;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Slot;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Which features there are. Their order is the order in which they judge a call and hear of events.
 */
public final class Wiring {
  private final PiAgent agent;
  private final Ui ui;
  private final Places launch;
  private final List<Feature> extra;
  private final Log log;
  private final Processes processes = new Processes();
  private final CodeView code = new CodeView();

  // These two know no project, and last as long as pisup runs.
  private final Feature colours;
  private final ModeSwitch mode;

  private Wiring(PiAgent agent, Ui ui, Places launch, Optional<Mode> flag, List<Feature> extra) {
    this.agent = agent;
    this.ui = ui;
    this.launch = launch;
    this.extra = extra;
    log = new Log(launch);
    colours = HeredocColours.create(ui, code, launch.environment(), log);
    mode = new ModeSwitch(agent, ui, flag);
  }

  /** For pi, and for {@code pisup check}. */
  public static Supervisor supervisor(
      PiAgent agent, Ui ui, Places places, Optional<Mode> flag, List<Feature> extra) {
    // A relative folder is relative to the launch, wherever a session then goes.
    Places fixed =
        places.variable("PI_CODING_AGENT_DIR").isPresent()
            ? places.with("PI_CODING_AGENT_DIR", places.agent().toString())
            : places;
    return new Supervisor(places.cwd(), new Wiring(agent, ui, fixed, flag, extra)::gate);
  }

  /** Why an event of another agent is blocked: by the judges that hold for pi in every mode. */
  public static Optional<String> answer(AgentEvent event) throws InterruptedException {
    Agent agent = PiAgent.silent();
    HookFiles files = new HookFiles(event.config());
    Configs configs =
        new Configs(event.session(), Declarations.ofJudges(files), Ui.NONE, line -> {});
    try (Processes processes = new Processes();
        HookPolicy hooks = new HookPolicy(configs, files, processes, event::source, line -> {})) {
      List<Feature> judges = new ArrayList<>(List.of(new ConfigReview(configs, agent, Ui.NONE)));
      judges.addAll(judges(agent, configs, hooks, new LintJudge(agent, configs, processes), true));
      return event.refusal(
          new Gate(configs.workspace(), gate -> judges, AgentEvent.NOBODY_TO_ASK, agent),
          hooks,
          configs);
    }
  }

  private static List<Feature> judges(
      Agent agent, Configs configs, HookPolicy hooks, LintJudge lint, boolean otherAgent) {
    return List.of(
        new GuardJudge(configs, otherAgent),
        new Hooks(agent, hooks, configs.workspace()),
        new Restrictions(configs),
        lint);
  }

  private Gate gate(Path folder) {
    for (Slot slot : Slot.values()) if (slot != Slot.MODE) ui.status(slot, Line.EMPTY);
    Configs configs =
        new Configs(new Places(launch.environment(), folder), Declarations.all(), ui, this::warn);
    Continuations continuations =
        new Continuations(
            agent,
            () ->
                Math.max(
                    configs.get(Continuations.SECTION).perPrompt(),
                    RetryFiles.chosenLimit(configs)));
    Undo undo = new Undo(agent, ui, configs, processes, code, Clock.systemUTC());
    SandboxWiring sandbox = new SandboxWiring(agent, ui, code, configs, mode, processes, undo);
    Notifications notifications = new Notifications(ui, configs, continuations);
    return new Gate(
        configs.workspace(),
        gate -> features(gate, configs, continuations, sandbox, undo, notifications),
        notifications.around(sandbox.approvals.approver(code, mode::switchTo)),
        agent);
  }

  private List<Feature> features(
      Admission gate,
      Configs configs,
      Continuations continuations,
      SandboxWiring sandbox,
      Undo undo,
      Notifications notifications) {
    Places places = configs.places();
    Toolchain toolchain =
        new Toolchain(sandbox.confined, configs.project(), new ToolTrust(configs.trust()));
    FileQueue queue = new FileQueue(configs.workspace());
    LintJudge lint = new LintJudge(agent, configs, sandbox.confined);
    HookPolicy hooks =
        new HookPolicy(
            configs,
            new HookFiles(Optional.empty()),
            processes,
            sandbox.runner.hookBounds(),
            () -> new HookContext.Source(ToolCall.PI, agent.version()),
            this::warn);
    List<Feature> all = new ArrayList<>(List.of(colours, mode));
    all.add(new ConfigReview(configs, agent, ui));
    all.add(sandbox.runner);
    all.add(new AgentWorktrees(agent, configs.workspace()));
    all.add(continuations);
    all.add(new CutOffCalls());
    all.add(new StallWarning(ui, configs));
    all.add(new Titles(agent, agent.conversation(), agent.models(), places));
    all.add(new ExtraTools(agent, configs, sandbox.confined));
    all.add(
        new InlineFormat(
            new InlineFormat.Ports(
                agent, agent.conversation(), agent.ownModels(), agent.clipboard()),
            ui,
            code,
            configs,
            processes));
    all.addAll(judges(agent, configs, hooks, lint, false));
    all.add(sandbox.judge);
    all.add(sandbox.approvals);
    all.add(
        new Monitors(
            new Monitors.Ports(
                agent,
                agent.conversation(),
                agent.branches(),
                agent.models(),
                continuations::take,
                () -> mode.current() == Mode.FULL),
            ui,
            configs,
            processes,
            log));
    all.add(
        new LintGate(
            agent,
            ui,
            configs,
            processes,
            toolchain,
            queue,
            lint,
            gate,
            new Corrector(new CorrectorPi(places, processes, log))));
    all.add(new Formatting(agent, ui, configs, toolchain, queue));
    all.add(undo);
    all.add(new Retries(agent, agent.conversation(), ui, configs, continuations));
    all.add(notifications);
    all.add(new Audit(agent, configs));
    all.addAll(extra);
    return all;
  }

  private void warn(String line) {
    agent.notice(Agent.Level.WARNING, line);
  }
}
