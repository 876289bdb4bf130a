package dev.pisup.policy.sandbox;

import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.CommandRoutes;
import dev.pisup.policy.approvals.RemoteReads;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.Prompt;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Globs;
import dev.pisup.supervisor.workspace.PathText;
import dev.pisup.supervisor.workspace.Project;
import dev.pisup.supervisor.workspace.ShellCode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * In the mode {@code sandbox}, decides where each call runs, and holds pi's file tools to the same
 * bounds.
 */
public final class SandboxJudge implements Feature, CommandRoutes {
  private static final Path TMP = Path.of("/tmp");

  private final Configs configs;
  private final SandboxState state;
  private final SandboxRouter router;
  private final Map<Effects, SandboxRouter.Plan> plans =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final Set<String> refusedOutside = ConcurrentHashMap.newKeySet();

  /**
   * @param onlyReadsRemotes whether the user lets this line pass as one that only reads from
   *     remotes
   */
  public SandboxJudge(
      Configs configs,
      SandboxState state,
      BooleanSupplier undoWorks,
      Predicate<Effects> onlyReadsRemotes) {
    this.configs = configs;
    this.state = state;
    router = new SandboxRouter(configs, state::bounds, undoWorks, onlyReadsRemotes);
  }

  @Override
  public Optional<String> promptSubmitted(Prompt prompt) {
    if (prompt.fromUser()) refusedOutside.clear();
    return Optional.empty();
  }

  @Override
  public Verdict judge(ToolCall call) throws InterruptedException {
    state.openIfChosen();
    return foresee(call);
  }

  @Override
  public Verdict foresee(ToolCall call) {
    if (!state.isChosen()) return Verdict.NO_OPINION;
    Effects effects = configs.workspace().effects(call);
    if (effects.command().isPresent()) {
      if (plan(effects).isInside()) return Verdict.NO_OPINION;
      if (refusedOutside.contains(effects.call().command()))
        return new Verdict.Block(
            "Not run: the user has already refused to run this outside the sandbox. Go on without it, or ask the user.");
      Optional<String> obstacle = state.session().flatMap(session -> session.tmp.obstacle(effects));
      if (obstacle.isPresent())
        return new Verdict.Block(
            "Not run: this line must leave the sandbox, and " + obstacle.get() + ".");
      if (showsVariables(effects))
        return Verdict.Ask.insisting("it may show variables that the sandbox hides");
    }
    Optional<Verdict> planted =
        effects.runs().stream()
            .flatMap(
                run ->
                    planted(effects, run)
                        .<Verdict>map(why -> Verdict.Ask.insisting(why, run.span()))
                        .stream())
            .findFirst();
    if (planted.isPresent()) return planted.get();
    Optional<Path> mapped = mapped(effects);
    if (mapped.isPresent() && !RealPaths.of(mapped.get()).startsWith(state.scratch().orElseThrow()))
      return new Verdict.Block(
          "Not run: in the sandbox this path is a link that leads out of /tmp. Name the file itself.");
    return secret(effects)
        .<Verdict>map(
            mention ->
                Verdict.Ask.insisting(
                    "it may reach "
                        + configs.places().display(mention.file())
                        + ", which the sandbox hides",
                    mention.span()))
        .orElse(Verdict.NO_OPINION);
  }

  @Override
  public void decided(ToolCall call, Decision decision) {
    if (decision.allowed() || decision.by() != Decision.By.USER) return;
    Effects whole = configs.workspace().effects(call);
    Stream.concat(Stream.of(whole), whole.parts().stream())
        .filter(effects -> planned(effects).filter(plan -> !plan.isInside()).isPresent())
        .forEach(effects -> refusedOutside.add(effects.call().command()));
  }

  @Override
  public Route route(Effects command) {
    return plan(command).route();
  }

  @Override
  public List<String> outsideRules() {
    return configs.get(SandboxSettings.SECTION).outside();
  }

  @Override
  public boolean isScratch(Effects effects) {
    Path plain = effects.call().target().orElseThrow().normalize();
    if (!isPis(effects)) return false;
    return state
        .locate(plain)
        .map(
            inside ->
                !inside.equals(plain)
                    || RealPaths.of(plain).startsWith(state.scratch().orElseThrow()))
        .orElseGet(
            () ->
                plain.startsWith(TMP)
                    && !configs.project().contains(plain)
                    && !plain.startsWith(configs.places().home()));
  }

  @Override
  public boolean onlySavesRemoteReads(Effects command) {
    return TmpExchange.onlySavesRemoteReads(command);
  }

  @Override
  public boolean wouldConfine(Effects command) {
    return state.isPossible() && router.plan(command, List.of()).route().way() == Way.INSIDE;
  }

  @Override
  public Optional<Route> routed(Effects command) {
    return planned(command).map(SandboxRouter.Plan::route);
  }

  /** The same for as long as the call is under way, whatever the mode becomes. */
  SandboxRouter.Plan plan(Effects command) {
    return planned(command)
        .orElseGet(
            () -> {
              SandboxRouter.Plan plan = router.plan(command, state.notes.recent());
              plans.put(command, plan);
              return plan;
            });
  }

  Optional<SandboxRouter.Plan> planned(Effects effects) {
    return Optional.ofNullable(plans.get(effects));
  }

  /**
   * Where a file tool's path in {@code /tmp} really is. To read, a file that only the real one has
   * counts too, such as a picture that the user has pasted.
   */
  Optional<Path> mapped(Effects effects) {
    if (effects.command().isPresent() || !isPis(effects)) return Optional.empty();
    return effects.mentions().stream()
        .findFirst()
        .map(mention -> mention.file().normalize())
        .filter(file -> file.startsWith(TMP))
        .flatMap(file -> state.locate(file).filter(inside -> !inside.equals(file)))
        .filter(inside -> effects.mayChange() || Files.exists(inside, LinkOption.NOFOLLOW_LINKS));
  }

  /** Another extension's tool cannot be pointed elsewhere. */
  private static boolean isPis(Effects effects) {
    return effects.origin().isEmpty()
        && !effects.call().has(ToolCall.Trait.FOREIGN)
        && !effects.isUnknownTool()
        && effects.parts().isEmpty()
        && effects.call().input().path("path").isTextual();
  }

  /**
   * Why a run outside could obey what a confined command has left in the project, whatever rule
   * covers it.
   */
  private Optional<String> planted(Effects effects, Invocation run) {
    Project project = configs.project();
    String name = run.words().get(0).display();
    if (!name.contains("/")
        && PathText.isValid(name)
        && configs.places().program(name).filter(project::contains).isPresent())
      return Optional.of(name + " is a program in the project, which confined commands can change");
    boolean isGit = run.program().matches("git|gh");
    if (!isGit && !(run.program().matches("npm|pnpm|yarn|bun") && RemoteReads.includes(run)))
      return Optional.empty();
    List<Path> folders = effects.foldersOf(run);
    List<Word> arguments = run.arguments();
    for (int at = 0;
        isGit && at + 1 < arguments.size() && arguments.get(at).prefix().startsWith("-");
        at++) {
      if (!arguments.get(at).is("-C")) continue;
      Word folder = arguments.get(++at);
      folders =
          folders.stream()
              .flatMap(
                  from -> Directory.START.resolve(folder, from, configs.places().home()).stream())
              .toList();
    }
    // git takes a folder with a HEAD for a bare repository.
    List<String> configured =
        isGit
            ? List.of(".git", "HEAD")
            : List.of(".npmrc", ".yarnrc.yml", "bunfig.toml", ".pnpmfile.cjs");
    boolean obeys =
        folders.isEmpty()
            || (isGit && state.bounds().hasUnguardedSubmodule())
            || folders.stream()
                .anyMatch(
                    folder -> state.scratch().filter(RealPaths.of(folder)::startsWith).isPresent())
            || folders.stream()
                .map(RealPaths::of)
                .filter(project::contains)
                .flatMap(folder -> project.upFrom(folder).stream())
                .flatMap(folder -> configured.stream().map(folder::resolve))
                .anyMatch(file -> Files.exists(file) && !state.bounds().isGuardedRepository(file));
    return Optional.of(
            run.program() + " would obey a configuration that confined commands can change")
        .filter(why -> obeys);
  }

  private boolean showsVariables(Effects effects) {
    String command = effects.call().command();
    return command.contains("${!")
        || state.bounds().withheld().stream()
            .anyMatch(name -> command.contains("$" + name) || command.contains("${" + name))
        || effects.runs().stream()
            .anyMatch(
                run ->
                    run.toString()
                        .matches(
                            "(?s)(env|set|export|declare|typeset)( -\\w+)*|printenv.*|(jq|yq|gh .*(--jq|-q))[ =](.*[^\\w.\"])?(env|\\$ENV)\\b.*|[gm]?awk .*ENVIRON.*"));
  }

  /** For what is not confined: a secret that it names, or for a search a folder that holds one. */
  private Optional<Effects.Mention> secret(Effects effects) {
    SandboxBounds bounds = state.bounds();
    if (effects.mentions().isEmpty() && !effects.call().tool().equals("grep"))
      return Optional.empty();
    List<CommandSandbox.Mount> hidden = bounds.hidden();
    for (Effects.Mention mention : effects.mentions()) {
      Path real = RealPaths.of(mention.file());
      if (real.startsWith("/proc") && (real.endsWith("environ") || Files.isDirectory(real)))
        return Optional.of(mention);
      if (bounds.isHidden(hidden, real) && (Files.exists(real) || effects.command().isEmpty()))
        return Optional.of(mention);
    }
    return hidden.stream()
        .filter(
            mount ->
                mount.access() == CommandSandbox.Access.HIDE && searches(effects, mount.path()))
        .findFirst()
        .map(mount -> new Effects.Mention(mount.path(), ShellCode.NOWHERE, false));
  }

  /** pi's grep passes over what git ignores, unless its glob names that. */
  private boolean searches(Effects effects, Path secret) {
    ToolCall call = effects.call();
    boolean isGrep = call.tool().equals("grep");
    boolean recursive =
        effects.runs().stream()
            .anyMatch(
                run ->
                    run.program().matches("[ef]?grep|rg|ag|find|fd|diff|tar|zip|cp")
                        && run.input().isEmpty());
    if (!isGrep && !recursive) return false;
    if (configs.project().contains(secret)) {
      String glob = call.input().path("glob").asText();
      return isGrep
          ? PathText.isValid(glob)
              && !glob.isEmpty()
              && Globs.alternatives(glob).stream()
                  .anyMatch(one -> Globs.covers(Path.of("/**", one), secret))
          : effects.runs().stream()
              .anyMatch(
                  run ->
                      run.toString()
                          .matches(
                              "(?s)([ef]?grep .*-\\w*[rR]|(rg|fd) .*-(u|-no-ignore)|find .*-exec).*"));
    }
    return effects.mentions().stream()
        .anyMatch(mention -> secret.startsWith(RealPaths.of(mention.file())));
  }
}
