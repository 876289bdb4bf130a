package dev.pisup.cli.hooks;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import dev.pisup.policy.hooks.HookFiles;
import dev.pisup.policy.hooks.HookPolicy;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.guards.GuardSettings;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.settings.Trust.TrustRequest;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.workspace.Effects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Configs in a real Node, without pi. */
class HookConfigIT {
  private static final String IMPORT =
      "import { builtinHooks, defineConfig, hook } from '@premierstudio/ai-hooks';\n";

  @AutoClose private final Sandbox box = new Sandbox().onPath(Tools.npm(NpmPackage.NODE));
  @AutoClose private final Processes processes = new Processes();
  private final List<String> told = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @CsvSource({"20, ts", "20, js", "20, mjs", "20, mts", "22, ts", "22, js", "22, mjs", "22, mts"})
  void everyKindOfConfigRunsWithoutItsPackage(String node, String ending) throws Exception {
    box.onPath(Tools.npm(new NpmPackage("node", node)));
    box.write("lib/word.mjs", IMPORT + "export const word = await Promise.resolve('publish');");
    String typed =
        ending.endsWith("ts")
            ? "import { HookContext } from '@premierstudio/ai-hooks';\nenum Kind { A }\nlet unused: HookContext;\n"
            : "";
    HookPolicy policy =
        trusted(
            "ai-hooks.config." + ending,
            IMPORT
                + typed
                + """
        import { word } from './lib/word.mjs';
        export default defineConfig({
          extends: [{ hooks: builtinHooks }],
          hooks: [
            hook('before', ['shell:before'], async (ctx, next) => {
              ctx.results.push({ blocked: true, reason: ctx.state.get('major')() + ' ' + ctx.tool.name });
            }).filter((event) => event.command.includes(word)).build(),
            hook('before', ['shell:before'], (ctx, next) => {
              ctx.state.set('major', () => process.versions.node.split('.')[0]);
              next();
            }).priority(50).build(),
          ],
        });
        """);
    assertThat(policy.judge(bash("npm publish")))
        .as(told.toString())
        .isEqualTo(new Verdict.Block(node + " test"));
    assertThat(policy.judge(bash("npm test"))).isEqualTo(Verdict.NO_OPINION);
    assertThat(policy.judge(bash("echo A=1 > .env")).reason())
        .startsWith("Cannot write to sensitive file: .env.");
    assertThat(told).isEmpty();
  }

  @Test
  void oneWorkerLastsUntilItDiesOrIsStuck() throws Exception {
    HookPolicy policy =
        trusted(
            "ai-hooks.config.js",
            IMPORT
                + """
        import { writeSync } from 'node:fs';
        let calls = 0;
        export default {
          settings: { failMode: 'closed', hookTimeout: 6000 },
          hooks: [hook('before', ['shell:before'], async ({ event, results }) => {
            calls++;
            writeSync(1, '{"op":"done"}\\n');
            if (event.command === 'throw') throw new Error('boom');
            if (event.command === 'die') process.exit(7);
            while (event.command === 'spin');
            const data = calls % 2 ? {} : Array(300000).fill(0);
                    data.self = data;
            results.push({ blocked: true, reason: 'call ' + calls, data });
          }).id('moody').build()],
        };
        """);
    List<String> reasons = new ArrayList<>();
    for (String command : List.of("a", "throw", "a", "die", "a", "a", "spin", "a"))
      reasons.add(
          policy
              .judge(bash(command))
              .reason()
              .lines()
              .findFirst()
              .orElseThrow()
              .replaceFirst(": \\{.*", ""));
    assertThat(reasons)
        .containsExactly(
            "call 1",
            "Hook chain error (fail-closed): boom",
            "call 3",
            "Hook chain error (fail-closed): Node exited with 7",
            "call 1",
            "call 2",
            "Hook \"moody\" timed out after 6000ms",
            "call 1");

    box.write("ai-hooks.config.js", "export default { hooks: [] };");
    policy.judge(bash("die"));
    assertThat(policy.judge(bash("touch a")).reason())
        .as("a restart runs no code that was not trusted")
        .contains("has changed since it was trusted");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      const a: = 1;                                             | Unexpected token
      const a: number = missing();                              | missing is not defined
      import 'no-such-package';                                 | Cannot find module
      export default { hook: [] };                              | needs a "hooks" array
      export default { hooks: [hook('before', ['shel'], () => {}).build()] }; | "shel" is no event
      """)
  void aConfigThatFailsIsNamedWithItsLineAndChangesAsk(String third, String cause)
      throws Exception {
    HookPolicy policy =
        trusted("ai-hooks.config.ts", IMPORT + "interface Gone { a: string }\n" + third + "\n");
    assertThat(policy.judge(bash("ls"))).isEqualTo(Verdict.NO_OPINION);
    assertThat(policy.judge(bash("touch a")))
        .isInstanceOfSatisfying(Verdict.Ask.class, ask -> assertThat(ask.insists()).isTrue());
    assertThat(told)
        .singleElement()
        .asString()
        .startsWith("ai-hooks.config.ts:3: ")
        .contains(cause);
  }

  @Test
  void anotherAgentGetsTheConfigOnlyAsItWasTrusted() throws IOException {
    box.onPath(requireNonNull(Tools.LAUNCHER.getParent()));
    String rule =
        "export const rule = { id: 'r', phase: 'before', events: ['shell:before', 'prompt:submit'], handler: (ctx) => ctx.results.push({ blocked: true, reason: 'by rule' }) };";
    box.write("rule.ts", rule);
    box.write(
        "ai-hooks.config.ts",
        "import { writeFileSync } from 'node:fs';\nimport { rule } from './rule.js';\nwriteFileSync('loaded', '');\nexport default { hooks: [rule] };");
    assertThat(claude("touch a")).isEqualTo(new Outcome(0, "", ""));
    assertThat(box.run("hooks", "status").out()).contains("ai-hooks.config.ts (not trusted)");
    box.run("trust");
    box.run("check", "touch a");
    assertThat(box.project.resolve("loaded")).doesNotExist();

    assertThat(box.run("hooks", "install", "--tools=claude-code,nope").err()).contains("nope");
    assertThat(Files.readString(box.project.resolve(".claude/settings.json")))
        .contains("\"pisup hooks run claude-code\"", "UserPromptSubmit")
        .doesNotContain("PostToolUse");
    assertThat(claude("touch a")).isEqualTo(new Outcome(2, "", "by rule\n"));
    box.write("rule.ts", rule + "// changed");
    assertThat(claude("touch a").err()).contains("rule.ts has changed since it was trusted");
  }

  @Test
  void thePluginsOfOpenCodeAndAmpBlockThroughPisup() {
    box.run("hooks", "install", "--tools=opencode,amp");
    Path driver =
        box.write(
            "driver.mjs",
            """
        import { readFileSync } from 'node:fs';
        const load = (file) => import('data:text/javascript,' + encodeURIComponent(readFileSync(file, 'utf8')));
        const opencode = await (await load('.opencode/plugins/pisup.js')).Pisup({ directory: process.cwd() });
        for (const filePath of ['a.txt', '.env']) {
          console.log(await opencode['tool.execute.before']({ tool: 'write' }, { args: { filePath, content: '' } }).catch(String));
        }
        const hooks = {};
        await (await load('.opencode/plugins/pisup.js')).default.setup({
          location: { directory: process.cwd() }, tool: { hook: (name, run) => (hooks[name] = run) }, event: { subscribe: () => [] } });
        console.log('v2', await hooks['execute.before']({ tool: 'write', input: { path: '.env', content: '' } }).catch(String));
        const amp = {};
        (await load('.amp/plugins/pisup.ts')).default({ on: (name, handler) => (amp[name] = handler) });
        console.log((await amp['tool.call']({ tool: 'create_file', input: { path: '.env', content: '' } })).action);
        """);
    assertThat(
            Outcome.of(
                    List.of(
                        Tools.npm(NpmPackage.NODE).resolve("node").toString(), driver.toString()),
                    box.places(),
                    "")
                .out())
        .startsWith("undefined\nError: Cannot write to sensitive file: .env.")
        .contains("v2 Error: Cannot write to sensitive file")
        .endsWith("\nreject-and-continue\n");
  }

  private Outcome claude(String command) {
    return box.pipe(
        "{\"hook_event_name\":\"PreToolUse\",\"tool_name\":\"Bash\",\"tool_input\":{\"command\":\""
            + command
            + "\"}}",
        "hooks",
        "run",
        "claude-code");
  }

  private HookPolicy trusted(String name, String code) throws IOException {
    box.write(name, code);
    HookFiles files = new HookFiles(Optional.empty());
    Configs configs =
        new Configs(
            box.places(),
            List.of(Declaration.of(GuardSettings.SECTION), files),
            Ui.NONE,
            told::add);
    configs.trust().grant(configs.allRequests().stream().map(TrustRequest::file).toList());
    return new HookPolicy(
        configs, files, processes, () -> new HookContext.Source("test", "1"), told::add);
  }

  private Effects bash(String command) {
    return new Effects(ToolCall.bash("1", command, box.project), box.places());
  }
}
