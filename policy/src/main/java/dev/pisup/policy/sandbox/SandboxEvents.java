package dev.pisup.policy.sandbox;

import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.process.CommandSandbox;

/** Answers what an open sandbox reports: connections, servers, changes and its own end. */
record SandboxEvents(Agent agent, SandboxState state, HostApprovals hosts, GuardSweeper sweeper)
    implements SandboxSession.Listener {
  @Override
  public boolean mayConnect(String host, int port) throws InterruptedException {
    return noted(hosts.allows(host, port), host, port);
  }

  @Override
  public boolean mayConnectLocally(String host, int port) {
    return noted(hosts.listsExactly(host, port), host, port);
  }

  @Override
  public void serverStarted(int port, boolean forwarded) {
    if (forwarded)
      agent.notice(Agent.Level.INFO, "A server in the sandbox listens on http://localhost:" + port);
    else
      agent.notice(
          Agent.Level.WARNING,
          "A server in the sandbox listens on port "
              + port
              + ". You cannot reach it, because another program has that port.");
  }

  @Override
  public void lost() {
    state.fail(
        new CommandSandbox.Unavailable(
            "the process that held it has ended", "`/yolo sandbox` starts a new one."));
    sweeper.closeSandbox();
  }

  @Override
  public void fellIdle() {
    sweeper.touched();
  }

  @Override
  public void touched() {
    sweeper.touched();
  }

  private boolean noted(boolean allowed, String host, int port) {
    if (!allowed) state.notes.refused(host, port);
    return allowed;
  }
}
