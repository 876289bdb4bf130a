package dev.pisup.policy.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.FileChange;
import dev.pisup.supervisor.workspace.Project;
import dev.pisup.supervisor.workspace.ShellCode;
import dev.pisup.supervisor.workspace.ToolShapes;
import dev.pisup.supervisor.workspace.Walk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The user's deny and ask rules, which hold in every mode and under every agent. */
public final class Restrictions implements Feature {

  /** A rule that applies, or may, to a part of a call. */
  private record Hit(String rule, boolean sure, Span span) {}

  private final Configs configs;
  private final Project project;
  private final NoloRules nolo;

  public Restrictions(Configs configs) {
    this.configs = configs;
    project = configs.project();
    nolo = new NoloRules(configs);
  }

  @Override
  public Verdict judge(ToolCall call) {
    Optional<Verdict> protectedPath = nolo.block(call);
    if (protectedPath.isPresent()) return protectedPath.get();
    Effects effects = configs.workspace().effects(call);

    RuleSettings rules = configs.get(RuleSettings.SECTION);
    List<Hit> denied = hits(effects, rules.deny());
    Optional<Hit> sure = denied.stream().filter(Hit::sure).findFirst();
    if (sure.isPresent())
      return new Verdict.Block("Not run: the user's rules deny `" + sure.get().rule() + "`.");
    // No rule or guard can see all of a command that is too large.
    Optional<String> limit = effects.limitPassed();
    if (limit.isPresent()) return Verdict.Ask.insisting(limit.get());
    return Stream.concat(
            denied.stream().map(hit -> ask(hit, "deny")),
            hits(effects, rules.ask()).stream().map(hit -> ask(hit, "ask")))
        .findFirst()
        .orElse(Verdict.NO_OPINION);
  }

  private static Verdict ask(Hit hit, String list) {
    return Verdict.Ask.insisting(
        "it "
            + (hit.sure() ? "matches" : "may match")
            + " the "
            + list
            + " rule `"
            + hit.rule()
            + "`",
        hit.span());
  }

  private List<Hit> hits(Effects effects, RuleSettings.Restricted rules) {
    List<Hit> hits = new ArrayList<>();
    for (String rule : rules.tools())
      if (ToolShapes.names(effects.call()).stream()
          .anyMatch(name -> RuleText.namesTool(rule, name)))
        hits.add(new Hit(rule, true, ShellCode.NOWHERE));
    for (String rule : rules.commands())
      for (ShellCode code : effects.code()) addRuns(code, rule, hits);
    List<PathRule> unreadable = pathRules(rules.reads());
    List<PathRule> unchangeable =
        Stream.concat(unreadable.stream(), pathRules(rules.paths()).stream()).toList();
    if (!unchangeable.isEmpty())
      effects.changes().forEach(change -> addChange(change, unchangeable, hits));
    if (!unreadable.isEmpty()) addReads(effects, unreadable, hits);
    if (effects.isCut())
      unchangeable.forEach(rule -> hits.add(new Hit(rule.text(), false, ShellCode.NOWHERE)));
    return hits;
  }

  private List<PathRule> pathRules(List<String> texts) {
    return texts.stream().map(text -> PathRule.of(text, project)).toList();
  }

  private void addRuns(ShellCode code, String text, List<Hit> hits) {
    for (CommandRule rule : CommandRule.of(text, project.places().home())) {
      for (Invocation run : code.runs()) {
        CommandRule.Match match = rule.resembles(run);
        boolean sure = match == CommandRule.Match.YES;
        if (sure
            || (match == CommandRule.Match.MAYBE && !code.isNested())
            || Launchers.candidates(run)
                .anyMatch(inner -> rule.resembles(inner) == CommandRule.Match.YES))
          hits.add(new Hit(text, sure && !code.isNested(), code.inCommand(run.span())));
      }
      if (!code.isNested() && code.script().problem().isPresent())
        hits.add(new Hit(text, false, ShellCode.NOWHERE));
    }
  }

  private void addChange(FileChange change, List<PathRule> rules, List<Hit> hits) {
    boolean plain = !change.is(FileChange.Trait.GUESSED);
    // git restores only those files of a folder that have changed.
    boolean takesAll =
        plain && !(change.program().equals("git") && change.kind() == FileEffect.Kind.COPY_TO);
    Walk.Found contents = change.contents(Walk::allFiles);
    for (PathRule rule : rules) {
      List<Path> held = contents.paths().stream().filter(rule::covers).toList();
      if (change.possibleFiles().stream().anyMatch(rule::names))
        hits.add(new Hit(rule.text(), plain, change.span()));
      else if (!held.isEmpty())
        hits.add(new Hit(rule.text(), takesAll && hasOwn(held), change.span()));
      else if (change.is(FileChange.Trait.OPEN_ENDED)
          || !contents.complete()
          || (change.kind() == FileEffect.Kind.REMOVE
              && change.targets().stream().anyMatch(rule::isBelow)))
        hits.add(new Hit(rule.text(), false, change.span()));
    }
  }

  private void addReads(Effects effects, List<PathRule> rules, List<Hit> hits) {
    for (Effects.Mention mention : effects.mentions())
      for (PathRule rule : rules)
        if (rule.names(mention.file()))
          hits.add(new Hit(rule.text(), mention.sure(), mention.span()));
    for (FileChange change : effects.plainChanges()) {
      if (change.kind() != FileEffect.Kind.COPY_TO) continue;
      for (Path source : change.sources()) {
        List<Path> copied = Walk.allFiles(RealPaths.of(source)).paths();
        for (PathRule rule : rules) {
          List<Path> held = copied.stream().filter(rule::covers).toList();
          if (!held.isEmpty()) hits.add(new Hit(rule.text(), hasOwn(held), change.span()));
        }
      }
    }
  }

  /** A rule such as {@code *.lock} is seldom meant for the files of installed packages. */
  private boolean hasOwn(List<Path> files) {
    return files.stream().anyMatch(file -> !Walk.isInManaged(project.root(), file));
  }
}
