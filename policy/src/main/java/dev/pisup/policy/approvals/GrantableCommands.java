package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.readonly.Classifier;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Which commands make a kind that a grant can stand for, and which words no wildcard stands for.
 */
final class GrantableCommands {
  /** Their arguments are code, or what they do cannot be taken back. */
  private static final Pattern EXACT_ONLY =
      anyOf(
          """
      (fi|c|tc)sh pwsh powershell nu source \\. alias
      (python|pypy|ruby|perl|php|lua|luajit|tclsh|node|guile)[\\d.]* nodejs deno tsx ts-node java jshell groovy kotlin
      scala Rscript R julia elixir erl osascript [gmn]?awk g?sed find fd expect tmux
      gdb vi vim nvim emacs ed ex
      rm rmdir unlink shred truncate mv ln dd tee install patch tar unzip rsync chown chgrp mount umount mkfs.*
      kill pkill killall shutdown reboot systemctl launchctl crontab at scp sftp nc socat curl wget
      psql mysql mariadb sqlite3 duckdb mongosh redis-cli pi pisup claude codex
      git_(reset|clean|restore|checkout|rm|rebase|config|filter-.*|gc|prune|reflog|update-ref|submodule|bisect|difftool|mergetool|stash_(drop|clear))
      .*_(exec|x|dlx|eval|shell|sh) (npm|pnpm|yarn|bun)_(publish|unpublish|config)
      gh_(api|auth|alias|extension) .*_(delete|destroy|rm|rmi|remove|prune|purge|drop)
      """);

  /** They take no subcommand. */
  private static final Pattern BARE =
      anyOf(
          """
      touch mkdir cp pytest tox mypy pyright black flake8 pylint isort jest vitest mocha tsc eslint prettier oxlint
      json\\.tool py_compile unittest tsgo stylelint markdownlint(-cli2)? staticcheck git_reset_(--soft|HEAD)
      chmod_(\\+x|[67][0-5][0-5]) git_checkout_-b git_restore_--staged git_rm_--cached gofmt goimports rustfmt shfmt shellcheck clang-format javac gcc g\\+\\+ clang ctest rspec rubocop phpunit
      """);

  /** Their subcommand takes another. */
  private static final Pattern GROUPS =
      anyOf(
          """
      (npm|pnpm|yarn|bun)_run(-script)? git_(stash|remote|worktree|lfs|notes) (gh|glab|aws|az|gcloud)_[^_]* go_(mod|tool|work)
      uv_(pip|tool|python) (docker|podman)_(compose|image|container|volume|network|system)
      """);

  /** What follows them is a command with a kind of its own. */
  private static final Pattern RUNNERS =
      anyOf(
"""
npx pnpx bunx uvx (uv|poetry|pipenv|pdm|hatch|rye|pixi)_run (npm|pnpm|yarn|bundle)_exec (pnpm|yarn)_dlx bun_x mise_(exec|x)_-- python[\\d.]*_-m
""");

  /** With a script's file after them, the further arguments are that script's. */
  private static final Pattern INTERPRETERS =
      anyOf("(python|ruby|perl|php|node)[\\d.]* (ba|z)?sh tsx ts-node bun (bun|go)_run");

  private static final Pattern SCRIPT =
      Pattern.compile("[^-].*\\.(py|[cm]?[jt]sx?|sh|rb|pl|php|go)|\\.(/.*)?");

  /** Flags that may stand before a subcommand; any other may take a value that looks like one. */
  private static final Pattern QUIET_FLAG =
      anyOf("-q -B -s -j\\d+ -ntp --quiet --silent --offline --no-pager --no-daemon");

  private static final Pattern CONFIG_FILE =
      Pattern.compile("(?:\\w[\\w-]*/)*\\.?\\w[\\w.-]*\\.\\w+");

  private static final Pattern NOT_IN_A_RULE = Pattern.compile("[\\s*'\"]");

  private static final Pattern SUBCOMMAND = Pattern.compile(":?[a-z][\\w:-]*");

  /** They force, delete, skip a check, reach past the project or name a program to run. */
  private static final List<String> RISKY_FLAGS =
      List.of(
          """
      force force-with-lease force-if-includes force-reinstall hard delete prune mirror amend no-verify discard-changes
      overwrite worktree remove-destination global location user system exec execute eval toolexec vettool config upload-pack receive-pack
      script-shell node-options shell unsafe-paths break-system-packages admin auto-approve yes
      """
              .strip()
              .split("\\s+"));

  /** Not even the exact command is granted with one of these. */
  private static final Pattern FORCES =
      Pattern.compile("-[a-zA-Z]*f[a-zA-Z]*|--(forc.*|hard|admin|auto-approve)");

  /** One dash starts a whole name here, not a cluster of letters. */
  private static final Pattern WHOLE_FLAGS =
      anyOf("go gofmt mvnw? gradlew? javac gcc g\\+\\+ clang terraform");

  private GrantableCommands() {}

  /** Such as {@code git add *}; empty when only the exact command can be offered. */
  static Optional<CommandRule> of(Invocation run) {
    return ReviewComments.kind(run).or(() -> PlainDownloads.kind(run)).or(() -> byFirstWords(run));
  }

  private static Optional<CommandRule> byFirstWords(Invocation run) {
    List<String> words =
        run.words().stream()
            .map(
                word ->
                    word.text("~")
                        .filter(text -> word.isSingle() && !NOT_IN_A_RULE.matcher(text).find())
                        .orElse(""))
            .takeWhile(text -> !text.isEmpty())
            .toList();
    OptionalInt length =
        Classifier.onlyEditsInPlace(run)
            ? OptionalInt.of(
                (int) words.stream().takeWhile(word -> !word.startsWith("-i")).count() + 1)
            : length(words);
    return length.stream()
        .filter(count -> count <= words.size())
        .map(count -> throughFlags(run, words, count))
        .mapToObj(
            count ->
                new CommandRule(
                    Stream.concat(words.stream().limit(count), Stream.of("*")).toList()))
        .findFirst();
  }

  /**
   * No wildcard stands for these flags, so the kind names them, as in {@code git commit --amend}.
   */
  private static int throughFlags(Invocation run, List<String> words, int count) {
    int end = count;
    if (CommandSpelling.isCommit(run)) {
      while (end < words.size() && CommandSpelling.COMMIT_KINDS.contains(words.get(end))) end++;
      return end;
    }
    if (end < words.size() && SUBCOMMAND.matcher(words.get(end)).matches()) end++;
    boolean namesConfig =
        end + 1 < words.size()
            && words.get(end).equals("--config")
            && CONFIG_FILE.matcher(words.get(end + 1)).matches();
    return namesConfig ? end + 2 : count;
  }

  /** How many of the words name the kind. */
  private static OptionalInt length(List<String> words) {
    if (words.isEmpty() || words.get(0).startsWith("-")) return OptionalInt.empty();
    String program = words.get(0).replaceFirst(".*/", "");
    for (int count = 1; count <= Math.min(3, words.size()); count++) {
      String name =
          Stream.concat(Stream.of(program), words.subList(1, count).stream()).collect(joining("_"));
      List<String> rest = words.subList(count, words.size());
      String next = rest.isEmpty() ? "" : rest.get(0);
      if (BARE.matcher(name).matches()) return OptionalInt.of(count);
      if (INTERPRETERS.matcher(name).matches() && SCRIPT.matcher(next).matches())
        return OptionalInt.of(count + 1);
      if (RUNNERS.matcher(name).matches()
          || (name.matches("pnpm|yarn") && INTERPRETERS.matcher(next).matches())) {
        int own =
            count
                + (int)
                    rest.stream()
                        .takeWhile(word -> word.equals("-y") || QUIET_FLAG.matcher(word).matches())
                        .count();
        return length(words.subList(own, words.size())).stream()
            .map(inner -> own + inner)
            .findFirst();
      }
    }
    return throughSubcommand(program, words);
  }

  private static OptionalInt throughSubcommand(String program, List<String> words) {
    if (isExactOnly(program, program, words.subList(0, 1))) return OptionalInt.empty();
    boolean ownScript =
        words.get(0).matches("[^/~].*/.*") || SCRIPT.matcher(words.get(0)).matches();
    if (ownScript
        && (words.size() == 1
            || !(SUBCOMMAND.matcher(words.get(1)).matches() || program.matches("mvnw|gradlew"))))
      return OptionalInt.of(1);
    String name = program;
    boolean mayBeValue = false;
    for (int at = 1; at < words.size(); at++) {
      String word = words.get(at);
      if (word.startsWith("-")) {
        boolean quiet = QUIET_FLAG.matcher(word).matches();
        if (!quiet && (program.equals("git") || word.equals("--") || word.matches("-[ce]"))) break;
        mayBeValue = !quiet && !word.contains("=");
        continue;
      }
      if (isExactOnly(program, name + "_" + word, words.subList(0, at + 1))) break;
      if (!mayBeValue) {
        if (!SUBCOMMAND.matcher(word).matches()) break;
        name += "_" + word;
        if (!GROUPS.matcher(name).matches()) return OptionalInt.of(at + 1);
      }
      mayBeValue = false;
    }
    return OptionalInt.empty();
  }

  private static boolean isExactOnly(String program, String name, List<String> words) {
    return EXACT_ONLY.matcher(name).matches() || Launchers.handsOn(program, words);
  }

  /** Whether a kind's words say all about it, as those of {@code git add *} do. */
  static boolean namesOnlySubcommands(String kind) {
    return Stream.of(kind.replaceFirst(" \\*$", "").split(" "))
        .skip(1)
        .allMatch(SUBCOMMAND.asMatchPredicate().or(QUIET_FLAG.asMatchPredicate()));
  }

  /** Whether it forces its way, which each time needs a yes. */
  static boolean isForced(Invocation run) {
    CommandSpelling plain = CommandSpelling.plain(run);
    boolean git = run.program().equals("git");
    if (!git && of(plain.run()).isEmpty()) return false;
    Set<Word> texts = plain.texts();
    boolean commits = CommandSpelling.isCommit(plain.run());
    return plain.run().arguments().stream()
        .filter(word -> !texts.contains(word))
        .map(Word::display)
        .filter(text -> !(commits && CommandSpelling.COMMIT_KINDS.contains(text)))
        .anyMatch(
            text ->
                isRisky(run.program(), text)
                    && (git
                        || (FORCES.matcher(text).matches()
                            && !run.program().matches("docker|podman|kubectl"))));
  }

  static boolean isRisky(String program, String argument) {
    // No program takes a bullet for a flag.
    if (argument.matches("(?s)-+\\s.*")) return false;
    if (!argument.startsWith("-")) {
      boolean forcesOrDeletesRef = program.equals("git") && argument.matches("[+:][\\w/].*");
      return forcesOrDeletesRef || (program.endsWith("make") && argument.contains("="));
    }
    String name = argument.replaceFirst("^--?", "").split("=", -1)[0];
    // After git reset, it drops what is staged.
    if (program.equals("git") && argument.matches("--me(r(ge?)?)?")) return true;
    if (argument.startsWith("--"))
      return !name.isEmpty() && RISKY_FLAGS.stream().anyMatch(flag -> flag.startsWith(name));
    if (WHOLE_FLAGS.matcher(program).matches())
      return name.equals("f") || RISKY_FLAGS.contains(name);
    return name.chars().anyMatch(letter -> riskyLetters(program).indexOf(letter) >= 0);
  }

  private static String riskyLetters(String program) {
    return switch (program) {
      case "git" -> "fDdMBCxnW";
      case "npm", "pnpm", "yarn", "bun" -> "fg";
      case "npx", "pnpx", "bunx", "cargo" -> "f";
      default -> "fDg";
    };
  }

  /** Patterns separated by blanks, in which {@code _} joins a program and its subcommands. */
  private static Pattern anyOf(String patterns) {
    return Pattern.compile(patterns.strip().replaceAll("\\s+", "|"));
  }
}
