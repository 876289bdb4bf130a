package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.nested.PythonSnippet;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Walk;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The grants that cover more than one kind of command. The first dialog offers the narrow one; a
 * wide one is due only when the user has granted its like before, and is asked again.
 */
final class WideGrants {
  /**
   * @param written the files that must pass as a redirection's would
   */
  record Need(List<Grant> grants, boolean isDue, RuleFit fit, List<Word> written) {
    Need(Grant grant, boolean isDue, RuleFit fit) {
      this(List.of(grant), isDue, fit, List.of());
    }
  }

  /** Of a whole kind. Not make or Maven, which take further goals such as {@code deploy}. */
  private static final Pattern CHECK =
      Pattern.compile(
          "(?:(?:npm|pnpm|yarn|bun)(?: run)? (?!.*(?:deploy|publish|release|push))(?:test|lint|build|check|type-?check|format|fmt)(?::[\\w:-]+)?"
              + "|(?:(?:npx|bunx|pnpm(?: exec)?|yarn|(?:uv|poetry) run|python3? -m|mise exec --|bundle exec) )?"
              + "(?:pytest|unittest|mypy|pyright|ruff (?:check|format)|black|flake8|pylint|isort|tsc|tsgo|eslint|prettier|oxlint|biome (?:check|lint|format)"
              + "|jest|vitest|mocha|playwright test|go (?:test|build|vet|fmt)|gofmt|goimports|golangci-lint run|staticcheck"
              + "|cargo (?:test|build|check|clippy|fmt)|rustfmt|shellcheck|rspec|rubocop)) \\*");

  /** Their subcommands differ too much in what they can do. */
  private static final Pattern NEVER_WHOLE =
      Pattern.compile(
          "git|gh|glab|hub|jj|gt|hg|svn|bun|cargo|pip[\\d.]*|gem|composer|dotnet|brew|apt(?:-get)?|dnf|yum|make|just|task|rake|mvnw?|gradlew?"
              + "|helm|terraform|tofu|pulumi|aws|az|gcloud|gsutil|fly(?:ctl)?|heroku|vercel|netlify|wrangler|firebase|supabase|stripe|prisma");

  private static final Pattern FAR_REACHING =
      Pattern.compile(
          "(?:\\w+[:-])?(?:push|publish|deploy|release|apply|sync|merge|submit|upload|login|(?:un)?install|reset|clean|wipe|kill|run|delete|destroy|rm|remove|drop|purge|prune|exec|eval)(?:[:-]\\w+)?");

  /** A kind that runs one script, by the words up to the script's name, and its ending. */
  private static final Pattern SCRIPT =
      Pattern.compile("(\\S.* (/\\S*/))[^/\\s]+(\\.(?:py|[cm]?[jt]s|go) \\*)");

  private static final Pattern KILL =
      Pattern.compile("kill(?: -(?:9|15|TERM|KILL|INT))?(?: (?:[1-9]\\d{1,6}|%\\d))+");
  private static final Pattern CHECKOUT =
      Pattern.compile("git checkout(?: -q)? (\\w(?:[\\w/-]|\\.\\d)*+)");
  private static final Pattern MODULE_FILE =
      Pattern.compile("(?i)(?:^|/)(\\w+)(?:/__init__)?(?:\\.[\\w-]+)?\\.(?:pyc?|so)$");

  private final Effects effects;
  private final Allowances allowances;
  private final NoloRules nolo;
  private final Mode mode;

  WideGrants(Effects effects, Allowances allowances, NoloRules nolo, Mode mode) {
    this.effects = effects;
    this.allowances = allowances;
    this.nolo = nolo;
    this.mode = mode;
  }

  /** What it would take to cover the run, if it belongs to any. */
  Optional<Need> of(CommandSpelling plain, Optional<CommandRule> kind) {
    return kind.isPresent()
        ? check(plain, kind.get())
            .or(() -> scratchScript(plain, kind.get()))
            .or(() -> subcommand(plain, kind.get()))
        : python(plain).or(() -> removal(plain)).or(() -> kill(plain)).or(() -> checkout(plain));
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

  /** The model could as well write the next script under the name of the one that was granted. */
  private Optional<Need> scratchScript(CommandSpelling plain, CommandRule kind) {
    Matcher script = SCRIPT.matcher(kind.toString());
    if (!script.matches()
        || allowances.scratch().offerFor(Path.of(script.group(2), "script")).isEmpty())
      return Optional.empty();
    CommandRule any =
        new CommandRule(List.of((script.group(1) + "*" + script.group(3)).split(" ", -1)));
    return Optional.of(
        new Need(
            Grant.of(Grant.Kind.COMMAND, any),
            given(Grant.Kind.COMMAND)
                .anyMatch(
                    text -> text.startsWith(script.group(1)) && text.endsWith(script.group(3))),
            fit().ofRule(any, plain, Optional.empty())));
  }

  /** Due at the third, since pisup does not know the program. */
  private Optional<Need> subcommand(CommandSpelling plain, CommandRule kind) {
    Invocation run = plain.run();
    String program = kind.words().get(0);
    if (!GrantableCommands.endsInSubcommand(kind)
        || NEVER_WHOLE.matcher(run.program()).matches()
        || Launchers.mayLaunch(run.program())
        || run.arguments().stream().map(Word::display).anyMatch(FAR_REACHING.asMatchPredicate()))
      return Optional.empty();
    return Optional.of(
        new Need(
            Grant.of(Grant.Kind.PROGRAM, program),
            given(Grant.Kind.COMMAND)
                    .filter(text -> text.startsWith(program + " "))
                    .distinct()
                    .count()
                > 1,
            fit().ofRule(new CommandRule(List.of(program, "*")), plain, Optional.empty())));
  }

  /** Which files it reads is not known, so it reads none past a rule about that. */
  private Optional<Need> python(CommandSpelling plain) {
    Invocation run = plain.run();
    return PythonSnippet.of(run)
        .filter(
            snippet ->
                !(snippet.opensFiles() && allowances.restrictsReads()) && !mayLoadOtherCode(run))
        .filter(
            snippet ->
                snippet.written().isEmpty()
                    || effects.foldersOf(run).size() == 1
                    || snippet.written().stream().allMatch(file -> file.startsWith("/")))
        .map(
            snippet ->
                new Need(
                    List.of(Grant.of(Grant.Kind.PYTHON, "")),
                    gaveExact("python[\\d.]* +(?:-c|- |<<)"),
                    fit().ofFolders(plain),
                    snippet.written().stream().map(file -> Word.of(run.span(), file)).toList()));
  }

  /** Python looks for a module in its working folder first. */
  private boolean mayLoadOtherCode(Invocation run) {
    Stream<Path> coming =
        effects.changes().stream().flatMap(change -> change.possibleFiles().stream());
    Stream<Path> there =
        effects.foldersOf(run).stream()
            .flatMap(folder -> Walk.children(folder).stream())
            .flatMap(
                entry ->
                    PythonSnippet.mayImport(Walk.nameOf(entry))
                        ? Walk.children(entry).stream()
                            .filter(file -> Walk.nameOf(file).startsWith("__init__."))
                        : Stream.of(entry));
    return Stream.concat(coming, there)
        .flatMap(file -> MODULE_FILE.matcher(file.toString()).results())
        .anyMatch(module -> PythonSnippet.mayImport(module.group(1).toLowerCase(Locale.ROOT)));
  }

  private Optional<Need> removal(CommandSpelling plain) {
    return new Removals(effects, allowances, nolo)
        .grantsFor(plain)
        .map(
            grants ->
                new Need(
                    grants, gaveExact("(?:rm|rmdir|mv) "), fit().ofExact(plain.run()), List.of()));
  }

  private Optional<Need> kill(CommandSpelling plain) {
    return spelled(plain, KILL)
        .map(match -> new Need(Grant.of(Grant.Kind.PROGRAM, "kill"), gaveExact("kill "), fit()));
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
                    fit().ofFolders(plain)));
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
