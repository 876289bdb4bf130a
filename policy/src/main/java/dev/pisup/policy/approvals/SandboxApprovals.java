package dev.pisup.policy.approvals;

import dev.pisup.policy.approvals.Approvals.Assessment;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What needs a yes in the mode {@code sandbox}. A yes to leaving it is kept apart from all other
 * grants.
 */
final class SandboxApprovals {
  final Grants outsideGrants;
  private final Configs configs;
  private final Supplier<CommandRoutes> routes;
  private final NoloRules nolo;

  SandboxApprovals(Configs configs, Grants outsideGrants, Supplier<CommandRoutes> routes) {
    this.configs = configs;
    this.outsideGrants = outsideGrants;
    this.routes = routes;
    nolo = new NoloRules(configs).withoutPrefixes();
  }

  /**
   * @param unconfined what the mode {@code writes} makes of it
   */
  Assessment assess(Effects command, Supplier<Allowances> usual, Supplier<Assessment> unconfined) {
    CommandRoutes.Route route = routes.get().route(command);
    List<Verdict.Ask> asks =
        List.of(new Verdict.Ask(route.reason(), route.span().start(), route.span().end(), false));
    return switch (route.way()) {
      case INSIDE -> Assessment.pass("confined by the sandbox");
      case INSIDE_WITHOUT_UNDO -> unconfined.get();
      case INSIDE_AFTER_YES -> Assessment.ask(asks, List.of());
      case OUTSIDE -> {
        Assessment covered = outside(command, usual.get());
        yield covered.asks().isEmpty() ? covered : Assessment.ask(asks, covered.offer());
      }
    };
  }

  boolean isScratch(Effects change) {
    return routes.get().isScratch(change);
  }

  /** Whether a yes to this call lets a command out. */
  boolean leaves(ToolCall call) {
    Effects whole = configs.workspace().effects(call);
    return Stream.concat(Stream.of(whole), whole.parts().stream())
        .flatMap(one -> routes.get().routed(one).stream())
        .anyMatch(route -> route.way() == CommandRoutes.Way.OUTSIDE);
  }

  /** The same for a call that is not under way. */
  boolean wouldLeave(ToolCall call) {
    return call.isBash()
        && routes.get().route(configs.workspace().effects(call)).way() == CommandRoutes.Way.OUTSIDE;
  }

  /** Whether its dialog can offer the mode. */
  boolean wouldConfine(ToolCall call) {
    return configs
        .workspace()
        .effects(call)
        .commandField()
        .map(Effects.CommandField::effects)
        .filter(
            command -> routes.get().routed(command).isEmpty() && routes.get().wouldConfine(command))
        .isPresent();
  }

  /** A line that only reads asks too, as it has asked to read what the sandbox hides. */
  private Assessment outside(Effects command, Allowances usual) {
    RuleSettings.Allowed rules =
        new RuleSettings.Allowed(
            routes.get().outsideRules(), usual.rules().paths(), List.of(), usual.remoteReads());
    Allowances allowances = new Allowances(configs.project(), rules, outsideGrants.all());
    if (allowances.remoteReads() && routes.get().onlySavesRemoteReads(command))
      return Assessment.pass("it reads from a remote into the sandbox's /tmp");
    if (command.mayChange())
      return new CommandCover(command, allowances, nolo, Mode.WRITES).narrowly().assess();
    Grant exact = Grant.exact(command.call());
    boolean listed =
        command.runs().stream()
            .allMatch(
                run ->
                    rules.commands().stream()
                        .flatMap(text -> CommandRule.of(text, configs.places().home()).stream())
                        .anyMatch(rule -> rule.spells(run)));
    return allowances.has(exact) || (listed && !command.runs().isEmpty())
        ? Assessment.pass(listed ? "allowed by sandbox.outside" : "granted: this exact command")
        : Assessment.ask("it reads outside the sandbox", List.of(exact), Mode.FULL);
  }
}
