package dev.pisup.cli.wiring;

import dev.pisup.bubblewrap.Bubblewrap;
import dev.pisup.features.undo.Undo;
import dev.pisup.features.undo.UndoSettings;
import dev.pisup.policy.approvals.Approvals;
import dev.pisup.policy.approvals.CommandRoutes;
import dev.pisup.policy.approvals.ModeSwitch;
import dev.pisup.policy.approvals.RemoteReads;
import dev.pisup.policy.sandbox.SandboxJudge;
import dev.pisup.policy.sandbox.SandboxRunner;
import dev.pisup.policy.sandbox.SandboxState;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import java.util.function.BooleanSupplier;

/** The features of the mode {@code sandbox} for one project, and the approvals that ask them. */
final class SandboxWiring {
  final Approvals approvals;
  final SandboxJudge judge;
  final SandboxRunner runner;

  /** For formatters, linters and extra tools, which get the bounds of the agent's commands. */
  final Processes confined;

  SandboxWiring(
      Agent agent,
      Ui ui,
      CodeView code,
      Configs configs,
      ModeSwitch mode,
      Processes processes,
      Undo undo) {
    SandboxState state = new SandboxState(configs, mode, new Bubblewrap(), processes);
    approvals = new Approvals(agent, ui, mode::current, configs, this::judge);
    // `pisup check` opens neither a session nor a sandbox.
    BooleanSupplier undoWorks =
        () ->
            state.isOpen() ? undo.takesCheckpoints() : configs.get(UndoSettings.SECTION).enabled();
    judge =
        new SandboxJudge(
            configs,
            state,
            undoWorks,
            effects -> RemoteReads.makeUp(effects) && approvals.allowsRemoteReads());
    runner = new SandboxRunner(agent, ui, code, configs, state, judge, approvals.grants());
    confined = new Processes(runner.confiner());
    mode.serve(configs, runner::modeChosen);
  }

  private CommandRoutes judge() {
    return judge;
  }
}
