package dev.pisup.policy.approvals;

import dev.pisup.shell.readonly.Classifier;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Effects;

/**
 * Commands that only read from a remote: {@code gh pr view}, {@code git fetch}, {@code npm view}.
 */
public final class RemoteReads {
  static final Grant GRANT = Grant.of(Grant.Kind.REMOTE_READS, "");

  private RemoteReads() {}

  /** Of the run alone: its redirections and the rest of its line are not looked at. */
  public static boolean includes(Invocation run) {
    return Classifier.readsRemote(run);
  }

  /** Whether the command reads from a remote, and all else that it does is read-only. */
  public static boolean makeUp(Effects effects) {
    return !effects.findings().isEmpty()
        && effects.findings().stream().allMatch(RemoteReads::explain);
  }

  /** The same, apart from where its output goes. */
  public static boolean makeUpBesideOutput(Effects effects) {
    return effects.findings().stream().anyMatch(RemoteReads::explain)
        && effects.findings().stream()
            .allMatch(
                finding ->
                    explain(finding)
                        || finding.cause().filter(Finding.Output.class::isInstance).isPresent());
  }

  static boolean explain(Finding finding) {
    return finding.cause().filter(Finding.Pinned.class::isInstance).isEmpty()
        && finding.run().filter(RemoteReads::includes).isPresent();
  }
}
