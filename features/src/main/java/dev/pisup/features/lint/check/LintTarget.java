package dev.pisup.features.lint.check;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Json;
import dev.pisup.config.RealPaths;
import dev.pisup.features.lint.check.Linter.Output;
import dev.pisup.features.lint.rules.LanguageKey;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.features.toolchain.ConfigSearch;
import dev.pisup.features.toolchain.Contents;
import dev.pisup.features.toolchain.Excludes;
import dev.pisup.features.toolchain.Original;
import dev.pisup.features.toolchain.Tool;
import dev.pisup.features.toolchain.ToolCommand;
import dev.pisup.features.toolchain.ToolConfigs;
import dev.pisup.features.toolchain.Toolchain;
import dev.pisup.supervisor.process.Finished;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One check of one file: it runs tools, and notes each way in which one gives no answer.
 *
 * @param content the file itself, or a copy beside it that is checked in its place
 */
record LintTarget(
    LintConfig rules,
    LanguageKey language,
    Path file,
    Path content,
    Toolchain toolchain,
    int timeoutMs,
    Baseline baseline,
    LintFindings findings) {
  /** How much of a crashed tool's output is repeated; the end names the cause. */
  private static final int MAX_CAUSE_CHARS = 600;

  /** Those that a command names as its last word. */
  private static final Set<String> PLAIN_CONFIGS =
      Set.of("pyproject.toml", ".semgrep.yml", ".jscpd.json");

  /** None of them may download Biome. */
  static final Map<String, List<String>> BIOME_LAUNCHERS =
      Map.of(
          "npm",
          List.of("npx", "--no-install"),
          "pnpm",
          List.of("pnpm", "exec"),
          "bun",
          List.of("bunx", "--no-install"));

  /** The same file, with findings that are kept apart. */
  LintTarget aside() {
    return new LintTarget(
        rules, language, file, content, toolchain, timeoutMs, baseline, new LintFindings());
  }

  Path folder() {
    return ConfigSearch.folderOf(file);
  }

  boolean endsIn(String... endings) {
    return Stream.of(endings).anyMatch(file.toString()::endsWith);
  }

  /** Whether Biome takes it. */
  boolean isPlainScript() {
    return !endsIn(".vue", ".svelte", ".astro");
  }

  boolean isElixirSource() {
    return endsIn(".ex", ".exs");
  }

  boolean isExcluded() {
    String relative = RealPaths.of(rules.root()).relativize(file).toString();
    return rules.exclusions().stream().anyMatch(relative::startsWith);
  }

  boolean rootHas(String name) {
    return Files.isRegularFile(rules.root().resolve(name));
  }

  /** Whether the project has chosen the tool to format the file. */
  boolean hasConfigFor(Tool tool) {
    return new ToolConfigs(toolchain.configSearch()).choosing(tool, file).isPresent();
  }

  /** Whether the project tells this program to leave the file alone. */
  boolean isHiddenFrom(String program) {
    return new Excludes(toolchain.configSearch()).cover(program, file);
  }

  Duration timeout() {
    return Duration.ofMillis(timeoutMs);
  }

  /** Notes the findings of a check that the linter cannot repeat on the original. */
  void foundByLine(List<Violation> all) {
    findings.found(all, comparison().map(old -> old.onChangedLines(all)).orElse(all));
  }

  /** A check of the original's text; nothing if it gives no answer. */
  interface Recheck {
    Optional<List<Violation>> on(String text) throws InterruptedException;
  }

  /** Notes findings, of which those that the check also makes in the original are old. */
  void found(List<Violation> all, Recheck check) throws InterruptedException {
    Optional<OldFindings> old = all.isEmpty() ? Optional.empty() : comparison();
    if (old.isEmpty()) findings.found(all);
    else if (old.get().lines().changes().isEmpty()) findings.found(all, List.of());
    else
      findings.found(
          all,
          check
              .on(baseline.findings().text().orElseThrow())
              .map(before -> old.get().newAmong(all, before))
              .orElseGet(() -> old.get().onChangedLines(all)));
  }

  private Optional<OldFindings> comparison() {
    return OldFindings.since(baseline.findings(), content);
  }

  /** What a linter finds in this text, were it the file's. */
  Optional<List<Violation>> lint(Linter linter, String text) throws InterruptedException {
    ToolCommand command = linter.command(this);
    Optional<Finished> run;
    if (linter.stdin().isEmpty()) {
      Call call = call(command, List.of(file));
      run =
          toolchain
              .onCopy(call.command(), call.files(), text, timeout())
              .map(Toolchain.OnCopy::run);
    } else run = toolchain.onInput(command, linter.stdin(), file, text, timeout());
    LintTarget earlier = aside();
    return run.map(done -> earlier.read(linter.parser(), linter.name(), done))
        .filter(found -> earlier.findings.failures().isEmpty());
  }

  Optional<Path> mixProject() {
    return Stream.iterate(folder(), Objects::nonNull, Path::getParent)
        .takeWhile(at -> at.startsWith(RealPaths.of(rules.root())))
        .filter(at -> Files.isRegularFile(at.resolve("mix.exs")))
        .findFirst();
  }

  /** Takes a program and its arguments, separated by blanks. */
  ToolCommand command(String line) {
    ToolCommand plain =
        ToolCommand.of(List.of(line.split(" ")), RealPaths.of(rules.root()))
            .withVariables(Map.of("NO_COLOR", "1", "RUST_LOG", "error"));
    ToolCommand atHome =
        new ToolConfigs(toolchain.configSearch())
            .home(plain.program(), file)
            .map(plain::in)
            .orElse(plain);
    return switch (plain.program()) {
      case "mix" -> mixProject().map(plain::in).orElse(plain);
      case "markdownlint-cli2" -> atHome.passing(ToolCommand.Passing.AS_RELATIVE_GLOBS);
      case "yamllint" -> plain.passing(ToolCommand.Passing.RELATIVE);
      case "taplo" -> atHome.passing(ToolCommand.Passing.AS_GLOBS);
      case "biome" -> launched(atHome);
      default -> plain;
    };
  }

  private ToolCommand launched(ToolCommand biome) {
    List<String> words = BIOME_LAUNCHERS.get(rules.languages().jsRuntime());
    if (words == null || toolchain.configSearch().ownCopy("biome", biome.folder()).isEmpty())
      return biome;
    ToolCommand launcher =
        ToolCommand.of(words, biome.folder()).plus(biome.words()).withVariables(biome.variables());
    return toolchain.locate(launcher, folder()).isPresent() ? launcher : biome;
  }

  /** Nothing if the tool is missing, not trusted or out of time. */
  Optional<Finished> run(ToolCommand command, List<Path> files) throws InterruptedException {
    return run(command, files, List.of());
  }

  /**
   * The text of a copy, which tools should see under the file's own name, since excludes and rules
   * go by that. Nothing for Mix, which would build the dependencies anew.
   */
  Optional<String> copiedText() {
    return content.equals(file) || language == LanguageKey.ELIXIR
        ? Optional.empty()
        : Original.read(content).text().filter(text -> text.indexOf('\uFFFD') < 0);
  }

  /**
   * As {@link #run}, for a tool that changes the content, and that has worked if it exits with
   * {@code worstExit} or less.
   */
  Optional<Finished> rewrite(ToolCommand command, int worstExit)
      throws InterruptedException, IOException {
    Optional<String> text = copiedText();
    if (text.isPresent()) {
      Optional<Toolchain.OnCopy> copy =
          toolchain
              .onCopy(command, List.of(file), text.get(), timeout())
              .filter(done -> done.run().exitCode() <= worstExit);
      if (copy.isPresent()) {
        AtomicFiles.write(content, copy.get().text());
        return Optional.of(copy.get().run());
      }
    }
    return run(command, List.of(content), List.of(content));
  }

  private Optional<Finished> run(ToolCommand command, List<Path> files, List<Path> rewritten)
      throws InterruptedException {
    Call call = call(command, files);
    Toolchain.Attempt attempt = toolchain.prepare(call.command(), call.files(), timeout());
    if (attempt instanceof Toolchain.Attempt.Ready ready) {
      Finished run = new Contents().formatting(rewritten, ready);
      if (!run.timedOut()) return Optional.of(run);
      findings.failed(
          command.program() + " was ended after " + timeoutMs + " ms (lint.commandTimeoutMs)");
    } else if (attempt instanceof Toolchain.Attempt.Missing) findings.lacks(command.program());
    else
      findings.failed(
          command.program()
              + " did not run: it would load the project's code, which needs `pisup trust`");
    return Optional.empty();
  }

  private record Call(ToolCommand command, List<Path> files) {}

  /**
   * The toolchain takes a file among a command's words for code, so a plain config goes with the
   * files.
   */
  private static Call call(ToolCommand command, List<Path> files) {
    int last = command.words().size() - 1;
    if (!PLAIN_CONFIGS.contains(command.words().get(last))) return new Call(command, files);
    return new Call(
        ToolCommand.of(command.words().subList(0, last), command.folder())
            .withVariables(command.variables()),
        Stream.concat(
                Stream.of(command.folder().resolve(command.words().get(last))), files.stream())
            .toList());
  }

  /** A run that fails and reports nothing, or whose report cannot be read, is a failure. */
  List<Violation> read(Linter.Parser parser, String linter, Finished run) {
    try {
      List<Violation> violations = parser.read(new Output(linter, this, run));
      if (run.stdout().isCut() || (violations.isEmpty() && !run.succeeded()))
        findings.failed(crash(linter, run));
      return violations;
    } catch (Json.Invalid | Output.Unreadable noReport) {
      findings.failed(crash(linter, run));
      return List.of();
    }
  }

  static String crash(String name, Finished run) {
    if (run.stdout().isCut()) return name + " printed more than the limit of 4 MB";
    String text = Output.plain(run).replaceAll("\\s+", " ");
    String cause =
        text.length() > MAX_CAUSE_CHARS
            ? "…" + text.substring(text.length() - MAX_CAUSE_CHARS)
            : text;
    return name
        + " failed ("
        + (run.timedOut() ? "out of time" : "exit " + run.exitCode())
        + "): "
        + (cause.isEmpty() ? "no output" : cause);
  }
}
