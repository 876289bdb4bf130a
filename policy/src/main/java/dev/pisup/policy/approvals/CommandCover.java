package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.Approvals.Assessment;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Outputs;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Works out whether prefixes, allow rules and grants cover all that one command does beyond
 * reading, and which grants would.
 */
final class CommandCover {
  /** More than this cannot be read at a glance, so the exact command is offered. */
  private static final int MAX_GRANTS_OFFERED = 5;

  private static final int MAX_OFFER_CHARS = 140;

  /** A longer part of a line is not offered by itself. */
  private static final int MAX_PART_CHARS = 70;

  private static final Grant OUTPUT = Grant.of(Grant.Kind.OUTPUT, "");

  /**
   * What the rules make of one finding.
   *
   * @param note why it is covered; otherwise what a rule that nearly matched left out, if any did
   * @param offer the grants that would cover it; absent if none may
   */
  private record Outcome(boolean covered, String note, Optional<List<Grant>> offer) {
    static final Outcome NEVER = new Outcome(false, "", Optional.empty());

    static Outcome covered(String reason) {
      return new Outcome(true, reason, Optional.of(List.of()));
    }

    static Outcome offering(Optional<Grant> grant) {
      return new Outcome(false, "", grant.map(List::of));
    }
  }

  /**
   * @param bound the folder outside the project in which it holds
   */
  private record Rule(CommandRule rule, String reason, boolean isGrant, Optional<Path> bound) {}

  private final Effects effects;
  private final Allowances allowances;
  private final NoloRules nolo;
  private final Mode mode;
  private final Project project;
  private final Path home;
  private final Grant wholeLine;
  private final List<Rule> rules = new ArrayList<>();

  /** For each command that a rule covers, that rule. */
  private final Map<Span, CommandRule> matched = new HashMap<>();

  /** By each assignment, the program that gets it: the one that any wrappers start. */
  private final Map<Span, String> assignedFor = new HashMap<>();

  /** By each redirection, the runs that have it. */
  private final Map<Span, List<Invocation>> redirected = new HashMap<>();

  /** By where they stand, the commands that are not known to be read-only. */
  private final Map<Span, List<SimpleCommand>> needRules = new HashMap<>();

  private boolean widens = true;

  CommandCover(Effects effects, Allowances allowances, NoloRules nolo, Mode mode) {
    this.effects = effects;
    this.allowances = allowances;
    this.nolo = nolo;
    this.mode = mode;
    project = allowances.project();
    home = project.places().home();
    wholeLine = Grant.exact(effects.call());
    for (String text : allowances.rules().commands())
      for (CommandRule rule : CommandRule.of(text, home))
        rules.add(new Rule(rule, "allowed by the rule `" + rule + "`", false, Optional.empty()));
    for (Grant grant : allowances.granted())
      if (grant.kind() == Grant.Kind.COMMAND)
        for (CommandRule rule : CommandRule.of(grant.text(), home))
          rules.add(
              new Rule(
                  rule,
                  allowances.reason(grant),
                  true,
                  Optional.of(grant.folder()).filter(folder -> !folder.isEmpty()).map(Path::of)));
  }

  /** Without the {@link WideGrants}, which never let a command out of the sandbox. */
  CommandCover narrowly() {
    widens = false;
    return this;
  }

  Assessment assess() {
    List<Finding> findings = effects.findings();
    if (findings.isEmpty()) return Assessment.pass("it only reads");
    if (effects.limitPassed().isEmpty()) index(findings);
    List<Outcome> outcomes = findings.stream().map(this::outcome).toList();
    if (outcomes.stream().allMatch(Outcome::covered))
      return Assessment.pass(
          outcomes.stream().map(Outcome::note).distinct().collect(joining("; ")));
    List<Verdict.Ask> asks =
        IntStream.range(0, findings.size())
            .filter(at -> !outcomes.get(at).covered)
            .mapToObj(at -> ask(findings.get(at), outcomes.get(at)))
            .distinct()
            .toList();
    return Assessment.ask(
        asks,
        offer(outcomes)
            .or(
                () ->
                    offer(
                        IntStream.range(0, findings.size())
                            .mapToObj(at -> asWholeLine(findings.get(at), outcomes.get(at)))
                            .toList()))
            .orElse(List.of()));
  }

  /** So that a long line is not searched again for each of its findings. */
  private void index(List<Finding> findings) {
    for (Invocation run : effects.runs()) {
      run.assignments().forEach(one -> assignedFor.put(one.span(), run.program()));
      for (Redirect redirect : run.redirects())
        redirected.computeIfAbsent(redirect.span(), span -> new ArrayList<>(1)).add(run);
    }
    for (Finding finding : findings)
      finding
          .command()
          .ifPresent(
              run ->
                  needRules
                      .computeIfAbsent(run.command().span(), span -> new ArrayList<>(1))
                      .add(run.command()));
  }

  private Verdict.Ask ask(Finding finding, Outcome outcome) {
    String note =
        !outcome.note.isEmpty()
            ? outcome.note
            : finding.command().isPresent()
                ? nolo.whyNoPrefix(finding.command().get()).orElse("")
                : matched.entrySet().stream()
                    .filter(entry -> entry.getKey().contains(finding.span()))
                    .map(entry -> gap(entry.getValue().toString(), "that"))
                    .findFirst()
                    .orElse("");
    return new Verdict.Ask(
        finding.reason() + (note.isEmpty() ? "" : ", and " + note),
        finding.span().start(),
        finding.span().end(),
        false);
  }

  private static String gap(String rule, String what) {
    return "`" + rule + "` does not cover " + what;
  }

  private Optional<List<Grant>> offer(List<Outcome> outcomes) {
    if (outcomes.stream().anyMatch(outcome -> outcome.offer.isEmpty())) return Optional.empty();
    List<Grant> each =
        outcomes.stream()
            .flatMap(outcome -> outcome.offer.orElseThrow().stream())
            .distinct()
            .toList();
    List<Grant> all =
        each.stream()
            .filter(grant -> each.stream().noneMatch(other -> holds(other, grant)))
            .toList();
    int chars =
        all.stream()
            .mapToInt(grant -> Grants.describeFor(effects.call(), grant, project.places()).length())
            .sum();
    return Optional.of(all)
        .filter(
            offer ->
                offer.size() == 1
                    || (offer.size() <= MAX_GRANTS_OFFERED && chars <= MAX_OFFER_CHARS));
  }

  private static boolean holds(Grant outer, Grant inner) {
    return outer.kind() == Grant.Kind.SCRATCH
        && inner.kind() == Grant.Kind.SCRATCH
        && inner.text().startsWith(outer.text() + "/");
  }

  private Outcome asWholeLine(Finding finding, Outcome outcome) {
    return outcome.covered
        ? outcome
        : finding
            .command()
            .map(run -> new Outcome(false, "", with(wholeLine, fit().ofExact(run))))
            .orElse(outcome);
  }

  private Outcome outcome(Finding finding) {
    boolean remote = RemoteReads.explain(finding);
    if (remote && allowances.remoteReads()) return Outcome.covered("it reads from a remote");
    Outcome outcome = finding.command().map(this::ofRun).orElseGet(() -> ofCause(finding));
    return (remote && !outcome.covered)
        ? Outcome.offering(Optional.of(RemoteReads.GRANT))
        : outcome;
  }

  private Outcome ofCause(Finding finding) {
    Finding.Cause cause = finding.cause().orElse(null);
    if (cause instanceof Finding.Variable variable)
      return ofGrant(
          VariableGrants.of(variable, Optional.ofNullable(assignedFor.get(finding.span())), home));
    if (cause instanceof Finding.Substituted inner && Outputs.makesScratchFile(inner.run()))
      return ofFile(Path.of(Outputs.SCRATCH_FILE), false);
    if (!(cause instanceof Finding.Output output)) return Outcome.NEVER;
    Optional<Invocation> owner =
        redirected.getOrDefault(finding.span(), List.of()).stream()
            .filter(run -> run.directory().equals(output.directory()))
            .findFirst();
    List<Path> folders =
        owner
            .map(effects::foldersOf)
            .orElse(
                output.directory().equals(Directory.START)
                    ? List.of(effects.call().cwd())
                    : List.of());
    boolean ofRuledCommand =
        owner
            .filter(
                run ->
                    needRules.getOrDefault(run.command().span(), List.of()).contains(run.command()))
            .isPresent();
    return ofOutput(List.of(output.target()), folders, ofRuledCommand);
  }

  /**
   * @param ofRuledCommand whether it comes from a command that itself needs a rule
   */
  private Outcome ofOutput(List<Word> targets, List<Path> folders, boolean ofRuledCommand) {
    List<Outcome> all = new ArrayList<>();
    for (Word target : targets) {
      boolean absolute =
          target.text(home.toString()).filter(text -> text.startsWith("/")).isPresent();
      if (!target.isSingle() || (folders.isEmpty() && !absolute)) return Outcome.NEVER;
      for (Path folder : absolute ? List.of(home) : folders)
        all.add(
            Directory.START
                .resolve(target, folder, home)
                .map(file -> ofFile(file, ofRuledCommand))
                .orElse(Outcome.NEVER));
    }

    return all.stream().allMatch(Outcome::covered)
        ? all.get(0)
        : new Outcome(false, "", offer(all));
  }

  private Outcome ofWide(WideGrants.Need need) {
    if (!allowances.has(need.grant()))
      return need.isDue() ? new Outcome(false, "", with(need.grant(), need.fit())) : Outcome.NEVER;
    return need.fit().covers()
        ? Outcome.covered(allowances.reason(need.grant()))
        : new Outcome(
            false,
            gap(need.grant().describe(project.places()), need.fit().gap()),
            need.fit().missing());
  }

  private Outcome ofFile(Path file, boolean ofRuledCommand) {
    if (nolo.block(ToolCall.write(effects.call().id(), file, "", effects.call().cwd())).isPresent())
      return Outcome.NEVER;
    Optional<String> opened = allowances.opens(file);
    if (opened.isPresent()) return Outcome.covered(opened.get());
    if (!project.owns(file)) return Outcome.offering(allowances.scratchOffer(file));
    Outcome own = ofGrant(Optional.of(Grant.of(Grant.Kind.PATH, RealPaths.of(file))));
    if (own.covered || mode == Mode.OFF || nolo.objection(file).isPresent()) return own;
    return ofRuledCommand ? Outcome.covered("mode writes") : ofGrant(Optional.of(OUTPUT));
  }

  private Outcome ofGrant(Optional<Grant> grant) {
    return grant
        .filter(allowances::has)
        .map(given -> Outcome.covered(allowances.reason(given)))
        .orElse(Outcome.offering(grant));
  }

  private Outcome ofRun(Invocation run) {
    Optional<Prefix> prefix = nolo.prefixFor(run);
    if (prefix.isPresent())
      return Outcome.covered("`" + prefix.get() + "` is a safe prefix in nolo.json");
    Optional<Grant> part = asPart(run);
    Optional<Grant> exact =
        Stream.concat(Stream.of(wholeLine), part.stream()).filter(allowances::has).findFirst();
    if (exact.isPresent() && fit().ofExact(run).covers())
      return Outcome.covered("granted: this exact command");
    CommandSpelling plain = CommandSpelling.plain(run);
    Optional<CommandRule> kind = GrantableCommands.of(plain.run());
    Outcome nearest = Outcome.NEVER;
    List<CommandSpelling> both = List.of(CommandSpelling.asWritten(run), plain);
    List<CommandSpelling> grantable =
        kind.isEmpty() ? List.of() : CommandSpelling.isRequest(run) ? List.of(plain) : both;
    for (Rule rule : rules)
      for (CommandSpelling spelling : rule.isGrant ? grantable : both) {
        if (!rule.rule.spells(spelling.run())) continue;
        RuleFit fit = fit().ofRule(rule.rule, spelling, rule.bound);
        if (fit.covers()) {
          matched.put(run.command().span(), rule.rule);
          return Outcome.covered(rule.reason);
        }
        if (nearest.offer.isEmpty())
          nearest = new Outcome(false, gap(rule.rule.toString(), fit.gap()), fit.missing());
      }
    Outcome wide =
        new WideGrants(effects, allowances, mode)
            .of(plain, kind)
            .filter(need -> widens)
            .map(this::ofWide)
            .orElse(Outcome.NEVER);
    if (wide.covered) return wide;
    Outcome copied = ofTee(run);
    if (copied.offer.isPresent()) return copied;
    return new Outcome(
        false,
        nearest.note.isEmpty() ? wide.note : nearest.note,
        nearest
            .offer
            .or(() -> wide.offer)
            .or(() -> kind.flatMap(rule -> offerKind(rule, plain)))
            .or(() -> with(part.orElse(wholeLine), fit().ofExact(run))));
  }

  /** {@code tee} is a redirection by another name. */
  private Outcome ofTee(Invocation run) {
    List<Word> files = run.arguments().stream().dropWhile(word -> word.is("-a")).toList();
    return (run.words().get(0).is("tee")
            && !files.isEmpty()
            && files.stream().noneMatch(Word::mayBeOption))
        ? ofOutput(files, effects.foldersOf(run), false)
        : Outcome.NEVER;
  }

  private Optional<List<Grant>> offerKind(CommandRule kind, CommandSpelling plain) {
    if (GrantableCommands.isForced(plain.run())) return Optional.empty();
    return with(Grant.of(Grant.Kind.COMMAND, kind), fit().ofRule(kind, plain, Optional.empty()))
        .or(
            () ->
                Optional.of(fit().foldersOf(plain))
                    .filter(folders -> folders.size() == 1)
                    .flatMap(folders -> fit().otherProject(folders.get(0)))
                    .flatMap(
                        folder ->
                            with(
                                new Grant(Grant.Kind.COMMAND, kind.toString(), folder.toString()),
                                fit().ofRule(kind, plain, Optional.of(folder)))));
  }

  /** The exact grant for one command of the line, if nothing else in the line feeds or fills it. */
  private Optional<Grant> asPart(Invocation run) {
    SimpleCommand command = run.command();
    String text = command.words().stream().map(Word::source).collect(joining(" "));
    if (text.length() > MAX_PART_CHARS
        || text.contains("\n")
        || !Tree.expansions(command).stream().allMatch(Part.Tilde.class::isInstance))
      return Optional.empty();
    List<Path> folders = effects.foldersOf(run);
    boolean alone =
        effects.command().orElseThrow().sitesOf(command).anyMatch(CommandCover::hasNoInput);
    return (alone && folders.size() == 1)
        ? Optional.of(new Grant(Grant.Kind.EXACT, text, RealPaths.of(folders.get(0)).toString()))
        : Optional.empty();
  }

  private static boolean hasNoInput(Tree.Site site) {
    return site.pipeline().commands().get(0).equals(site.command())
        && site.command().redirects().stream()
            .noneMatch(redirect -> redirect.operator().startsWith("<"))
        && site.parent().map(CommandCover::hasNoInput).orElse(true);
  }

  private RuleFit fit() {
    return new RuleFit(effects, allowances);
  }

  private static Optional<List<Grant>> with(Grant grant, RuleFit fit) {
    return fit.missing().map(more -> Stream.concat(Stream.of(grant), more.stream()).toList());
  }
}
