package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The grants that cover more than one kind of command. The first dialog offers the narrow one; a
 * wide one is due only when the user has granted its like before, and is asked again.
 */
final class WideGrants {
  record Need(Grant grant, boolean isDue, RuleFit fit) {}

  private static final String NODE_SCRIPT =
      "(?:npm|pnpm|yarn|bun)(?: run)? (?:test|lint|build|check|type-?check|format|fmt)"
          + "(?::(?:all|check|ci|cov|coverage|e2e|fix|integration|types|unit|watch))?";
  private static final String NODE_TOOL =
      "(?:tsc|tsgo|eslint|prettier|oxlint|biome (?:check|lint|format)|jest|vitest|mocha|playwright test)";
  private static final String PYTHON_TOOL =
      "(?:pytest|unittest|mypy|pyright|ruff (?:check|format)|black|flake8|pylint|isort)";

  /** Of a whole kind. Not make or Maven, which take further goals such as {@code deploy}. */
  private static final Pattern CHECK =
      Pattern.compile(
          Stream.of(
                  NODE_SCRIPT,
                  "(?:(?:npx|bunx|pnpm(?: exec)?|yarn) )?" + NODE_TOOL,
                  "(?:(?:(?:uv|poetry) run|python3? -m) )?" + PYTHON_TOOL,
                  "(?:bundle exec )?(?:rspec|rubocop)",
                  "go (?:test|build|vet|fmt)|gofmt|goimports|golangci-lint run|staticcheck",
                  "cargo (?:test|build|check|clippy|fmt)|rustfmt|shellcheck")
              .collect(joining("|", "(?:mise exec -- )?(?:", ") \\*")));

  private static final Pattern FETCHES = Pattern.compile("\\b(?:npx|bunx) (\\w+)");

  private static final Pattern CHECKOUT = Pattern.compile("git checkout(?: -q)? (\\w[\\w./-]*)");

  private final Effects effects;
  private final Allowances allowances;
  private final Mode mode;

  WideGrants(Effects effects, Allowances allowances, Mode mode) {
    this.effects = effects;
    this.allowances = allowances;
    this.mode = mode;
  }

  /** What it would take to cover the run, if it belongs to any. */
  Optional<Need> of(CommandSpelling plain, Optional<CommandRule> kind) {
    return kind.isPresent() ? check(plain, kind.get()) : checkout(plain);
  }

  /**
   * Only where the model may edit the tests can one of these already do all that the others can.
   */
  private Optional<Need> check(CommandSpelling plain, CommandRule kind) {
    if (mode != Mode.WRITES || !CHECK.matcher(kind.toString()).matches() || wouldFetch(plain, kind))
      return Optional.empty();
    return Optional.of(
        new Need(
            Grant.of(Grant.Kind.CHECKS, ""),
            given(Grant.Kind.COMMAND).anyMatch(CHECK.asMatchPredicate()),
            fit().ofRule(kind, plain, Optional.empty())));
  }

  /**
   * Without a terminal, npx runs whichever package has the name of a tool that is not installed.
   */
  private boolean wouldFetch(CommandSpelling plain, CommandRule kind) {
    Matcher runner = FETCHES.matcher(kind.toString());
    if (!runner.find()) return false;
    List<String> installed = List.of("node_modules/.bin/" + runner.group(1));
    return fit().foldersOf(plain).stream()
        .anyMatch(folder -> Project.nearestWith(RealPaths.of(folder), installed).isEmpty());
  }

  /** Given a file's name, the same command would discard its changes. */
  private Optional<Need> checkout(CommandSpelling plain) {
    Matcher line =
        CHECKOUT.matcher(
            plain.run().words().stream()
                .map(word -> word.literal().filter(text -> !text.contains(" ")).orElse("?"))
                .collect(joining(" ")));
    if (!line.matches()
        || !fit().foldersOf(plain).stream().allMatch(folder -> isOnlyBranch(line.group(1), folder)))
      return Optional.empty();
    return Optional.of(
        new Need(
            Grant.of(Grant.Kind.SWITCH, ""),
            given(Grant.Kind.EXACT).anyMatch(text -> text.contains("git checkout ")),
            fit().ofFolders(plain, Optional.empty())));
  }

  private boolean isOnlyBranch(String name, Path folder) {
    return !Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)
        && Project.nearestWith(RealPaths.of(folder), List.of(".git"))
            .map(allowances.project()::gitFolderOf)
            .filter(git -> git.hasBranch(name))
            .isPresent();
  }

  private Stream<String> given(Grant.Kind kind) {
    return allowances.granted().stream().filter(grant -> grant.kind() == kind).map(Grant::text);
  }

  private RuleFit fit() {
    return new RuleFit(effects, allowances);
  }
}
