package dev.pisup.policy.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * What the allow rules and the grants say, at the moment at which one call is judged.
 *
 * @param here moves a grant's paths into the session's worktree
 */
record Allowances(
    Project project,
    RuleSettings.Allowed rules,
    List<Grant> granted,
    List<PathRule> paths,
    UnaryOperator<Grant> here) {
  Allowances(Project project, RuleSettings.Allowed rules, List<Grant> granted) {
    this(
        project,
        rules,
        granted,
        rules.paths().stream().map(text -> PathRule.of(text, project)).toList(),
        Grants.in(project, project.root()));
  }

  boolean has(Grant grant) {
    return granted.contains(here.apply(grant));
  }

  ScratchFolders scratch() {
    return new ScratchFolders(project);
  }

  Optional<Grant> scratchOffer(Path path) {
    return scratch().offerFor(path, granted);
  }

  boolean remoteReads() {
    return rules.remoteReads() || granted.contains(RemoteReads.GRANT);
  }

  /** Why the file may be written in any mode, if it may. */
  Optional<String> opens(Path file) {
    Path real = RealPaths.of(file);
    boolean owned = project.owns(file);
    return paths.stream()
        // A rule for the project's files reaches neither through a link out of it nor into .git.
        .filter(rule -> (owned || !rule.staysInside()) && rule.covers(real))
        .findFirst()
        .map(rule -> "allowed by the rule `" + rule.text() + "`")
        .or(() -> scratch().covering(real, granted).map(this::reason));
  }

  /** Whether a command that is allowed may write the file. */
  boolean isWritable(Path file) {
    return project.owns(file) || opens(file).isPresent();
  }

  String reason(Grant grant) {
    return "granted: " + grant.describe(project.places());
  }
}
