package dev.pisup.supervisor.feature.approvals;

import dev.pisup.shell.Script;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.FileEffects;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Works out whether prefixes, allow rules and grants cover all that one command does beyond
 * reading.
 */
final class CommandCover {
  /** More rules than this cannot be read at a glance, so the exact command is offered. */
  private static final int MAX_RULES_OFFERED = 3;

  private final ToolCall call;
  private final Script script;
  private final Project project;

  CommandCover(ToolCall call, Script script, Project project) {
    this.call = call;
    this.script = script;
    this.project = project;
  }

  Assessment assess(NoloRules nolo, List<String> allowed, Grants grants) {
    List<Finding> findings = script.findings();
    if (findings.isEmpty()) return Assessment.pass("it only reads");
    List<Grant> granted = grants.all();
    if (granted.contains(Grant.exact(call)) && canBeExact(findings))
      return Assessment.pass("granted: this exact command");
    Set<String> reasons = new LinkedHashSet<>();
    List<Finding> open = new ArrayList<>();
    for (Finding finding : findings)
      finding
          .command()
          .flatMap(run -> cover(run, nolo, allowed, granted))
          .ifPresentOrElse(reasons::add, () -> open.add(finding));
    if (open.isEmpty()) return Assessment.pass(String.join("; ", reasons));
    return new Assessment(
        "",
        open.stream()
            .map(
                finding ->
                    new Verdict.Ask(
                        finding.reason(), finding.span().start(), finding.span().end(), false))
            .distinct()
            .toList(),
        offer(open));
  }

  /** Why the run needs no yes, if it needs none. */
  private Optional<String> cover(
      Invocation run, NoloRules nolo, List<String> allowed, List<Grant> granted) {
    Stream<String> kinds =
        granted.stream().filter(grant -> grant.kind() == Grant.Kind.COMMAND).map(Grant::text);
    return nolo.prefixFor(run)
        .map(prefix -> "`" + prefix + "` is a safe prefix in nolo.json")
        .or(() -> covering(run, allowed.stream()).map(rule -> "allowed by the rule `" + rule + "`"))
        .or(() -> covering(run, kinds).map(rule -> "granted: " + rule));
  }

  private List<Grant> offer(List<Finding> open) {
    List<Optional<CommandRule>> kinds =
        open.stream()
            .map(
                finding ->
                    finding
                        .command()
                        .flatMap(run -> Kinds.of(run).filter(rule -> covers(rule, run))))
            .distinct()
            .toList();
    if (kinds.size() <= MAX_RULES_OFFERED && kinds.stream().allMatch(Optional::isPresent)) {
      return kinds.stream()
          .flatMap(Optional::stream)
          .map(rule -> Grant.of(Grant.Kind.COMMAND, rule))
          .toList();
    }
    return canBeExact(script.findings()) ? List.of(Grant.exact(call)) : List.of();
  }

  /**
   * Even word for word, no grant covers an assignment, a redirection, a forced command or a write
   * elsewhere.
   */
  private boolean canBeExact(List<Finding> findings) {
    return findings.stream()
            .allMatch(
                finding ->
                    finding
                        .command()
                        .filter(run -> run.assignments().isEmpty() && !isForced(run))
                        .isPresent())
        && writesStayInside();
  }

  private static boolean isForced(Invocation run) {
    boolean hasKind = Kinds.of(run).isPresent() || run.program().equals("git");
    return hasKind
        && run.arguments().stream().anyMatch(word -> Kinds.isRisky(run.program(), word.display()));
  }

  private Optional<CommandRule> covering(Invocation run, Stream<String> rules) {
    return rules.map(CommandRule::of).filter(rule -> covers(rule, run)).findFirst();
  }

  private boolean covers(CommandRule rule, Invocation run) {
    if (!rule.spells(run) || !run.assignments().isEmpty()) return false;
    if (!run.redirects().stream()
        .allMatch(redirect -> redirect.duplicates() || FileEffects.isStream(redirect.target())))
      return false;
    List<Path> folders = new WorkingFolders(script, call.cwd(), project.places().home()).of(run);
    return !folders.isEmpty()
        && changesOnlyTheProject(run)
        && folders.stream()
            .allMatch(
                folder ->
                    project.owns(folder)
                        && rule.filledIn(run).stream()
                            .allMatch(word -> isHarmless(run, word, folder)));
  }

  /** Any argument may name a file that the program writes, so none may lead out of the project. */
  private boolean isHarmless(Invocation run, Word word, Path folder) {
    Optional<String> text = word.text(project.places().home().toString());
    if (text.isEmpty() || Kinds.isRisky(run.program(), text.get())) return false;
    if (word.isPattern())
      return !word.mayBeOption()
          && !text.get().matches("(?s).*[*?\\[].*/.*|(.*/)?\\.[^/]*")
          && writesStayInside()
          && owns(folder, text.get());
    String value = text.get().replaceFirst("^-[^=/]*=|^-[A-Za-z]+(?=[/.~])", "");
    return FileEffects.isStream(word)
        || Stream.concat(Stream.of(value), Arrays.stream(value.split("[=,]|:(?!//)")))
            .allMatch(piece -> !piece.startsWith("~") && owns(folder, piece));
  }

  private boolean owns(Path folder, String name) {
    return name.indexOf('\0') < 0 && project.owns(folder.resolve(name));
  }

  private boolean writesStayInside() {
    return script.fileEffects().stream().allMatch(this::staysInside);
  }

  private boolean changesOnlyTheProject(Invocation run) {
    return script.fileEffects().stream()
        .filter(
            effect ->
                run.span().contains(effect.target().span())
                    && effect
                        .path(call.cwd(), project.places().home())
                        .filter(project::owns)
                        .isPresent())
        .allMatch(this::staysInside);
  }

  /** A copy into a folder may land on a link in it that leads elsewhere. */
  private boolean staysInside(FileEffect effect) {
    Path home = project.places().home();
    return effect.path(call.cwd(), home).filter(project::owns).isPresent()
        && effect.pathsInside(call.cwd(), home).stream().allMatch(project::owns);
  }
}
