package dev.pisup.supervisor.settings;

import dev.pisup.config.TrustStore;
import dev.pisup.config.UserFile;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;

/**
 * What calls get while restrictions cannot be applied.
 *
 * @param onChanges for a call that may change something
 * @param onOthers since pisup's own rules can forbid any call
 */
public record Holds(Verdict onChanges, Verdict onOthers) {
  public static Holds of(Configs configs) {
    Verdict onOthers =
        configs.doubtful().stream().findFirst().map(Holds::unreadable).orElse(Verdict.NO_OPINION);
    Verdict onChanges = onOthers;
    for (ConfigFile file : configs.files()) {
      String name = configs.places().display(file.file().path());
      if (file.role() == ConfigFile.Role.POLICY
          && file.request().isPresent()
          && configs.trust().state(file.file().fingerprint()) == TrustStore.State.CHANGED)
        return new Holds(
            new Verdict.Block(
                "Not run: the policy in "
                    + name
                    + " has changed since it was trusted. The user can review it, run `pisup trust` and reload."),
            onOthers);
      if (file.role() != ConfigFile.Role.PLAIN && file.state() == UserFile.State.BROKEN)
        onChanges = unreadable(name);
    }
    return new Holds(onChanges, onOthers);
  }

  public Verdict judge(ToolCall call) {
    if (onChanges.equals(onOthers)) return onOthers;
    return call.mayChangeFiles() ? onChanges : onOthers;
  }

  private static Verdict unreadable(String name) {
    return Verdict.Ask.insisting(name + " has an error, and may forbid this");
  }
}
