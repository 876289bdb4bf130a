package dev.pisup.supervisor.feature.quality.lint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pisup.config.AtomicFiles;
import dev.pisup.supervisor.feature.quality.rules.LanguageKey;
import dev.pisup.supervisor.feature.quality.rules.LanguageOption;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.toolchain.Tool;
import dev.pisup.supervisor.toolchain.ToolTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The first step: formatting, and the fixes that linters make by themselves. */
final class Fixers {
  private static final String BIOME_CHECK = "biome check --write --no-errors-on-unmatched";

  /** While the agent works, what is unused now may be used by its next edit. */
  private static final String RUFF_PATIENCE = " --ignore F401,F841";

  private static final String BIOME_PATIENCE =
      " --skip=correctness/noUnusedImports --skip=correctness/noUnusedVariables";

  /** A larger JSON file is data, and is not indented. */
  private static final long MAX_INDENTED_BYTES = 4 * 1024 * 1024;

  private final Runner runner;

  Fixers(Runner runner) {
    this.runner = runner;
  }

  /** Returns how a formatter failed, which matters only if no linter then finds the cause. */
  Optional<String> apply(Subject subject, boolean agentWorks, Findings findings)
      throws InterruptedException, IOException {
    if (subject.language() == LanguageKey.JSON && !JsonText.isStrict(subject.file()))
      return Optional.empty();
    List<String> lines = lines(subject, agentWorks);
    if (prefersAnother(subject, lines)) return Optional.empty();
    Optional<String> failure = Optional.empty();
    for (String line : lines) {
      Optional<Finished> run = run(subject, line, findings);
      // Older versions of `biome check` know no --skip.
      if (line.endsWith(BIOME_PATIENCE)
          && run.filter(done -> Output.plain(done).contains("`--skip`")).isPresent())
        run = run(subject, BIOME_CHECK, findings);
      if (run.isEmpty()) continue;
      findings.formatted();
      boolean lints = line.contains(" check ") || line.contains("--fix");
      if (subject.language() == LanguageKey.ELIXIR)
        findings.found(TextReports.mixFormat(new Output("mix format", subject, run.get())));
      else if (run.get().exitCode() > (lints ? 1 : 0))
        failure = Optional.of(Runner.crash(program(line), run.get()));
    }
    if (subject.language() == LanguageKey.JSON && lines.isEmpty()) indent(subject.file(), findings);
    return failure;
  }

  private Optional<Finished> run(Subject subject, String line, Findings findings)
      throws InterruptedException {
    return runner.rewrite(subject.command(line), subject.file(), findings);
  }

  private static List<String> lines(Subject subject, boolean agentWorks) {
    return switch (subject.language()) {
      case PYTHON ->
          List.of(
              "ruff format --quiet",
              "ruff check --fix --quiet" + (agentWorks ? RUFF_PATIENCE : ""));
      // Any style option makes shfmt ignore an .editorconfig.
      case SHELL ->
          List.of(
              subject.hasConfigFor(ToolTable.find("shfmt").orElseThrow())
                  ? "shfmt -w"
                  : "shfmt -w -i 2 -ci -bn");
      case JSON ->
          subject.rules().languages().enabled().contains(LanguageKey.TYPESCRIPT)
                  && subject
                      .toolchain()
                      .locate(subject.command("biome"), subject.folder())
                      .isPresent()
              ? List.of("biome format --write --no-errors-on-unmatched")
              : List.of();
      case TOML -> List.of("taplo fmt");
      case MARKDOWN -> List.of("markdownlint-cli2 --no-globs --fix");
      case TYPESCRIPT ->
          !subject.isPlainScript()
              ? List.of()
              : List.of(
                  BIOME_CHECK
                      + (!subject.rules().has(LanguageOption.BIOME_UNSAFE_AUTOFIX)
                          ? ""
                          : " --unsafe" + (agentWorks ? BIOME_PATIENCE : "")));
      case ELIXIR -> List.of("mix format");
      case YAML, DOCKERFILE -> List.of();
    };
  }

  /**
   * Two formatters would undo each other's work, so the one that the project has configured wins.
   */
  private static boolean prefersAnother(Subject subject, List<String> lines) {
    List<String> configured =
        ToolTable.ALL.stream()
            .filter(
                tool ->
                    tool.role() == Tool.Role.FORMATTER
                        && tool.takes(subject.file())
                        && subject.hasConfigFor(tool))
            .map(Tool::program)
            .toList();
    return !configured.isEmpty()
        && lines.stream().map(Fixers::program).noneMatch(configured::contains);
  }

  private static void indent(Path file, Findings findings) throws IOException {
    if (Files.size(file) > MAX_INDENTED_BYTES) return;
    // Latin-1 maps each byte to itself; a byte-order mark or UTF-16 is left alone.
    String before = Files.readString(file, ISO_8859_1);
    if (before.indexOf(0) >= 0 || before.charAt(0) > '~') return;
    String after = JsonText.indent(before);
    if (!after.equals(before)) AtomicFiles.write(file, after.getBytes(ISO_8859_1));
    findings.formatted();
  }

  static String program(String line) {
    return line.replaceFirst(" .*", "");
  }
}
