package dev.pisup.policy.sandbox;

import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.CommandRoutes.Route;
import dev.pisup.policy.approvals.CommandRoutes.Way;
import dev.pisup.policy.approvals.CommandRule;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.FileChange;
import dev.pisup.supervisor.workspace.Project;
import dev.pisup.supervisor.workspace.ShellCode;
import dev.pisup.supervisor.workspace.Walk;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sends each command into the sandbox or out of it. It runs nothing but git, to read its config.
 */
final class SandboxRouter {
  /** The names of folders that a build or a test makes again. */
  private static final Pattern OUTPUT =
      Pattern.compile(
          "(?i)(?:^|[/._-])(?:build|dist|out|output|target|bin|obj|lib|gen|generated|vendor|coverage|htmlcov|reports?|results|logs?|te?mp|(?:py)?cache|next|nuxt|turbo|svelte|gradle|tox|egg)(?:$|[/._-])");

  private static final Pattern OUTSIDE =
      Pattern.compile("(?i)\\A\\s*#[ \\t]*outside[ \\t]*:[ \\t]*(.*)");

  /** The rest of the model's reason is cut from the line of reasons; the command shows it whole. */
  private static final int MAX_REASON_CHARS = 200;

  /**
   * @param released the guarded files that the command names, which a yes lets it change
   */
  record Plan(Route route, List<Path> released) {
    boolean isInside() {
      return route.way() != Way.OUTSIDE;
    }
  }

  private final Configs configs;
  private final Project project;
  private final Supplier<SandboxBounds> bounds;
  private final BooleanSupplier undoWorks;
  private final Predicate<Effects> onlyReadsRemotes;

  /**
   * @param onlyReadsRemotes whether the user lets this line pass as one that only reads from
   *     remotes
   */
  SandboxRouter(
      Configs configs,
      Supplier<SandboxBounds> bounds,
      BooleanSupplier undoWorks,
      Predicate<Effects> onlyReadsRemotes) {
    this.configs = configs;
    this.bounds = bounds;
    this.undoWorks = undoWorks;
    this.onlyReadsRemotes = onlyReadsRemotes;
    project = configs.project();
  }

  /**
   * @param denied what the sandbox has lately refused, for the user to weigh the model's reason
   */
  Plan plan(Effects effects, List<String> denied) {
    Optional<Route> outside = leaves(effects, denied);
    if (outside.isPresent()) return new Plan(outside.get(), List.of());
    List<Path> released = new ArrayList<>();
    Optional<Route> asks = Optional.empty();
    for (FileChange change : effects.plainChanges()) {
      for (Path file : change.files().stream().map(RealPaths::ofEntry).toList()) {
        Optional<String> objection = objection(change, file);
        if (objection.isPresent()) released.add(file);
        if (asks.isEmpty())
          asks = objection.map(reason -> new Route(Way.INSIDE_AFTER_YES, reason, change.span()));
      }
    }
    for (Invocation run : effects.runs())
      if (asks.isEmpty())
        asks =
            OutsideNeeds.lasting(run)
                .map(reason -> new Route(Way.INSIDE_AFTER_YES, reason, run.span()));
    Way plain =
        effects.mayChange() && !undoWorks.getAsBoolean() ? Way.INSIDE_WITHOUT_UNDO : Way.INSIDE;
    return new Plan(asks.orElse(new Route(plain, "", ShellCode.NOWHERE)), released);
  }

  /** Whether git's own folder must be writable for it. */
  static boolean writesGit(Effects effects) {
    return effects.mayChange()
        && effects.code().stream()
            .flatMap(code -> code.runs().stream())
            .anyMatch(
                run ->
                    run.program().equals("git")
                        && (!effects.runs().contains(run) || changes(effects, run)));
  }

  /** Whether {@code sandbox.outside} names it. */
  static boolean isListed(Configs configs, Invocation run) {
    return configs.get(SandboxSettings.SECTION).outside().stream()
        .flatMap(text -> CommandRule.of(text, configs.places().home()).stream())
        .anyMatch(rule -> rule.spells(run));
  }

  private Optional<Route> leaves(Effects effects, List<String> denied) {
    Matcher asked = OUTSIDE.matcher(effects.call().command());
    if (asked.find()) {
      String reason = asked.group(1).strip();
      return outside(
          "the model says: "
              + (reason.isEmpty()
                  ? "(no reason)"
                  : reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS)))
              + (denied.isEmpty()
                  ? " (the sandbox has denied it nothing)"
                  : " (denied so far: " + String.join(", ", denied) + ")"),
          ShellCode.NOWHERE);
    }
    if (configs
        .workspace()
        .effects(effects.origin().orElse(effects.call()))
        .commandField()
        .isEmpty()) return outside("this tool cannot be confined", ShellCode.NOWHERE);
    for (Invocation run : effects.runs()) {
      Optional<String> need =
          OutsideNeeds.of(run, changes(effects, run), () -> bounds.get().gitSetup());
      if (need.isPresent()
          && !(need.get().equals(OutsideNeeds.CONFIGURES) && isOwnRepository(effects, run)))
        return outside(need.get(), run.span());
      if (isListed(configs, run))
        return outside("sandbox.outside names " + run.program(), run.span());
      if (OutsideNeeds.startsRepository(run)
          && folderOf(effects, run).equals(Optional.of(project.root())))
        return outside("it makes git's configuration, which is guarded inside", run.span());
    }
    return onlyReadsRemotes.test(effects)
        ? outside("it reads from a remote", ShellCode.NOWHERE)
        : Optional.empty();
  }

  /**
   * A repository that a command has made, in the sandbox's {@code /tmp} or by this line, is not
   * guarded.
   */
  private boolean isOwnRepository(Effects effects, Invocation run) {
    Optional<Path> folder = folderOf(effects, run);
    return folder.filter(this::isInScratch).isPresent()
        || (!folder.equals(Optional.of(project.root()))
            && effects.runs().stream()
                .anyMatch(
                    other ->
                        OutsideNeeds.startsRepository(other)
                            && folderOf(effects, other).equals(folder)));
  }

  private boolean isInScratch(Path path) {
    return path.startsWith("/tmp")
        && !project.contains(path)
        && !path.startsWith(configs.places().home());
  }

  /** Where git works, if that can be told. */
  private static Optional<Path> folderOf(Effects effects, Invocation git) {
    List<Word> words = git.arguments();
    Word folder =
        words.size() > 1 && words.get(0).is("-C") ? words.get(1) : Word.of(git.span(), ".");
    return effects
        .command()
        .orElseThrow()
        .where()
        .resolve(git.directory(), folder)
        .map(Path::normalize);
  }

  private Optional<String> objection(FileChange change, Path file) {
    SandboxBounds now = bounds.get();
    String name = configs.places().display(file);
    boolean removes = change.kind() == FileEffect.Kind.REMOVE;
    if (change.kind() == FileEffect.Kind.MAKE_DIRECTORY || project.rootOf(file).isEmpty())
      return Optional.empty();
    if (now.isGuarded(file) || (removes && now.holdsGuarded(file)))
      return Optional.of("it changes " + name + ", which decides what git, pi or an editor runs");
    if (!removes
        || change.program().matches("git|mv")
        || !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)
        || Walk.isManaged(file)) return Optional.empty();
    if (!Walk.find(file, folder -> !Walk.isManaged(folder), entry -> entry.endsWith(".git"))
        .paths()
        .isEmpty())
      return Optional.of(name + " holds a repository, whose history undo does not keep");
    boolean isOutput =
        Walk.isInManaged(project.root(), file)
            || OUTPUT.matcher(project.root().relativize(file).toString()).find();
    if (isOutput || !now.isIgnored(file)) return Optional.empty();
    String reason = "git ignores " + name + ", so undo could not bring it back";
    return Optional.of(reason);
  }

  /** Whether the run is not known to only read. */
  static boolean changes(Effects effects, Invocation run) {
    Span span = run.span();
    return effects.findings().stream()
        .anyMatch(
            finding ->
                finding.command().isPresent()
                    ? finding.command().get().span().equals(span)
                    : finding.span().contains(span));
  }

  private static Optional<Route> outside(String reason, Span span) {
    return Optional.of(new Route(Way.OUTSIDE, reason, span));
  }
}
