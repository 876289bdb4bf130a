package dev.pisup.supervisor.feature.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The user's deny and ask rules, which hold in every mode. */
final class Restrictions {
  /** A rule that applies, or may, to the chars {@code from} up to {@code to} of a command. */
  private record Hit(String rule, boolean sure, int from, int to) {}

  private final Project project;

  Restrictions(Project project) {
    this.project = project;
  }

  Optional<Verdict> judge(ToolCall call, RuleSettings rules) {
    List<Hit> denied = hits(call, rules.deny());
    Optional<Hit> sure = denied.stream().filter(Hit::sure).findFirst();
    if (sure.isPresent())
      return Optional.of(
          new Verdict.Block("Not run: the user's rules deny `" + sure.get().rule() + "`."));
    return Stream.concat(
            denied.stream().map(hit -> ask(hit, "deny")),
            hits(call, rules.ask()).stream().map(hit -> ask(hit, "ask")))
        .findFirst();
  }

  private static Verdict ask(Hit hit, String list) {
    return new Verdict.Ask(
        "it "
            + (hit.sure() ? "matches" : "may match")
            + " the "
            + list
            + " rule `"
            + hit.rule()
            + "`",
        hit.from(),
        hit.to(),
        true);
  }

  private List<Hit> hits(ToolCall call, RuleSettings.Restricted rules) {
    List<Hit> hits = new ArrayList<>();
    if (rules.equals(RuleSettings.Restricted.NONE)) return hits;
    rules.tools().stream()
        .filter(rule -> Wildcards.matches(rule, call.tool()))
        .forEach(rule -> hits.add(new Hit(rule, true, 0, 0)));
    List<String> unchangeable =
        Stream.concat(rules.paths().stream(), rules.reads().stream()).toList();
    if (call.isBash()) {
      Script script = Script.parse(call.command());
      addCommands(script, rules.commands(), hits);
      for (FileEffect effect : script.fileEffects())
        addChange(effect, call.cwd(), unchangeable, hits);
      if (!rules.reads().isEmpty()) addMentions(script, call.cwd(), rules.reads(), hits);
    } else {
      Optional<Path> named =
          call.path()
              .or(
                  () ->
                      Optional.ofNullable(call.input().path("path").textValue())
                          .map(project.places()::resolve));
      named.ifPresent(
          file ->
              naming(file, call.target().isPresent() ? unchangeable : rules.reads())
                  .forEach(rule -> hits.add(new Hit(rule, true, 0, 0))));
    }
    return hits;
  }

  private static void addCommands(Script script, List<String> rules, List<Hit> hits) {
    for (String rule : rules) {
      for (Invocation run : script.invocations()) {
        CommandRule.Match match = CommandRule.of(rule).resembles(run);
        if (match != CommandRule.Match.NO)
          hits.add(
              new Hit(rule, match == CommandRule.Match.YES, run.span().start(), run.span().end()));
      }
      if (script.problem().isPresent()) hits.add(new Hit(rule, false, 0, 0));
    }
  }

  private void addChange(FileEffect effect, Path cwd, List<String> rules, List<Hit> hits) {
    Path home = project.places().home();
    Word target = effect.target();
    Optional<Path> file = effect.path(cwd, home);
    Stream.concat(file.stream(), effect.pathsInside(cwd, home).stream())
        .flatMap(path -> naming(path, rules))
        .forEach(rule -> hits.add(new Hit(rule, true, target.span().start(), target.span().end())));
    for (String rule : rules) {
      boolean holdsIt =
          effect.kind() == FileEffect.Kind.REMOVE
              && file.filter(folder -> project.pattern(rule).startsWith(RealPaths.of(folder)))
                  .isPresent();
      if (file.isEmpty() || target.isPattern() || holdsIt)
        hits.add(new Hit(rule, false, target.span().start(), target.span().end()));
    }
  }

  private void addMentions(Script script, Path cwd, List<String> rules, List<Hit> hits) {
    Mentions mentions = Mentions.in(script, cwd, project.places().home());
    for (Mentions.Mention mention : mentions.found())
      naming(mention.file(), rules)
          .forEach(
              rule ->
                  hits.add(
                      new Hit(
                          rule, mention.exists(), mention.span().start(), mention.span().end())));
    if (!mentions.areAll()) rules.forEach(rule -> hits.add(new Hit(rule, false, 0, 0)));
  }

  /** The rules that name a file, by the link or by what it leads to. */
  private Stream<String> naming(Path file, List<String> rules) {
    Path link = RealPaths.of(file.resolveSibling(".")).resolve(String.valueOf(file.getFileName()));
    return rules.stream()
        .filter(
            rule ->
                !rule.isBlank()
                    && Stream.of(link, RealPaths.of(file))
                        .anyMatch(path -> Wildcards.matchesPath(project.pattern(rule), path)));
  }
}
