package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.guards.GuardSettings;
import dev.pisup.supervisor.guards.Guards;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import java.util.List;

/**
 * Puts the built-in guards before every call, whatever the mode.
 *
 * @param blocks whether every alarm blocks, in ai-hooks' words, as under an agent that cannot ask
 */
public record GuardJudge(Configs configs, boolean blocks) implements Feature {

  @Override
  public Verdict judge(ToolCall call) {
    Effects effects = configs.workspace().effects(call);
    GuardSettings settings = configs.get(GuardSettings.SECTION);
    // A command past a limit asks anyway, so only what would block it is worth the search.
    if (effects.limitPassed().isPresent())
      settings = new GuardSettings(settings.catastrophes(), false, false, false);
    List<Verdict> verdicts =
        new Guards(settings, configs.places())
            .inspect(effects).stream()
                .map(alarm -> blocks ? new Verdict.Block(alarm.refusal()) : alarm.verdict())
                .toList();
    if (verdicts.isEmpty()) return Verdict.NO_OPINION;
    if (!(verdicts.get(0) instanceof Verdict.Ask first)) return verdicts.get(0);
    return new Verdict.Ask(
        verdicts.stream().map(Verdict::reason).collect(joining(", and ")),
        first.from(),
        first.to(),
        true);
  }
}
