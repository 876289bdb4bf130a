package dev.pisup.features.heredocs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Places;
import dev.pisup.features.FakePi;
import dev.pisup.features.heredocs.InlineFormat.InlineSettings;
import dev.pisup.features.heredocs.SessionHeredocs.Snippet;
import dev.pisup.supervisor.agent.BashCommand;
import dev.pisup.supervisor.agent.OwnModels;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InlineFormatTest {
  @TempDir Path home;
  @AutoClose private final Processes processes = new Processes();
  private final List<String> copied = new ArrayList<>();
  private final List<String> selected = new ArrayList<>();
  private boolean idle = true;
  private FakePi pi;
  private OwnModels.Provider provider;
  private InlineFormat feature;

  @BeforeEach
  void start() {
    pi = new FakePi(home, Map.of());
    Places places = pi.configs.places().with("PATH", home.resolve("bin").toString());
    Configs configs =
        new Configs(
            places, List.of(Declaration.of(InlineSettings.SECTION)), Ui.NONE, pi.notices::add);
    pi.endsWithRun = false;
    OwnModels models =
        new OwnModels() {
          @Override
          public void offer(Provider offered) {
            provider = offered;
          }

          @Override
          public void select(String model) {
            selected.add(model);
          }

          @Override
          public boolean isAgentIdle() {
            return idle;
          }
        };
    feature =
        new InlineFormat(
            new InlineFormat.Ports(pi.agent, pi.conversation, models, copied::add),
            Ui.NONE,
            new CodeView(),
            configs,
            processes);
  }

  @Test
  void theModelGetsNothingByDefault() {
    assertThat(feature.tools()).isEmpty();
    assertThat(feature.systemPrompt()).isEmpty();
  }

  @Test
  void theAnalyzerTakesTextOrItsSample() throws InterruptedException {
    assertThat(run("inline-format-analyze", "python3 <<PY\nx=1\nPY"))
        .endsWith("outer:bash[0-13], embedded:python[13-17], outer:bash[17-19]; render blocks=3");
    assertThat(run("inline-format-render", ""))
        .contains("<!-- embedded:embedded-0 -->\n```python\ndef main()");
    assertThat(run("inline-format-status", "")).contains("available");
    assertThat(run("inline-format-host-status", ""))
        .contains("self-check: pass", "python:python[1-5]", "typescript:typescript[1-3]")
        .doesNotContain("typescript, typescript");
  }

  @Test
  void eachScenarioIsOneHeredocInItsLanguage() throws InterruptedException {
    assertThat(Scenario.all())
        .hasSize(12)
        .allSatisfy(
            scenario ->
                assertThat(Snippet.in(scenario.command()))
                    .map(snippet -> snippet.language().id())
                    .containsExactly(scenario.key().replaceFirst("-.*", "")));
    assertThat(run("inline-format-deterministic-status", ""))
        .contains("Default model: canonical-heredoc-compare", "bash-eof=bash-heredoc-eof-compare");
  }

  @Test
  void aModelCallsOnceForItsOwnPrompt() {
    String model = "bash-heredoc-eof-compare";
    String prompt = "Run the bash-eof heredoc scenario.";
    String id = "call_inline_format_deterministic_bash_eof_bash";
    assertThat(provider.answer(model, new OwnModels.Context(prompt, Set.of(), false)).call())
        .map(BashCommand::id)
        .contains(id);
    assertThat(provider.answer(model, new OwnModels.Context(prompt, Set.of(), true)))
        .isEqualTo(OwnModels.Reply.EMPTY);
    assertThat(provider.answer(model, new OwnModels.Context(prompt, Set.of(id), false)))
        .isEqualTo(OwnModels.Reply.EMPTY);
    assertThat(provider.answer(model, new OwnModels.Context("hi", Set.of(), false)).text())
        .contains(prompt);
  }

  @Test
  void aScenarioNeedsItsNameAndAnIdleAgent() throws InterruptedException {
    assertThat(run(OfflineProvider.USE, "cobol")).contains("Usage:", "python|javascript");
    idle = false;
    assertThat(run(OfflineProvider.RUN, "bash")).contains("busy");
    assertThat(selected).isEmpty();
    idle = true;
    run(OfflineProvider.RUN, "");
    assertThat(selected).containsExactly("canonical-heredoc-compare");
    assertThat(pi.sent).singleElement().asString().contains("Run the python heredoc scenario.");
  }

  @Test
  void heredocsAreCopiedAndSavedExactlyAsWritten() throws InterruptedException {
    assertThat(run("heredocs", "copy")).contains("no heredocs yet");
    String body = "\tx = '漢'  \r\n\n\t$y\n";
    feature.commandsRestored(
        List.of(new BashCommand("a", "cd x\npython3 <<-A\n" + body + "\tA\ncat <<B\nB", true)));
    feature.commandWritten(new BashCommand("b", "psql <<Q\nselect 1;\nQ", true));
    feature.commandWritten(new BashCommand("c", "node <<JS\nstill stream", false));

    assertThat(run("heredocs", ""))
        .contains(" 1  python       3 lines  python3 <<-A\n")
        .endsWith(" 2  sql           1 line  psql <<Q");
    run("heredocs", "copy 1");
    run("heredocs", "copy");
    assertThat(copied).containsExactly(body, "select 1;\n");

    Path file = pi.configs.places().resolve("new folder/a b.py");
    run("heredocs", "save 1 'new folder/a b.py'");
    assertThat(run("heredocs", "save 2 new folder/a b.py")).contains("Not saved");
    assertThat(file).hasBinaryContent(body.getBytes(UTF_8));
    assertThat(run("heredocs", "save new folder")).endsWith("new folder/heredoc-2.sql.");
    assertThat(run("heredocs", "save new folder/a b.py/x")).contains("Could not save");
    assertThat(run("heredocs", "copy 3")).contains("There is no heredoc 3");
    assertThat(run("heredocs", "paste")).contains("Usage:");
    assertThat(run("inline-format-diagnostics-sample", "2")).contains("That heredoc is sql");
  }

  @Test
  void aLongSessionForgetsItsOldestHeredocsAndKeepsTheNumbers() throws InterruptedException {
    for (int number = 1; number <= 3; number++)
      feature.commandWritten(
          new BashCommand(
              "c" + number,
              "psql <<Q\n" + number + " ".repeat(SessionHeredocs.MAX_CHARS / 3) + "\nQ",
              true));
    assertThat(run("heredocs", "copy 1")).contains("Heredoc 1 is no longer kept");
    run("heredocs", "copy 2");
    run("heredocs", "copy last");
    assertThat(copied).map(String::strip).containsExactly("2", "3");
  }

  @ParameterizedTest
  @CsvSource({
    "inspect-sample,''",
    "inspect-sample,cobol",
    "explain-symbol,python",
    "find-definition,python a b",
    "semantic-tokens,python main"
  })
  void badArgumentsPrintTheUsage(String command, String arguments) throws InterruptedException {
    assertThat(run("inline-format-" + command, arguments))
        .contains("Usage: /inline-format-" + command);
  }

  @Test
  void aMissingOrBrokenServerIsNamedWithItsFix() throws InterruptedException, IOException {
    assertThat(run("inline-format-inspect-sample", "python"))
        .contains("basedpyright-langserver is not on PATH", "npm install -g basedpyright");
    assertThat(run("inline-format-intel-status", ""))
        .contains("missing; npm install -g bash-language-server");
    assertThat(run("inline-format-explain-symbol", "python mai")).contains("no symbol mai");

    Path server = home.resolve("bin/bash-language-server");
    AtomicFiles.write(server, "#!/bin/sh\necho no such module >&2\n");
    Files.setPosixFilePermissions(server, PosixFilePermissions.fromString("rwx------"));
    assertThat(run("inline-format-diagnostics-sample", "bash"))
        .contains("shellcheck is not on PATH");
    assertThat(run("inline-format-inspect-sample", "bash"))
        .contains("no such module", "npm install -g bash-language-server");
  }

  private String run(String name, String arguments) throws InterruptedException {
    pi.notices.clear();
    feature.commands().stream()
        .filter(command -> command.name().equals(name))
        .findFirst()
        .orElseThrow()
        .handler()
        .run(arguments);
    return String.join("\n", pi.notices);
  }
}
