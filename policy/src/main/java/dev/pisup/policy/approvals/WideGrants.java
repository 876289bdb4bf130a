package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Effects;
import java.nio.file.Files;
import java.nio.file.LinkOption;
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

  /** Of a whole kind. Not make or Maven, which take further goals such as {@code deploy}. */
  private static final Pattern CHECK =
      Pattern.compile(
          "(?:(?:npm|pnpm|yarn|bun)(?: run)? (?!.*(?:deploy|publish|release|push))(?:test|lint|build|check|type-?check|format|fmt)(?::[\\w:-]+)?"
              + "|(?:(?:npx|bunx|pnpm(?: exec)?|yarn|(?:uv|poetry) run|python3? -m|mise exec --|bundle exec) )?"
              + "(?:pytest|unittest|mypy|pyright|ruff (?:check|format)|black|flake8|pylint|isort|tsc|tsgo|eslint|prettier|oxlint|biome (?:check|lint|format)"
              + "|jest|vitest|mocha|playwright test|go (?:test|build|vet|fmt)|gofmt|goimports|golangci-lint run|staticcheck"
              + "|cargo (?:test|build|check|clippy|fmt)|rustfmt|shellcheck|rspec|rubocop)) \\*");

  private static final Pattern CHECKOUT =
      Pattern.compile("git checkout(?: -q)? (\\w(?:[\\w/-]|\\.\\d)*+)");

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

  /** Where the model may edit the tests, one of these can already do all that the others can. */
  private Optional<Need> check(CommandSpelling plain, CommandRule kind) {
    if (!CHECK.matcher(kind.toString()).matches()) return Optional.empty();
    return Optional.of(
        new Need(
            Grant.of(Grant.Kind.CHECKS, ""),
            mode == Mode.WRITES && given(Grant.Kind.COMMAND).anyMatch(CHECK.asMatchPredicate()),
            fit().ofRule(kind, plain, Optional.empty())));
  }

  /** Given a file's name, the same command would discard its changes. */
  private Optional<Need> checkout(CommandSpelling plain) {
    return spelled(plain, CHECKOUT)
        .filter(
            match ->
                fit().foldersOf(plain).stream()
                    .noneMatch(
                        folder ->
                            Files.exists(
                                folder.resolve(match.group(1)), LinkOption.NOFOLLOW_LINKS)))
        .map(
            match ->
                new Need(
                    Grant.of(Grant.Kind.SWITCH, ""),
                    gaveExact("git checkout "),
                    fit().ofFolders(plain, Optional.empty())));
  }

  private static Optional<Matcher> spelled(CommandSpelling plain, Pattern pattern) {
    return Optional.of(
            pattern.matcher(
                plain.run().words().stream()
                    .map(word -> word.literal().filter(text -> !text.contains(" ")).orElse("?"))
                    .collect(joining(" "))))
        .filter(Matcher::matches);
  }

  /** A guess will do, as it only decides what is offered. */
  private boolean gaveExact(String start) {
    return given(Grant.Kind.EXACT).anyMatch(Pattern.compile("\\b" + start).asPredicate());
  }

  private Stream<String> given(Grant.Kind kind) {
    return allowances.granted().stream().filter(grant -> grant.kind() == kind).map(Grant::text);
  }

  private RuleFit fit() {
    return new RuleFit(effects, allowances);
  }
}
