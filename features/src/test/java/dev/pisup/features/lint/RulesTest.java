package dev.pisup.features.lint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.Json;
import dev.pisup.features.lint.rules.ConfigKeys;
import dev.pisup.features.lint.rules.Delegation;
import dev.pisup.features.lint.rules.LanguageKey;
import dev.pisup.features.lint.rules.LintConfig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest extends OnSite {
  @Test
  void anEmptyConfigHasTheDefaults() throws IOException {
    LintConfig rules = site.config("{'protected_files': []}");
    assertThat(LanguageKey.keys(rules.languages().enabled()))
        .isEqualTo("python, shell, yaml, json, toml, markdown, dockerfile");
    assertThat(rules.protectedNames()).hasSize(14);
    assertThat(rules.managers().describe()).isEqualTo("any");
    assertThat(List.of(rules.lints(), rules.formats(), rules.delegation().isOn()))
        .containsOnly(true);
  }

  @Test
  void aLanguagesObjectIsOnByItselfOnlyForElixir() throws IOException {
    assertThat(
            site.config("{'languages': {'typescript': {}, 'elixir': {}, 'python': false}}")
                .languages()
                .enabled())
        .contains(LanguageKey.ELIXIR)
        .doesNotContain(LanguageKey.TYPESCRIPT, LanguageKey.PYTHON);
  }

  @Test
  void oldAndIdleKeysPassAndAMisspeltOneIsNamed() throws IOException {
    LintConfig rules =
        site.config(
            """
        {'cc_tested_version': '1', 'jscpd': {}, 'exclusions': ['docs/'], 'languages': {'typescript': {'tsgo': false, 'knip': false}},
         'subprocess': {'global_model_override': 'opus', 'max_turns_override': null, 'tiers': {'opus': {'max_turns': 1}}}, 'phasse': {}}""");
    assertThat(rules.exclusions()).containsExactly("docs/");
    assertThat(rules.delegation().model()).contains("opus");
    assertThat(rules.source().problems()).singleElement().asString().contains("phasse", "phases");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {}                                            | SC2086               | anthropic/claude-haiku-4-5 [edit, read] 120
      {}                                            | E1 MD013             | anthropic/claude-sonnet-4-5 [edit, read] 300
      {}                                            | LV_MISSING_IMPL      | anthropic/claude-haiku-4-5 [edit, read] 120
      {}                                            | C901 type-assertion  | anthropic/claude-opus-4 [edit, read, write] 600
      {}                                            | E1 E1 E1 E1 E1       | anthropic/claude-haiku-4-5 [edit, read] 120
      {}                                            | E1 E1 E1 E1 E1 E1    | anthropic/claude-opus-4 [edit, read, write] 600
      {'volume_threshold': 1, 'timeout_override': 9} | E1 E2               | anthropic/claude-opus-4 [edit, read, write] 9
      {'correction_model': 'mine'}                  | type-assertion       | mine [edit, read] 120
      {'correction_model': 'sonnet'}                | E1                   | anthropic/claude-sonnet-4-5 [edit, read] 300
      {'tiers': {'sonnet': {'patterns': '^SC', 'tools': 'Write', 'timeout': 7}}} | SC1 | anthropic/claude-sonnet-4-5 [write] 7
      """)
  void choosesATier(String subprocess, String codes, String expected) throws IOException {
    Delegation.Plan plan =
        site.config("{'subprocess': " + subprocess + "}")
            .delegation()
            .planFor(List.of(codes.split(" ")));
    assertThat(plan.model() + " " + plan.tools() + " " + plan.timeout().toSeconds())
        .isEqualTo(expected);
  }

  @Test
  void variablesBeatTheConfig() throws IOException {
    site.environment.putAll(
        Map.of(
            "PLANKTON_CORRECTION_MODEL",
            "other",
            "HOOK_SUBPROCESS_TIMEOUT",
            "3",
            "HOOK_SKIP_SUBPROCESS",
            "1"));
    Delegation delegation =
        site.config("{'subprocess': {'correction_model': 'mine', 'timeout_override': 9}}")
            .delegation();
    assertThat(delegation.planFor(List.of("E1")))
        .isEqualTo(new Delegation.Plan("other", List.of("edit", "read"), Duration.ofSeconds(3)));
    assertThat(delegation.isOn()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"claude, true", "auto, true", "none, false", "sh, false"})
  void onlyPiIsEverTheDelegate(String given, boolean on) throws IOException {
    assertThat(site.config("{'subprocess': {'delegate_cmd': '" + given + "'}}").delegation().isOn())
        .isEqualTo(on);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'subprocess': {'timeout': 300}} | retired layout",
        "{'languages': | config.json:1"
      })
  void anUnusableConfigNeverReadsAsClean(String config, String cause) throws Exception {
    site.startTrusting(config);
    assertThat(site.write("a.json", "{}")).contains("a.json was not linted", cause);
    assertThat(site.objectionToWriting(".shellcheckrc")).startsWith("Protected");
  }

  @Test
  void commandsChangeOneKeyAndKeepTheTrust() throws Exception {
    site.startTrusting("{'mine': 1, 'languages': {'python': true, 'elixir': {'credo': false}}}");
    assertThat(site.command("plankton-toggle", "python")).isEqualTo("Linting of python is off.");
    assertThat(site.command("plankton-toggle", "elixir")).isEqualTo("Linting of elixir is off.");
    assertThat(site.command("plankton-toggle", "typescript"))
        .isEqualTo("Linting of typescript is on.");
    assertThat(site.command("plankton-toggle", "cobol")).startsWith("Name one of: python");
    site.command("plankton-correction", "mine");
    assertThat(site.project.resolve(LintConfig.CONFIG))
        .content()
        .contains("\"mine\": 1", "\"credo\": false", "\"correction_model\": \"mine\"");
    assertThat(site.command("plankton-status", "")).contains("config.json, trusted", "model mine");
  }

  @Test
  void countersAreSummedFromTheSession() throws Exception {
    site.startTrusting("{'phases': {'subprocess_delegation': false}}");
    site.write("good.json", "{}\n");
    site.write("bad.json", "{");
    site.objectionToWriting("biome.json");
    site.start();
    assertThat(site.command("plankton-status", ""))
        .contains(
            "lintRuns 2, cleanRuns 1, violationRuns 1, blockedToolCalls 1, hookFailures 0",
            "Last message: Protected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      python             | false   | true
      python             | {}      | false
      elixir             | {}      | true
      correction_model   | null    | true
      hook_enabled       | "no"    | false
      protected_files    | ["a"]   | true
      protected_files    | [1]     | false
      phases             | {}      | true
      phases.auto_format | false   | false
      """)
  void onlyKnownKeysCanBeSet(String key, String value, boolean accepted) throws Json.Invalid {
    assertThat(ConfigKeys.objection(key, Json.tree(value)).isEmpty()).isEqualTo(accepted);
  }

  @Test
  void withoutAConfigOnlyTheCommandsAreOfferedAndNothingIsWritten() throws Exception {
    site.start();
    for (String command : List.of("status", "lint", "toggle", "correction"))
      assertThat(site.command("plankton-" + command, "shell")).contains("pisup lint init");
    assertThat(site.supervisor().systemPrompt()).isEmpty();
    assertThat(site.objectionToWriting("biome.json") + site.write("a.json", "{")).isEmpty();
    assertThat(site.project.resolve(".plankton")).doesNotExist();
  }
}
