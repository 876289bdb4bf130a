package dev.pisup.cli.hooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.policy.agents.Adapter;
import dev.pisup.policy.agents.Adapters;
import dev.pisup.policy.agents.HookInstaller;
import dev.pisup.policy.agents.Moment;
import dev.pisup.policy.audit.AuditLog;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Payloads in each agent's documented shape, and its files. No command is run. */
class AdaptersTest {
  private static final String KEY = "ghp" + "_" + "a1B2c3D4e5F6".repeat(3);

  @TempDir Path home;
  @TempDir Path project;

  private record Answer(int status, String out, String err) {}

  /** agent | tool | its input, where CMD is a command, FILE a path and TEXT what is written. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      claude-code | Bash | {'command':'CMD'}
      claude-code | Write | {'file_path':'FILE','content':'TEXT'}
      claude-code | Edit | {'file_path':'FILE','old_string':'a','new_string':'TEXT'}
      claude-code | MultiEdit | {'file_path':'FILE','edits':[{'old_string':'a','new_string':'TEXT'}]}
      claude-code | runTerminalCommand | {'command':'CMD'}
      claude-code | replace_string_in_file | {'filePath':'FILE','oldString':'a','newString':'TEXT'}
      codex | Bash | {'command':'CMD'}
      codex | shell | {'command':['bash','-lc','CMD']}
      codex | shell | {'command':['apply_patch','*** Begin Patch\\n*** Add File: FILE\\n+TEXT\\n*** End Patch']}
          codex | Bash | {'command':'apply_patch <<EOF\\n*** Begin Patch\\n*** Add File: FILE\\n+TEXT\\n*** End Patch\\nEOF'}
          opencode | patch | {'patchText':'*** Begin Patch\\n*** Add File:FILE\\n+TEXT\\n*** End Patch'}
          claude-code | editFiles | {'files':['first.txt','FILE'],'code':'TEXT'}
          cline | replace_in_file | {'path':'FILE','diff':'--- SEARCH\\na\\n===\\nb\\n+++ REPLACE\\n--- SEARCH\\nc\\n===\\nTEXT'}
          codex | apply_patch | {'command':'*** Begin Patch\\n*** Add File: ok\\n+a\\n*** Update File: FILE\\n@@\\n-a\\n+TEXT\\n*** End Patch'}
      gemini-cli | run_shell_command | {'command':'CMD'}
      gemini-cli | write_file | {'file_path':'FILE','content':'TEXT'}
      gemini-cli | replace | {'file_path':'FILE','old_string':'a','new_string':'TEXT'}
      cursor | Shell | {'command':'CMD','working_directory':''}
      cursor | Write | {'file_path':'FILE','content':'TEXT'}
      kiro | execute_bash | {'command':'CMD'}
      kiro | fs_write | {'command':'create','path':'FILE','file_text':'TEXT'}
      kiro | fs_write | {'command':'str_replace','path':'FILE','old_str':'a','new_str':'TEXT'}
      droid | Execute | {'command':'CMD'}
      droid | Create | {'file_path':'FILE','content':'TEXT'}
      opencode | bash | {'command':'CMD'}
      opencode | edit | {'filePath':'FILE','oldString':'a','newString':'TEXT'}
      cline | execute_command | {'command':'CMD'}
      cline | write_to_file | {'path':'FILE','content':'TEXT'}
      cline | replace_in_file | {'path':'FILE','diff':'------- SEARCH\\na\\n=======\\nTEXT\\n+++++++ REPLACE'}
      amp | Bash | {'cmd':'CMD'}
          claude-code | Monitor | {'command':'CMD'}
          claude-code | mcp__box__do | {'steps':[{'cmd':'CMD'}]}
          kiro | control_bash_process | {'action':'start','command':'CMD'}
          cline | run_commands | {'commands':['pwd',{'command':'sh','args':['-c','CMD']}]}
          cline | run_commands | ['CMD']
          kiro | str_replace | {'path':'FILE','oldStr':'a','newStr':'TEXT'}
          kiro | fs_append | {'path':'FILE','text':'TEXT'}
          kiro | control_bash_process | {'processId':'1','input':'CMD\\n'}
          codex | write_stdin | {'session_id':1,'chars':'print(1)\\rCMD\\r'}
          claude-code | PowerShell | {'command':'CMD'}
          claude-code | NotebookEdit | {'notebook_path':'FILE','new_source':'TEXT'}
          amp | shell_command | {'command':'CMD','workdir':'.'}
          cline | write_to_file | {'file_path':'decoy.txt','path':'FILE','content':'TEXT'}
          cline | editor | {'path':'FILE','new_text':'TEXT'}
          droid | stash_it | {'path':'FILE','content':'TEXT'}
          opencode | patch | {'patch':'--- a/FILE\\n+++ b/FILE\\n@@ -1 +1 @@\\n-a\\n+TEXT'}
      amp | edit_file | {'path':'FILE','old_str':'a','new_str':'TEXT'}
      """)
  void blocksInTheAgentsWayOrStaysSilent(String agent, String tool, String input) throws Exception {
    String payload = beforeTool(agent, tool, input);
    assertThat(
            run(agent, payload.replace("CMD", "ls").replace("FILE", "a.txt").replace("TEXT", "b")))
        .isEqualTo(new Answer(0, "", ""));
    if (input.contains("CMD"))
      assertBlocks(
          agent, payload.replace("CMD", "sudo rm -rf /"), "Blocked dangerous command: rm -rf /");
    else {
      assertBlocks(
          agent,
          payload.replace("FILE", ".env").replace("TEXT", "b"),
          "Cannot write to sensitive file: .env.");
      assertBlocks(
          agent,
          payload.replace("FILE", "a.txt").replace("TEXT", KEY),
          "Potential secret detected");
    }
    List<String> logged = new ArrayList<>();
    new AuditLog(places())
        .read(
            entry ->
                logged.add(entry.path("agent").asText() + " " + entry.path("verdict").asText()));
    assertThat(logged).startsWith(agent + " allow").endsWith(agent + " block");
  }

  @Test
  void commandHooksGetTheEventAndBlockWithTwo() throws Exception {
    write(
        places().agent().resolve("pisup.config.json"),
        """
        {"format": {"enabled": false}, "hooks": {"commands": [
          {"events": ["prompt:submit"], "command": "exit 1"},
          {"events": ["prompt:submit", "mcp:before"], "command": "cat >&2; exit 2"},
          {"events": ["file:delete"], "command": "exit 3", "failMode": "closed"}]}}
        """);
    assertBlocks(
        "gemini-cli",
        "{\"hook_event_name\":\"BeforeAgent\",\"prompt\":\"hi\"}",
        "\"prompt\":\"hi\"");
    assertBlocks(
        "kiro",
        beforeTool("kiro", "@db/query", "{'sql':'x'}"),
        "\"server\":\"db\",\"method\":\"query\",\"params\":{\"sql\":\"x\"}");
    assertBlocks(
        "codex",
        beforeTool("codex", "Bash", "{'command':'rm old.txt'}"),
        "(fail-closed): it exited with 3");
    assertThat(run("codex", beforeTool("codex", "Bash", "{'command':'touch a'}")))
        .isEqualTo(new Answer(0, "", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"hooks\": ",
        "{\"hooks\": {\"commands\": [{\"events\": [\"shel\"], \"command\": \"true\"}]}}"
      })
  void aHookThatCannotBeReadIsNamedInTheListAndBlocksCalls(String settings) throws Exception {
    write(places().agent().resolve("pisup.config.json"), settings);
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    HooksCommand list = new HooksCommand();
    list.verb = "list";
    assertThat(list.run(console("", OutputStream.nullOutputStream(), err))).isOne();
    assertThat(err.toString(UTF_8)).contains("pisup.config.json:1");
    assertBlocks("codex", beforeTool("codex", "Bash", "{'command':'touch a'}"), "has an error");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{", "[]"})
  void whatCannotBeReadIsBlocked(String payload) throws Exception {
    assertBlocks("droid", payload, "cannot read the hook's input");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pisup hooks run codex",
        "/opt/bin/pisup hooks run codex --config=a/b.ts",
        "'/my tools/pisup' hooks run codex '--config=a b.ts'"
      })
  void everyCommandThatInstallWritesIsTakenOutAgain(String command) throws IOException {
    installer(console("", OutputStream.nullOutputStream(), System.err))
        .apply(adapter("codex"), Set.of(Moment.BEFORE_TOOL), command, "install");
    assertThat(files()).hasSize(1);
    install(adapter("codex"), Set.of());
    assertThat(files()).isEmpty();
  }

  static List<Adapter> adapters() {
    return Adapters.ALL;
  }

  @ParameterizedTest
  @MethodSource("adapters")
  void installCanBeRepeatedAndUninstallLeavesNoFile(Adapter adapter) throws IOException {
    assertThat(install(adapter, EnumSet.allOf(Moment.class)).status()).isZero();
    install(adapter, Set.of(Moment.BEFORE_TOOL));
    assertThat(files())
        .singleElement()
        .satisfies(file -> assertThat(file).content().contains("pisup hooks run " + adapter.id()));
    assertThat(install(adapter, Set.of(Moment.BEFORE_TOOL)).out()).contains("up to date");
    install(adapter, Set.of());
    assertThat(files()).isEmpty();
  }

  @Test
  void theUsersOwnEntriesStay() throws Exception {
    String own =
        """
        {
          // mine
          "model": "x",
          "hooks": {
            "PreToolUse": [{"matcher": "Bash", "hooks": [{"type": "command", "command": "./mine && pisup hooks run claude-code"}]}]
          }
        }
        """;
    Path file = write(project.resolve(".claude/settings.json"), own);
    install(adapter("claude-code"), Set.of(Moment.BEFORE_TOOL, Moment.PROMPT));
    assertThat(Json.tree(Files.readString(file)).findValuesAsText("command"))
        .containsExactly(
            "./mine && pisup hooks run claude-code",
            "pisup hooks run claude-code",
            "pisup hooks run claude-code");
    install(adapter("claude-code"), Set.of());
    assertThat(Files.readString(file)).isEqualToIgnoringWhitespace(own);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "claude-code|.claude/settings.json|{\"hooks\": ",
        "claude-code|.claude/settings.json|{\"a\": 1,}",
        "gemini-cli|.gemini/settings.json|{\"hooks\": []}",
        "claude-code|.claude/settings.json|{\"hooks\": {\"preToolUse\": [{\"command\": \"./mine\"}]}}",
        "claude-code|.claude/settings.json|{\"Hooks\": {\"PreToolUse\": [{\"command\": \"./mine\"}]}}",
        "cursor|.cursor/hooks.json|{\"hooks\": {\"preToolUse\": 1}}",
        "cline|.clinerules/hooks/PreToolUse|./mine && pisup hooks run cline"
      })
  void aFileThatCannotBeMergedIsLeftUntouched(String agent, String name, String content)
      throws IOException {
    Path file = write(project.resolve(name), content);
    Answer answer = install(adapter(agent), Set.of(Moment.BEFORE_TOOL));
    assertThat(answer.status()).isOne();
    assertThat(answer.err()).contains(name, "left as it is");
    install(adapter(agent), Set.of());
    assertThat(file).hasContent(content);
  }

  @Test
  void droidsHooksFileIsUsedOnlyWhereItExists() throws IOException {
    install(adapter("droid"), Set.of(Moment.BEFORE_TOOL));
    assertThat(files()).containsExactly(project.resolve(".factory/settings.json"));
    Path hooks = write(project.resolve(".factory/hooks.json"), "{}");
    install(adapter("droid"), Set.of(Moment.BEFORE_TOOL));
    assertThat(files()).containsExactly(hooks);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'hookName':'tool_call','tool_call':{'name':'run_commands','input':{'commands':['CMD']}}}",
        "{'hookName':'NewEvent','toolName':'anything','toolArgs':{'command':'CMD'}}",
        "{'hookName':'NewEvent','command':'CMD'}",
        "{'tool_info':{'command_line':'CMD'}}"
      })
  void aCommandIsJudgedWhateverItsEventIsCalled(String shape) throws Exception {
    String payload = shape.replace('\'', '"');
    assertThat(run("cline", payload.replace("CMD", "ls"))).isEqualTo(new Answer(0, "", ""));
    assertBlocks("cline", payload.replace("CMD", "rm -rf /"), "dangerous command");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          claude-code | Grep | {'pattern':'a','path':'FILE'}
          claude-code | Glob | {'pattern':'*','path':'FILE'}
          claude-code | mcp__fs__read_text_file | {'path':'FILE'}
          claude-code | mcp__pdf__summarize | {'file_path':'FILE'}
          gemini-cli | read_many_files | {'paths':['FILE']}
          gemini-cli | read_many_files | {'include':['a','FILE']}
          cline | read_files | 'FILE'
          cline | read_files | ['a','FILE']
          cline | read_files | {'files':[{'path':'a'},'FILE']}
          cursor | Grep | {'pattern':'a','file_path':'FILE'}
          kiro | fs_read | {'operations':[{'mode':'Image','image_paths':['FILE']}]}
          gemini-cli | list_directory | {'dir_path':'FILE'}
          """)
  void aLookMeetsTheRulesForReadsAndNotThoseForChanges(String agent, String tool, String input)
      throws Exception {
    settings("{'rules':{'deny':{'paths':['vendor'],'reads':['keys']}}}");
    assertThat(run(agent, beforeTool(agent, tool, input.replace("FILE", "vendor"))))
        .isEqualTo(run(agent, beforeTool(agent, tool, input.replace("FILE", "src"))));
    assertBlocks(agent, beforeTool(agent, tool, input.replace("FILE", "keys")), "deny `keys`");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          kiro | smart_relocate | {'sourcePath':'FILE','destinationPath':'b'}
          kiro | smart_relocate | {'sourcePath':'b','destinationPath':'FILE'}
          kiro | delete_file | {'targetFile':'FILE'}
          cursor | Delete | {'file_path':'FILE'}
          cursor | FetchMcpResource | {'server':'a','uri':'b','download_path':'FILE'}
          """)
  void movesDeletionsAndDownloadsMeetTheRulesForChanges(String agent, String tool, String input)
      throws Exception {
    settings("{'rules':{'deny':{'paths':['*.lock']}}}");
    assertThat(run(agent, beforeTool(agent, tool, input.replace("FILE", "a.txt"))))
        .isEqualTo(new Answer(0, "", ""));
    assertBlocks(agent, beforeTool(agent, tool, input.replace("FILE", "a.lock")), "deny `*.lock`");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "**/*|true",
        "conf/*.pem|true",
        "**/A.PE?|true",
        "conf/{a,b}.pem|true",
        "conf/@(a).pem|true",
        "**/*.txt|false",
        "*.pem|false"
      })
  void wildcardsForReadingAreOpenedUp(String pattern, boolean denied) throws Exception {
    settings("{'rules':{'deny':{'reads':['conf/a.pem']}}}");
    write(project.resolve("conf/a.pem"), "");
    write(project.resolve("conf/a.txt"), "");
    String payload = beforeTool("gemini-cli", "read_many_files", "{'include':['" + pattern + "']}");
    if (denied) assertBlocks("gemini-cli", payload, "deny `conf/a.pem`");
    else assertThat(run("gemini-cli", payload)).isEqualTo(new Answer(0, "", ""));
  }

  @Test
  void cursorsMcpCallsMeetTheRulesForTheirServer() throws Exception {
    settings("{'rules':{'deny':{'tools':['mcp__db__*']}}}");
    install(adapter("cursor"), Set.of(Moment.BEFORE_TOOL));
    assertThat(files().get(0)).content().contains("preToolUse", "beforeMCPExecution");
    String payload =
        "{'hook_event_name':'beforeMCPExecution','mcp_server_name':'NAME','command':'npx server','tool_name':'read_file','tool_input':'{}'}"
            .replace('\'', '"');
    assertThat(run("cursor", payload.replace("NAME", "docs"))).isEqualTo(new Answer(0, "", ""));
    assertBlocks("cursor", payload.replace("NAME", "db"), "deny `mcp__db__*`");
  }

  @ParameterizedTest
  @CsvSource({
    "claude-code, PostToolUseFailure, error",
    "cursor, postToolUseFailure, error_message"
  })
  void aFailedCommandIsHeardToo(String agent, String event, String field) throws Exception {
    settings("{'hooks':{'commands':[{'events':['shell:after'],'command':'cat > ~/heard'}]}}");
    install(adapter(agent), Set.of(Moment.AFTER_TOOL));
    assertThat(files().get(0)).content().contains(event);
    run(
        agent,
        "{'hook_event_name':'%s','tool_name':'Shell','tool_input':{'command':'make'},'%s':'no rule'}"
            .formatted(event, field)
            .replace('\'', '"'));
    assertThat(home.resolve("heard")).content().contains("no rule", "\"exitCode\":-1");
  }

  @Test
  void aCallThatHasRunIsNotBlocked() throws Exception {
    String payload =
        beforeTool("cline", "execute_command", "{'command':'rm -rf /'}")
            .replace("PreToolUse", "tool_result")
            .replace("preToolUse", "postToolUse");
    assertThat(run("cline", payload)).isEqualTo(new Answer(0, "", ""));
  }

  @Test
  void cursorIsToldNotToContinueWithABlockedPrompt() throws Exception {
    write(
        places().agent().resolve("pisup.config.json"),
        "{\"hooks\": {\"commands\": [{\"events\": [\"prompt:submit\"], \"command\": \"exit 2\"}]}}");
    assertThat(
            run("cursor", "{\"hook_event_name\":\"beforeSubmitPrompt\",\"prompt\":\"hi\"}").out())
        .contains("\"continue\":false");
  }

  @Test
  void droidsHooksFileIsKeyedByEventAndAnOlderInstallIsMoved() throws Exception {
    Path hooks =
        write(
            project.resolve(".factory/hooks.json"),
            "{'SubagentStop':[],'hooks':{'PreToolUse':[{'hooks':[{'command':'pisup hooks run droid'}]}]}}"
                .replace('\'', '"'));
    install(adapter("droid"), Set.of(Moment.BEFORE_TOOL));
    assertThat(Json.tree(Files.readString(hooks)).fieldNames())
        .toIterable()
        .containsExactly("SubagentStop", "PreToolUse");
  }

  @Test
  void codexGetsTimeForTheEndOfASession() throws Exception {
    install(adapter("codex"), Set.of(Moment.END));
    assertThat(
            Json.tree(Files.readString(files().get(0)))
                .at("/hooks/SessionEnd/0/hooks/0/timeout")
                .asInt())
        .isEqualTo(3);
  }

  private void settings(String json) throws IOException {
    write(places().agent().resolve("pisup.config.json"), json.replace('\'', '"'));
  }

  private static String beforeTool(String agent, String tool, String input) {
    String event = adapter(agent).events().get(Moment.BEFORE_TOOL);
    String shape =
        agent.equals("cline")
            ? "{'hookName':'EVENT','taskId':'s','preToolUse':{'toolName':'TOOL','parameters':INPUT}}"
            : "{'hook_event_name':'EVENT','session_id':'s','tool_name':'TOOL','tool_input':INPUT}";
    return shape
        .replace("EVENT", requireNonNull(event))
        .replace("TOOL", tool)
        .replace("INPUT", input)
        .replace('\'', '"');
  }

  private void assertBlocks(String agent, String payload, String reason) throws Exception {
    Answer answer = run(agent, payload);
    JsonNode out = Json.tree(answer.out());
    boolean cancels = agent.equals("cline");
    boolean denies = agent.equals("gemini-cli");
    assertThat(answer.status()).isEqualTo(cancels || denies ? 0 : 2);
    assertThat(out.path("decision").asText()).isEqualTo(denies ? "deny" : "");
    assertThat(out.path("cancel").asBoolean()).isEqualTo(cancels);
    assertThat(out.path("permission").asText()).isEqualTo(agent.equals("cursor") ? "deny" : "");
    assertThat(
            answer.status() == 2
                ? answer.err()
                : out.path(cancels ? "errorMessage" : "reason").asText())
        .contains(reason)
        .doesNotContain(KEY);
  }

  private Answer run(String agent, String payload) throws Failure {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = HookRun.run(List.of(agent), console(payload, out, err));
    return new Answer(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  private Answer install(Adapter adapter, Set<Moment> moments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    boolean done =
        installer(console("", out, err))
            .apply(adapter, moments, "pisup hooks run " + adapter.id(), "install");
    return new Answer(done ? 0 : 1, out.toString(UTF_8), err.toString(UTF_8));
  }

  private Console console(String input, OutputStream out, OutputStream err) {
    return new Console(
        places(),
        new ByteArrayInputStream(input.getBytes(UTF_8)),
        new PrintStream(out, true, UTF_8),
        new PrintStream(err, true, UTF_8));
  }

  private Places places() {
    return new Places(Map.of("HOME", home.toString(), "PATH", "/usr/bin:/bin"), project);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(project)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  private static Adapter adapter(String id) {
    return Adapters.named(id).orElseThrow();
  }

  private static Path write(Path file, String text) throws IOException {
    AtomicFiles.write(file, text);
    return file;
  }

  static HookInstaller installer(Console console) {
    return new HookInstaller(console.places(), console.out(), console.err(), false);
  }
}
