package dev.pisup.features.monitors;

import static dev.pisup.features.monitors.Rig.HOME;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Json;
import dev.pisup.features.monitors.definition.Catalog;
import dev.pisup.features.monitors.definition.Monitor;
import dev.pisup.features.monitors.definition.Monitor.Collector;
import dev.pisup.features.monitors.definition.SearchPath.Bundled;
import dev.pisup.features.monitors.store.Patterns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finding and reading monitors. */
class MonitorFilesTest {
  private static final String MINIMAL =
      "{'name': 'hedge', 'classify': {'prompt': 'p'}, 'patterns': {'path': 'p.json'}}";

  private Rig rig;

  @BeforeEach
  void rig(@TempDir Path home) throws IOException {
    rig = new Rig(home);
  }

  @ParameterizedTest
  @CsvSource({
    "fragility, AGENT_END, has_tool_results, 5, 12",
    "hedge, AGENT_END, always, 3, 8",
    "commit-hygiene, AGENT_END, has_file_writes, 3, 6",
    "unauthorized-action, TOOL_CALL, has_tool_results, 3, 1",
    "work-quality, COMMAND, always, 3, 11"
  })
  void theBundledMonitorsAreWhole(
      String name, Monitor.Event event, String when, int ceiling, int patterns) {
    Monitor monitor = named(name);
    assertThat(List.of(monitor.event(), monitor.when().text(), monitor.ceiling()))
        .isEqualTo(List.of(event, when, ceiling));
    assertThat(new Patterns(monitor, rig.places).read(rig.notices::add)).hasSize(patterns);
    assertThat(MonitorFiles.problems(monitor, rig.configs)).isEmpty();
  }

  @Test
  void theProjectWinsOnceTrustedThenTheUserThenTheBundle() throws IOException {
    rig.write(".pi/monitors/any.monitor.json", MINIMAL);
    assertThat(named("hedge").tier()).isEqualTo(Monitor.Tier.BUNDLED);
    rig.write(HOME + "other.monitor.json", MINIMAL);
    assertThat(named("hedge").tier()).isEqualTo(Monitor.Tier.USER);
    rig.trust();
    assertThat(named("hedge").tier()).isEqualTo(Monitor.Tier.PROJECT);
    rig.start();
    assertThat(rig.notices)
        .singleElement()
        .asString()
        .contains("hedge in .pi/monitors replaces the bundled one", "other.monitor.json");
  }

  @Test
  void monitorsPastTheLimitAreReported() throws IOException {
    for (int number = 100; number < 603; number++)
      rig.write(HOME + number + ".monitor.json", MINIMAL.replace("hedge", "m" + number));

    Catalog catalog = new Catalog(rig.configs);

    assertThat(catalog.monitors())
        .extracting(Monitor::name)
        .contains("m599")
        .doesNotContain("m600");
    assertThat(catalog.files().stream().flatMap(file -> file.problems().stream()))
        .singleElement()
        .asString()
        .contains("600.monitor.json", "loads 500 files", "this one and 2 more");
  }

  @Test
  void theSearchUpwardStopsAtTheRepository() throws IOException {
    rig.write("~/.pi/monitors/above.monitor.json", MINIMAL);
    assertThat(new Catalog(rig.configs).files()).isEmpty();
    Files.delete(rig.places.resolve(".git"));
    assertThat(new Catalog(rig.configs).files()).hasSize(1);
  }

  @Test
  void whatIsLeftOutHasItsDefault() throws IOException {
    rig.write(HOME + "m.monitor.json", MINIMAL.replace("}}", "}, 'ceiling': 0}"));
    assertThat(named("hedge"))
        .extracting(
            "event",
            "scope",
            "context",
            "learns",
            "rules",
            "ceiling",
            "escalation",
            "classifier.model")
        .containsExactly(
            Monitor.Event.MESSAGE_END,
            Monitor.Scope.MAIN,
            List.of("tool_results", "assistant_text"),
            true,
            rig.places.resolve(HOME + "hedge.instructions.json"),
            5,
            Monitor.Escalation.ASK,
            "claude-sonnet-4-20250514");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'name': ''                                            | false | needs a "name"
      'name': '../m'                                        | false | needs a "name"
      'event': 'midnight'                                   | false | expected one of message_end
      'patterns': {}                                        | false | needs "patterns"
      'classify': {'model': 'a/b'}                          | false | "classify" needs
      'ceiling': ]                                          | false | m.monitor.json:1
      'when': 'every(0)'                                    | true  | taken as always
      'celing': 2                                           | true  | ceiling
      'classify': {'prompt': 'p', 'context': ['tool_call']} | true  | tool_calls
      """)
  void aMistakeIsNamedAndOnlyAGraveOneSkipsTheMonitor(String change, boolean loads, String message)
      throws IOException {
    rig.monitor("m", change);
    Catalog catalog = new Catalog(rig.configs);
    assertThat(catalog.monitors()).hasSize(loads ? 6 : 5);
    assertThat(catalog.files().get(0).problems())
        .anyMatch(problem -> problem.toString().contains(message));
  }

  @Test
  void anAgentFileGivesTheModelTheSystemPromptAndTheBlocks() throws Exception {
    rig.monitor(
        "m",
        "'classify': {'agent': 'judge'}, 'actions': {'on_flag': {'steer': '{{ monitor_name }} saw {{ description }} ({{ severity }}) in {{ user_text }}'}}");
    rig.write(
        "~/.pi/agent/agents/judge.agent.yaml",
        """
        model: open/some/model
        thinking: "off"
        contextBlocks: [house-style]
        output: {schema: ../schemas/verdict.schema.json}
        prompt:
          system: |-
            Be strict.
            Be brief.
          task: {template: ../monitors/m/ask.md}
        """);
    rig.write(HOME + "m/ask.md", "{{ _house_style.indent }} {{ json_output }} {{ patterns }}");
    rig.write(".project/house-style.json", "{'indent': 'tabs'}");
    rig.model =
        request ->
            "{\"verdict\": \"FLAG\", \"description\": \"{{ 6 * 7 }}\", \"severity\": \"critical\"}";
    rig.prompt("go").finish("done");
    assertThat(rig.requests)
        .singleElement()
        .extracting("model", "system", "prompt", "maxTokens")
        .containsExactly(
            Optional.of("open/some/model"),
            "Be strict.\nBe brief.",
            "tabs true 1. [warning] a fault",
            1024);
    assertThat(rig.requests.get(0).tool().orElseThrow().name()).isEqualTo("classify_verdict");
    assertThat(rig.steers)
        .singleElement()
        .asString()
        .contains("Suggestion: m saw {{ 6 * 7 }} (critical) in go");
  }

  @Test
  void aProjectsAgentFileAndTemplateWaitForTrust() throws Exception {
    rig.write(
        ".pi/agents/hedge-classifier.agent.yaml",
        "model: their/model\nprompt: {task: hedge/classify.md}");
    rig.write(".pi/monitors/hedge/classify.md", "their prompt");
    rig.slash("monitors", "on");
    rig.prompt("one").finish("done");
    rig.trust();
    rig.prompt("two").finish("done");
    assertThat(rig.requests)
        .map(request -> request.model().orElse("none"))
        .containsExactly("none", "their/model");
    assertThat(rig.prompts().get(0)).contains("<user_text>\none\n</user_text>", "classify_verdict");
    assertThat(rig.prompts().get(1)).isEqualTo("their prompt");
  }

  @Test
  void aBrokenAgentFileIsNamedWithItsLine() throws IOException {
    rig.write("~/.pi/agent/agents/hedge-classifier.agent.yaml", "model: a/b\nprompt: a: b\n");
    assertThat(MonitorFiles.problems(named("hedge"), rig.configs))
        .singleElement()
        .asString()
        .contains("hedge-classifier.agent.yaml:2: it is not valid YAML");
  }

  @Test
  void theInlinePromptStandsInForItsTemplateAndFillsEachSlotOnce() throws Exception {
    rig.monitor(
        "m",
        "'classify': {'model': 'haiku', 'context': ['user_text'], 'promptTemplate': 'gone.md', 'prompt': '{user_text} {other} {iteration}'}");
    rig.prompt("$1 {patterns}").finish("done");
    assertThat(rig.requests)
        .singleElement()
        .extracting("model", "prompt", "maxTokens", "tool")
        .containsExactly(
            Optional.of("anthropic/haiku"), "$1 {patterns} {other} 0", 150, Optional.empty());
    assertThat(rig.notices).singleElement().asString().contains("there is no template gone.md");
  }

  @Test
  void theGuidesExampleLoadsAndSteers() throws Exception {
    List<String> files =
        Pattern.compile("(?s)```json(.*?)```")
            .matcher(Bundled.text("SKILL.md"))
            .results()
            .map(block -> block.group(1))
            .toList();
    rig.write(HOME + "untested.monitor.json", files.get(0));
    rig.write(HOME + "untested.patterns.json", files.get(1));
    rig.model = request -> "FLAG:no test ran";
    rig.prompt("go").call("edit", "ok", false).finish("it works");
    assertThat(new Catalog(rig.configs).files().get(0).problems()).isEmpty();
    assertThat(rig.steers).singleElement().asString().contains("Run the tests");
  }

  @Test
  void settingsTurnOnTheBundledMonitorsDismissSomeAndChooseTheModel() throws Exception {
    rig.write(
        "~/.pi/agent/pisup.config.json",
        "{'monitors': {'bundled': true, 'dismissed': ['fragility'], 'model': 'small/one'}}");
    rig.start();
    rig.prompt("go").call("bash", "ok", false).finish("done");
    assertThat(rig.footer).isEqualTo("monitors:4 1 dismissed");
    assertThat(rig.requests)
        .map(request -> request.model().orElseThrow())
        .containsExactly("small/one");
  }

  @Test
  void theSchemaAndTheReaderKnowTheSameWords() throws Exception {
    JsonNode keys = Json.tree(Bundled.text("monitor.schema.json")).path("properties");
    Map.of(
            "/event/enum",
            Monitor.Event.values(),
            "/scope/properties/target/enum",
            Monitor.Scope.values(),
            "/escalate/enum",
            Monitor.Escalation.values(),
            "/classify/properties/context/items/enum",
            Collector.values())
        .forEach(
            (path, constants) ->
                assertThat(keys.at(path))
                    .map(JsonNode::asText)
                    .containsExactlyInAnyOrderElementsOf(
                        Stream.<Enum<?>>of(constants).map(Monitor::word).toList()));
  }

  private Monitor named(String name) {
    return new Catalog(rig.configs)
        .monitors().stream()
            .filter(monitor -> monitor.name().equals(name))
            .findFirst()
            .orElseThrow();
  }
}
