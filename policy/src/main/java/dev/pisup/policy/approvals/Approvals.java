package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.Grants.GrantsMenu;
import dev.pisup.supervisor.Approver;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.AssistantMessage;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Project;
import dev.pisup.supervisor.workspace.ToolShapes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Says which calls need a yes in the current mode, by the allow rules and the grants. */
public final class Approvals implements Feature {
  private final Ui ui;
  private final Supplier<Mode> mode;
  private final Configs configs;
  private final Project project;
  private final Grants grants;
  private final NoloRules nolo;
  private final ProtectedSettings protectedSettings;
  private final Agent agent;
  private final WaitingCalls waiting;
  private final SandboxApprovals sandbox;

  public Approvals(
      Agent agent, Ui ui, Supplier<Mode> mode, Configs configs, Supplier<CommandRoutes> routes) {
    this.agent = agent;
    this.ui = ui;
    this.mode = mode;
    this.configs = configs;
    project = configs.project();
    grants = new Grants(project, "grants", agent);
    sandbox = new SandboxApprovals(configs, new Grants(project, "outside-grants", agent), routes);
    nolo = new NoloRules(configs);
    protectedSettings = new ProtectedSettings(configs);
    waiting =
        new WaitingCalls(
            ui, call -> !assess(new Effects(call, configs.places()), mode.get()).asks().isEmpty());
  }

  /**
   * Asks the user in a dialog, whose grants this feature then honours.
   *
   * @param switchTo gets the mode that the user picks there
   */
  public Approver approver(CodeView code, Consumer<Mode> switchTo) {
    CallPreview preview =
        new CallPreview(
            new PendingChanges(agent, configs.workspace()),
            code,
            configs.places(),
            configs.workspace());
    return new Confirmation(
        agent, ui, grants, preview, configs.places(), waiting, sandbox, switchTo);
  }

  @Override
  public List<Command> commands() {
    return List.of(
        new Command(
            "approvals",
            "List and revoke what runs without asking",
            new GrantsMenu(agent, ui, grants, sandbox.outsideGrants, configs.places())::run),
        nolo.scopeCommand(agent));
  }

  @Override
  public void sessionStarted(Session session) {
    nolo.restore(session);
    if (session.reason() == Session.Reason.RELOAD) return;
    grants.endSession();
    sandbox.outsideGrants.endSession();
  }

  @Override
  public void replied(AssistantMessage message) {
    waiting.announce(message, configs.places());
  }

  @Override
  public Verdict judge(ToolCall call) {
    waiting.arrived(call);
    return foresee(call);
  }

  @Override
  public Verdict foresee(ToolCall call) {
    return verdicts(call).get(0);
  }

  @Override
  public void decided(ToolCall call, Decision decision) {
    waiting.decided(call);
  }

  @Override
  public void assumeGranted(ToolCall call, List<Grant> offer) {
    boolean leaves = mode.get() == Mode.SANDBOX && sandbox.wouldLeave(call);
    (leaves ? sandbox.outsideGrants : grants).addForSession(offer);
  }

  @Override
  public List<Verdict> reconsider(ToolCall call, Verdict.Ask ask) {
    return verdicts(call);
  }

  private List<Verdict> verdicts(ToolCall call) {
    boolean strict = !ui.isInteractive() && nolo.isStrict();
    return assess(configs.workspace().effects(call), strict ? Mode.OFF : mode.get())
        .verdicts(!strict);
  }

  private Assessment assess(Effects effects, Mode now) {
    if (now == Mode.FULL) return Assessment.pass("mode full");
    ToolCall call = effects.call();
    Optional<Verdict.Ask> objection =
        protectedSettings
            .judge(effects)
            .or(() -> effects.command().flatMap(command -> nolo.objection(effects)));
    if (now == Mode.SANDBOX && effects.command().isPresent() && !isHarmlessPart(effects)) {
      Assessment routed =
          sandbox.assess(effects, this::allowances, () -> assess(effects, Mode.WRITES));
      return objection.isEmpty()
          ? routed
          : Assessment.ask(
              Stream.concat(objection.stream(), routed.asks().stream()).toList(), List.of());
    }
    if (objection.isPresent()) return Assessment.ask(List.of(objection.get()), List.of());
    if (now == Mode.SANDBOX && call.target().isPresent())
      return sandbox.isScratch(effects)
          ? Assessment.pass("it is in the sandbox's /tmp")
          : assess(effects, Mode.WRITES);
    Optional<Effects> origin = effects.origin().map(configs.workspace()::effects);
    if (origin.isPresent()) {
      Optional<String> passed = wholeToolPasses(origin.get().call());
      // The parts of an unknown tool are a guess, and the tool itself asks.
      if (passed.isPresent() || !(origin.get().isOnlyItsParts() || isJudgedAsPis(origin.get())))
        return insideGit(effects)
            .map(why -> Assessment.ask(why, List.of(), Mode.FULL))
            .orElse(Assessment.pass(passed.orElse("")));
    }
    if (effects.isOnlyItsParts()) return Assessment.pass("");
    if (effects.command().isPresent())
      return new CommandCover(effects, allowances(), nolo, now).assess();
    if (call.target().isPresent()) return file(call.target().get(), now);
    return effects.isUnknownTool() ? tool(effects) : Assessment.pass("it only reads");
  }

  /** A to-do tool may have a field that looks like a command. */
  private boolean isHarmlessPart(Effects effects) {
    return effects
        .origin()
        .map(configs.workspace()::effects)
        .filter(whole -> !whole.isOnlyItsParts() && !whole.mayChange())
        .isPresent();
  }

  private static boolean isJudgedAsPis(Effects effects) {
    return effects.command().isPresent() || effects.call().target().isPresent();
  }

  /** A hook or a config there runs code, so no grant for a tool reaches it. */
  private Optional<String> insideGit(Effects effects) {
    return effects
        .call()
        .target()
        .filter(file -> file.startsWith(project.root()))
        .flatMap(project::objection);
  }

  private Assessment file(Path file, Mode now) {
    Path real = RealPaths.of(file);
    Optional<String> objection = project.objection(file);
    Allowances allowances = allowances();
    Optional<String> opened = allowances.opens(file);
    if (opened.isPresent()) return Assessment.pass(opened.get());
    if (objection.isPresent())
      return Assessment.ask(
          objection.get(), allowances.scratchOffer(file).stream().toList(), Mode.FULL);
    Optional<String> scoped = nolo.objection(file);
    if (now == Mode.WRITES && scoped.isEmpty()) return Assessment.pass("mode writes");
    return grantable(
        List.of(Grant.of(Grant.Kind.PATH, real)),
        scoped.orElse(AskReasons.CHANGES_A_FILE),
        scoped.isEmpty() ? Mode.WRITES : Mode.FULL);
  }

  private Assessment tool(Effects effects) {
    ToolCall call = effects.call();
    Optional<String> passed = wholeToolPasses(call);
    if (passed.isPresent()) return Assessment.pass(passed.get());
    List<Grant> scopes =
        ToolShapes.scopes(effects, project.places()).stream()
            .map(scope -> Grant.of(Grant.Kind.TOOL, scope))
            .toList();
    return grantable(
        scopes.isEmpty() ? List.of(Grant.exact(call)) : scopes,
        "pisup does not know what this tool does",
        Mode.FULL);
  }

  /** Why any call to the tool needs no yes, if so. */
  private Optional<String> wholeToolPasses(ToolCall call) {
    List<String> names = ToolShapes.names(call);
    return allowed().tools().stream()
        .filter(rule -> names.stream().anyMatch(name -> RuleText.namesTool(rule, name)))
        .findFirst()
        .map(rule -> "allowed by the rule `" + rule + "`")
        .or(
            () ->
                Optional.of(Grant.of(Grant.Kind.TOOL, call.tool()))
                    .filter(grants::has)
                    .map(grant -> "granted: " + grant.describe(project.places())));
  }

  private Assessment grantable(List<Grant> needed, String reason, Mode passesIn) {
    return needed.stream().allMatch(grants::has)
        ? Assessment.pass(
            needed.stream()
                .map(grant -> grant.describe(project.places()))
                .collect(joining(", ", "granted: ", "")))
        : Assessment.ask(reason, needed, passesIn);
  }

  /** Whether a rule or a grant lets {@link RemoteReads} pass. */
  public boolean allowsRemoteReads() {
    return allowances().remoteReads() || sandbox.outsideGrants.has(RemoteReads.GRANT);
  }

  public Grants grants() {
    return grants;
  }

  private Allowances allowances() {
    return new Allowances(project, allowed(), grants.all());
  }

  private RuleSettings.Allowed allowed() {
    return configs.get(RuleSettings.SECTION).allow();
  }

  /**
   * What the mode, the allow rules and the grants make of a call.
   *
   * @param asks empty when it passes, for {@code reason}
   * @param offer the grants that would let it pass; empty when none may
   * @param passesIn the mildest mode that lets it pass
   */
  record Assessment(String reason, List<Verdict.Ask> asks, List<Grant> offer, Mode passesIn) {
    static Assessment pass(String reason) {
      return new Assessment(reason, List.of(), List.of(), Mode.OFF);
    }

    static Assessment ask(List<Verdict.Ask> asks, List<Grant> offer) {
      return new Assessment("", asks, offer, Mode.FULL);
    }

    static Assessment ask(String reason, List<Grant> offer, Mode passesIn) {
      return new Assessment("", List.of(new Verdict.Ask(reason, 0, 0, false)), offer, passesIn);
    }

    /**
     * @param modeCounts whether another mode would make a difference
     */
    List<Verdict> verdicts(boolean modeCounts) {
      if (asks.isEmpty()) return List.of(new Verdict.Pass(reason));
      Verdict.Remedy remedy =
          new Verdict.Remedy(offer, Optional.of(passesIn.storedName()).filter(mode -> modeCounts));
      return asks.stream()
          .<Verdict>map(
              ask ->
                  ask.insists()
                      ? ask
                      : new Verdict.Ask(ask.reason(), ask.from(), ask.to(), false, remedy))
          .toList();
    }
  }
}
