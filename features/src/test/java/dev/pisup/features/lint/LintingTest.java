package dev.pisup.features.lint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.features.lint.check.RequiredTools;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.Project;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With stand-ins that print what the real tools do. */
class LintingTest extends OnSite {
  private static final String CONFIG =
      "{'phases': {'subprocess_delegation': false}, 'languages': {'typescript': true, 'elixir': true}}";

  @Test
  void pythonGoesThroughEveryTool() throws Exception {
    site.tool(
        "ruff",
        """
        case "$*" in *json*) echo '[{"code": "F401", "message": "unused", "location": {"row": 1, "column": 8}},
          {"code": null, "message": "bad", "location": {"row": 2, "column": 1}}]'; exit 1;; esac""");
    site.tool(
        "ty",
        """
        echo '[{"check_name": "unresolved-import", "description": "unresolved-import: no such module",
          "location": {"positions": {"begin": {"line": 3, "column": 2}}}}, {"check_name": "revealed-type", "severity": "info"}]'; exit 1""");
    site.tool(
        "flake8",
        "[ $1 = --select=PYD ] && echo \"$2:4:5: PYD001 positional default\" || echo \"$2:5:1: ASYNC251 blocking sleep\"; exit 1");
    site.tool("vulture", "");
    site.tool("bandit", "echo '{\"errors\": [], \"results\": []}'");
    site.put("pyproject.toml", "[tool.bandit]");
    site.startTrusting(CONFIG);
    assertThat(site.write("a.py", ""))
        .isEqualTo(
            """
        [lint] 5 violations in a.py: ASYNC251,F401,PYD001,invalid-syntax,unresolved-import. Fix them.
          a.py:1:8: F401 unused (ruff)
          a.py:2:1: invalid-syntax bad (ruff)
          a.py:3:2: unresolved-import no such module (ty)
          a.py:4:5: PYD001 positional default (flake8-pydantic)
          a.py:5:1: ASYNC251 blocking sleep (flake8-async)""");
    assertThat(site.log())
        .startsWith(
            "ruff format --quiet --force-exclude a.py",
            "ruff check --fix --quiet --force-exclude --ignore F401,F841 a.py")
        .contains("vulture --min-confidence 80 a.py", "bandit -f json -q -c pyproject.toml a.py");
    site.write(".venv/b.py", "");
    assertThat(site.log())
        .filteredOn(line -> line.matches("(ty|vulture|bandit) .*"))
        .containsExactly("ty check --force-exclude --output-format gitlab .venv/b.py");
  }

  @Test
  void hadolintAndAnOlderBiomeAreRead() throws Exception {
    site.tool(
        "hadolint",
        "[ $1 = --version ] && echo 'Haskell Dockerfile Linter 2.10.0' || echo '[{\"code\":\"DL3006\",\"line\":1,\"column\":1,\"message\":\"Tag it\"}]'");
    site.tool(
        "biome",
        """
        printf %s '{"diagnostics": [{"severity": "information", "category": "lint/style/x"}, {"severity": "warning", "category": "lint/suspicious/noDebugger",
          "description": "No", "location": {"span": [4, 9], "sourceCode": "é\\n debugger"}}]}'""");
    site.startTrusting(CONFIG);
    assertThat(site.write("Dockerfile.dev", ""))
        .contains("Dockerfile.dev:1:1: DL3006 Tag it (hadolint)", "older than 2.12");
    assertThat(site.write("a.ts", ""))
        .contains("1 violation", "a.ts:2:2: lint/suspicious/noDebugger No");
  }

  @Test
  void elixirChecksRunInTheMixProjectAndCompilingAsks() throws Exception {
    site.put("app/mix.exs", "");
    site.tool(
        "mix",
        """
        [ -f mix.exs ] || exit 9
        case $1 in
          credo) echo 'Compiling'; echo '{"issues": [{"check": "Credo.Check.Design.TagTODO", "line_no": 2, "column": null, "message": "A TODO"}]}'; exit 2;;
          sobelow) echo '{"findings": {"high_confidence": [{"type": "XSS.Raw: XSS", "file": "lib/b.ex", "line": 7}], "medium_confidence": [], "low_confidence": []}}';;
          deps.audit) printf 'Name: plug\\nVersion: 1.0.0\\nLockfile: mix.lock\\nURL: u\\nTitle: Header injection\\n'; exit 1;;
        esac""");
    site.startTrusting(
        "{'phases': {'subprocess_delegation': false}, 'languages': {'elixir': {'mix_compile_warnings': true, 'xref_warnings': true}}}");
    site.allows = false;
    assertThat(site.write("app/lib/a.ex", ""))
        .contains(
            "a.ex:2: Credo.Check.Design.TagTODO A TODO",
            "SOBELOW_XSS.Raw lib/b.ex:7: XSS.Raw: XSS",
            "DEPS_AUDIT plug 1.0.0: Header injection",
            "`mix compile --warnings-as-errors --force` did not run");
    assertThat(site.asked)
        .extracting(ToolCall::command)
        .containsExactly("mix compile --warnings-as-errors --force");
    assertThat(site.log())
        .noneMatch(line -> line.matches(".*(xref|compile).*"))
        .contains("mix sobelow --private --format json");
    assertThat(site.write("app/lib/a.ex", "")).contains("1 violation");
  }

  @Test
  void liveViewsAreCheckedByTheirText() throws Exception {
    site.startTrusting(CONFIG);
    String careless =
        """
        use AppWeb, :live_view
        def mount(_, _, socket) do
          Phoenix.PubSub.subscribe(App.PubSub, "a")
          socket = assign(socket, :user, Repo.one(User))
          assign(socket, items: [])
        end
        @impl true
        def handle_event("save", params, socket), do: {params, socket}
        def handle_event("close", _params, socket), do: socket
        @impl true
        def render(assigns), do: ~H"<%= @items %>"
        """;
    assertThat(site.write("a.ex", careless))
        .contains(
            "6 violations",
            ":2: LV_MISSING_IMPL",
            ":3: LV_PUBSUB_NO_CONNECTED",
            ":4: LV_REPO_IN_LIVEVIEW",
            ":4: LV_UNUSED_ASSIGN",
            ":5: LV_LIST_WITHOUT_STREAM",
            ":8: LV_GENERIC_EVENT_PARAMS");
    assertThat(site.write("a.ex", careless.replace("use AppWeb, :live_view", ""))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      shellcheck | a.sh  | echo boom >&2; exit 2 | shellcheck failed (exit 2): boom
      shellcheck | a.sh  | true                  | shellcheck failed (exit 0): no output
      shellcheck | a.sh  | echo '[]'; exit 3     | shellcheck failed (exit 3)
      shellcheck | a.sh  | echo '[{"code": 1'    | shellcheck failed (exit 0)
      shfmt      | a.sh  | exit 1                | shfmt failed (exit 1)
      yamllint   | a.yml | echo Traceback; exit 1 | yamllint failed (exit 1): Traceback
      """)
  void aCrashNeverReadsAsClean(String tool, String file, String script, String expected)
      throws Exception {
    site.tool(tool, script);
    site.startTrusting(CONFIG);
    assertThat(site.write(file, "")).startsWith("[lint] Not fully checked: " + expected);
  }

  @Test
  void aHungToolIsEndedAndTheEditStays() throws Exception {
    site.environment.put("PISUP_LINT_COMMAND_TIMEOUT_MS", "200");
    site.tool("shfmt", "for file; do :; done; : > \"$file\"; sleep 600");
    site.startTrusting(CONFIG);
    assertThat(site.write("a.sh", "true\n")).contains("shfmt was ended after 200 ms");
    assertThat(site.project.resolve("a.sh")).hasContent("true\n");
  }

  @Test
  void aMissingToolIsSkippedAndNamedOnRequest() throws Exception {
    site.startTrusting(CONFIG);
    assertThat(site.write("a.yml", ":")).isEmpty();
    assertThat(site.command("plankton-lint", "a.yml")).contains("not installed: yamllint");
    assertThat(site.command("plankton-lint", ".")).contains("it is a folder");
    assertThat(RequiredTools.diagnose(site.config(CONFIG), new Project(site.places())))
        .anyMatch(finding -> finding.text().startsWith("yamllint is missing"));
  }

  @Test
  void nothingRunsForAConfigThatIsNotTrustedOrIsOff() throws Exception {
    site.tool("yamllint", "");
    site.config(CONFIG);
    site.start();
    assertThat(site.write("a.yml", "")).isEmpty();
    assertThat(site.notices).singleElement().asString().contains(LintConfig.CONFIG, "pisup trust");
    site.startTrusting("{'hook_enabled': false}");
    site.write("a.yml", "");
    assertThat(site.log()).isEmpty();
  }

  @Test
  void aLinterLoadsAProjectsPluginOnlyOnceThatIsTrusted() throws Exception {
    site.tool("flake8", "");
    site.startTrusting(CONFIG);
    site.put("tox.ini", "[flake8:local-plugins]");
    assertThat(site.write("a.py", "")).contains("flake8 did not run", "pisup trust");
    assertThat(site.log()).isEmpty();
  }

  @Test
  void jsonIsIndentedWithoutChangingItsValues() throws Exception {
    site.startTrusting(CONFIG);
    assertThat(site.write("a.json", "{\"a\":[1.10,1e999,{ }],\"b, \\\"\":\"\\u00e9é\"}"))
        .startsWith("[lint] Formatted a.json:\n@@");
    assertThat(site.project.resolve("a.json"))
        .content(UTF_8)
        .isEqualTo(
            "{\n  \"a\": [\n    1.10,\n    1e999,\n    {}\n  ],\n  \"b, \\\"\": \"\\u00e9é\"\n}\n");
    assertThat(site.write("a.json", "{\n\"a\": 1,\n}")).contains("a.json:3:1: JSON_SYNTAX");
    assertThat(site.write("a.json", "{} {}")).contains("JSON_SYNTAX");
    assertThat(site.write("tsconfig.json", "{/* allowed */}")).isEmpty();
  }

  @Test
  void whatTheAgentBroughtInIsListedUntilSomebodyElseChangesTheFile() throws Exception {
    site.tool(
        "yamllint", "grep -n bad \"$3\" | sed 's/:.*/:1: [error] is bad (bad)/; s/^/a.yml:/'");
    site.put("a.yml", "bad 1\nbad 2\n");
    site.startTrusting(CONFIG);
    assertThat(site.change("a.yml", "good\nbad 2\nbad 1\n")).isEmpty();
    String brought =
        "[lint] 1 new violation in a.yml: bad. Fix it.\n  a.yml:4:1: bad is bad (yamllint)\nNot listed: 2 older violations, which you need not fix.";
    assertThat(site.change("a.yml", "bad 1\nbad 2\ngood\nbad 3\n")).isEqualTo(brought);
    assertThat(site.change("a.yml", "bad 1\nbad 2\nfine\nbad 3\n")).isEqualTo(brought);
    assertThat(site.command("plankton-lint", "a.yml")).contains("3 violations");
    site.put("a.yml", "bad 3\n");
    assertThat(site.change("a.yml", "bad 3\ngood\n")).isEmpty();
  }

  @Test
  void jsonKeepsItsOwnLayout() throws Exception {
    site.put("tabs.json", "{\n\t\"a\": 1\n}\n");
    site.put("loose.json", "{\n    \"a\": [1]\n}\n");
    site.startTrusting(CONFIG);
    site.change("tabs.json", "{\n\t\"a\": 1,\n  \"b\": 2\n}\n");
    assertThat(site.project.resolve("tabs.json")).hasContent("{\n\t\"a\": 1,\n\t\"b\": 2\n}\n");
    assertThat(site.change("loose.json", "{\n    \"b\": 2,\n    \"a\": [1]\n}\n")).isEmpty();
    assertThat(site.change("new.json", "{\n    \"a\": 1\n}\n")).isEmpty();
    assertThat(site.change("chart.json", "{\"a\": {{ .Values.a }}}")).contains("is a template");
  }

  @Test
  void jsonThatWouldGrowHugeIsNotIndented() throws Exception {
    site.startTrusting(CONFIG);
    String deep = "[".repeat(900) + "1,".repeat(20_000) + "1" + "]".repeat(900);
    assertThat(site.write("a.json", deep)).isEmpty();
    assertThat(site.project.resolve("a.json")).hasSize(deep.length());
  }

  @Test
  void whatACommandWritesIsLintedButNeitherFormattedNorCorrected() throws Exception {
    site.put("old.json", "{");
    site.startTrusting("{}");
    assertThat(
            site.bash(
                "echo '{' > bad.json; echo '[1,2]' | tee data.json a.txt; true || echo > old.json"))
        .startsWith("[lint] 1 violation in bad.json: JSON_SYNTAX.")
        .hasLineCount(2);
    assertThat(site.project.resolve("data.json")).hasContent("[1,2]");
    assertThat(
            site.bash(
                "echo '{}' | tee"
                    + IntStream.range(0, 12).mapToObj(at -> " " + at + ".json").collect(joining())))
        .startsWith("[lint] Not linted: 2 more files of this command");
  }

  @Test
  void theFormatterThatAProjectHasConfiguredWins() throws Exception {
    site.put(".prettierrc", "{}");
    site.startTrusting(CONFIG);
    assertThat(site.write("a.json", "[1, 2]")).isEmpty();
  }

  @Test
  void aLongListIsCutWithACount() throws Exception {
    site.tool("yamllint", "seq -f 'a.yml:%g:1: [error] too long (line-length)' 1000");
    site.startTrusting(CONFIG);
    assertThat(site.write("a.yml", ""))
        .startsWith("[lint] 1000 violations")
        .endsWith(" more")
        .hasSizeLessThanOrEqualTo(8000);
  }

  @Test
  void semgrepRemarksOnceAtTheThirdLint() throws Exception {
    site.put(".semgrep.yml", "");
    site.tool(
        "semgrep",
        "echo '{\"results\": [{\"check_id\": \"no-eval\", \"path\": \"a.vue\", \"start\": {\"line\": 4}, \"extra\": {\"message\": \"eval\"}}]}'");
    site.startTrusting(CONFIG);
    assertThat(site.write("a.vue", "") + site.write("b.ts", "")).isEmpty();
    assertThat(site.write("c.ts", ""))
        .isEqualTo("[lint] Semgrep has 1 finding:\n  a.vue:4: eval (no-eval)");
    assertThat(site.write("d.ts", "")).isEmpty();
    assertThat(site.log())
        .singleElement()
        .asString()
        .endsWith("--config .semgrep.yml a.vue b.ts c.ts");
  }

  @Test
  void biomeIsStartedByTheChosenRuntimeWithoutADownload() throws Exception {
    site.tool("npx", "echo '{\"diagnostics\": []}'");
    assertThat(site.put("node_modules/.bin/biome", "").toFile().setExecutable(true)).isTrue();
    site.put("package.json", "{}");
    site.startTrusting(
        "{'languages': {'typescript': {'enabled': true, 'js_runtime': 'npm', 'oxlint_tsgolint': true}}}");
    assertThat(site.write("a.ts", "")).isEmpty();
    assertThat(site.log())
        .hasSize(2)
        .allMatch(line -> line.startsWith("npx --no-install biome "))
        .last()
        .asString()
        .contains("--skip=nursery/noFloatingPromises");
  }

  @Test
  void aProjectsOwnLinterScriptReplacesTheBuiltInOne() throws Exception {
    site.put(
        ".plankton/hooks/multi_linter.sh",
        """
        read -r call
        [[ $call == *'"tool_name":"Write"'* && $HOOK_SKIP_SUBPROCESS = 1 && -f $PLANKTON_CONFIG ]] || exit 1
        echo '[hook] [{"line": 2, "code": "OWN1", "message": "no", "linter": "own"}]' >&2; exit 2""");
    site.startTrusting(CONFIG);
    assertThat(site.write("a.txt", "")).contains("a.txt:2: OWN1 no (own)");
  }
}
