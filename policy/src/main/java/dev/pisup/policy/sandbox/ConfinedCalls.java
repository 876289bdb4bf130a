package dev.pisup.policy.sandbox;

import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Workspace;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** What has been let into the sandbox and has not ended, be it running or not. */
final class ConfinedCalls {
  private final Workspace workspace;
  private final SandboxJudge judge;

  /** Formatters, hooks and the like, which no call stands for. */
  private final AtomicInteger programs = new AtomicInteger();

  ConfinedCalls(Workspace workspace, SandboxJudge judge) {
    this.workspace = workspace;
    this.judge = judge;
  }

  boolean isInside(Effects call) {
    return judge.planned(call).filter(SandboxRouter.Plan::isInside).isPresent();
  }

  boolean isLetOut(Effects call) {
    return judge.planned(call).filter(plan -> !plan.isInside()).isPresent();
  }

  /** The guarded files that a confined call has a yes to change. */
  List<Path> released(Effects call) {
    return judge.plan(call).released();
  }

  List<Effects> running() {
    return workspace.running().stream().filter(this::isInside).toList();
  }

  boolean any() {
    return programs.get() > 0 || !running().isEmpty();
  }

  void programEntered() {
    programs.incrementAndGet();
  }

  void programLeft() {
    programs.decrementAndGet();
  }
}
