package dev.pisup.policy.approvals;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Json;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.guards.GuardSettings;
import dev.pisup.supervisor.guards.Guards;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.ToolSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calls of other extensions' tools. Nothing is run. */
class OtherToolsTest {
  private static final String DENY =
      "'deny':{'commands':['git push'],'paths':['*.lock'],'tools':['mcp__my-db__drop*']}";

  @TempDir Path home;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      pass  | pass  | process     | {'action':'start','name':'x','command':'ls'}
      ask   | pass  | process     | {'action':'start','command':'make'}
      ask   | pass  | process     | {'command':'ls','host':'prod'}
      block | block | process     | {'action':'write','id':'1','input':'git push\\n'}
      block | block | send_keys   | {'keys':['git push','Enter']}
      ask   | pass  | process     | {'action':'write','id':'1','input':'print(1)'}
      ask   | pass  | process     | {'action':'write','id':'1','input':'ls'}
      block | block | save        | {'file_path':'a','path':'a.lock','content':'x'}
      block | block | screenshot  | {'output_path':'a.lock'}
      ask   | pass  | npm         | {'command':'test'}
      ask   | pass  | exec        | {'file':'a.sh','content':'make'}
      ask   | pass  | create_job  | {'path':'a.sh','content':'make'}
      ask   | pass  | run         | {'command':'echo','args':['$(make)']}
      ask   | pass  | run         | {'command':'[\\"echo\\", \\"$(make)\\"]'}
      block | block | job         | {'command':'git','args':['push']}
      block | block | anything    | {'steps':[{'cmd':'git push'}]}
      pass  | pass  | save        | {'path':'a','content':'x'}
      ask   | pass  | save        | {'path':'../a','content':'x'}
      ask   | pass  | upload      | {'path':'a','content':'x'}
      ask   | ask   | save        | {'path':'.git/config','content':'x'}
      ask   | ask   | save        | {'path':'@.pi/pisup.config.json','content':'x'}
      block | block | save        | {'path':'a.lock','content':'x'}
      ask   | ask   | write_file  | {'filepath':'.pi/pisup.config.json','content':'x'}
      block | block | save        | {'TargetFile':'a.lock','CodeContent':'x'}
      block | block | mcp         | {'tool':'serena_replace_symbol_body','args':{'relative_path':'a.lock','body':'x'}}
      ask   | pass  | save        | {'path':'a','content':'x','Content':'y'}
      ask   | ask   | lsp_rename  | {'file':'.pi/pisup.config.json','newName':'b'}
      ask   | ask   | anything    | {'path':'.pi/pisup.config.json'}
      ask   | ask   | fs          | {'action':'write','file':'a.lock','text':'x'}
      ask   | pass  | lsp_hover   | {'file':'a.lock','line':1}
      block | block | copy_file   | {'source':'a','destination':'a.lock'}
      ask   | pass  | directions  | {'destination':'a.lock'}
      block | block | bg_run      | {'shellCommand':'git push'}
      block | block | run         | {'argv':['git','push']}
      block | block | exec        | {'command':'git','arguments':['push']}
      block | block | ctx_execute | {'language':'shell','code':'git push'}
      ask   | pass  | ctx_execute | {'language':'python','code':'git push'}
      block | block | delete_file | {'path':'a.lock'}
      block | block | move_file   | {'source':'a','destination':'a.lock'}
      pass  | pass  | apply_patch | {'operations':[{'type':'create_file','path':'a','diff':'+x'},{'type':'update_file','path':'b','diff':'@@\\n-a\\n+b'}]}
      ask   | ask   | apply_patch | {'operations':[{'type':'create_file','path':'.pi/pisup.config.json','diff':'+x'}]}
      block | block | apply_patch | {'input':'*** Begin Patch\\n*** Update File: a\\n*** Move to: a.lock\\n*** End Patch'}
      block | block | patch       | {'patch':'diff --git a/a b/a.lock\\nrename from a\\nrename to a.lock'}
      block | block | edit        | {'path':'a','oldText':'a','newText':'b','multi':[{'path':'a.lock','oldText':'a','newText':'b'}]}
      block | block | bash        | {'cmd':'git push'}
      ask   | pass  | bash        | {'program':'make'}
      pass  | pass  | todo        | {'action':'add','text':'x'}
      pass  | pass  | mcp         | {'search':'x'}
      ask   | pass  | mcp         | {'search':'x','tool':'db_query'}
      block | block | mcp         | {'tool':'my_db_drop_table'}
      block | block | mcp         | {'tool':'drop_table','server':'my-db'}
      block | block | mcp         | {'tool':'fs_write_file','args':{'path':'a.lock','content':'x'}}
      ask   | pass  | codemode    | {'code':'an extension of the same name'}
      block | block | save        | {'target':'a.lock','content':'x'}
      ask   | pass  | save        | {'target':'a','content':'x'}
      ask   | ask   | put         | {'target':'.pi/pisup.config.json','body':'x'}
      ask   | ask   | publish     | {'where':'a.lock','content':'x'}
      ask   | ask   | publish     | {'folder':'.pi','name':'settings.json','content':'x'}
      ask   | pass  | send        | {'target':'a.lock','message':'x'}
      ask   | pass  | create_issue | {'title':'a.lock','labels':['a.lock'],'body':'git push'}
      block | block | document    | {'uri':'file://$PWD/a%2Elock?v=1','content':'x'}
      block | block | save        | {'path':'file://localhost$PWD/a.lock#top','content':'x'}
      ask   | pass  | save        | {'path':'file://$PWD/100%','content':'x'}
      ask   | pass  | save        | {'uri':'https://example.org/a.lock','content':'x'}
      ask   | pass  | lsp_hover   | {'textDocument':{'uri':'file://$PWD/a.lock'}}
      ask   | ask   | lsp_apply   | {'changes':{'file://$PWD/a.lock':[{'newText':'x'}]}}
      pass  | pass  | write_files | {'files':{'a':'x','b.json':'{\\"command\\":\\"git push\\"}'}}
      block | block | write_files | {'files':{'a':'x','b.lock':{'content':'x'}}}
      ask   | ask   | bootstrap   | {'files':{'.pi/settings.json':'x'}}
      block | block | move_file   | {'source':'a','target':'a.lock'}
      ask   | ask   | rename_file | {'path':'.pi/a','new_name':'settings.json'}
      ask   | ask   | export      | {'id':'1','dest':'a.lock'}
      ask   | pass  | export      | {'file':'a.lock','to':'pdf'}
      ask   | ask   | render      | {'options':{'outFile':'a.lock'}}
      ask   | pass  | mcp__fs__get_file_info | {'path':'a.lock'}
      ask   | pass  | mcp__text-editor__get_text_file_contents | {'files':[{'file_path':'a.lock'}]}
      ask   | pass  | mcp         | {'tool':'serena_find_symbol','args':{'relative_path':'a.lock'}}
      ask   | ask   | mcp         | {'tool':'ide_reformat','args':{'path':'a.lock'}}
      pass  | pass  | run         | {'program':'ls','args':['-l']}
      block | block | spawn       | {'program':'git','args':['push']}
      block | block | spawn       | {'executable':'git','argv':['push']}
      ask   | ask   | spawn       | {'file':'git','args':['push']}
      ask   | ask   | git         | {'args':['push']}
      ask   | pass  | git         | {'args':['log']}
      ask   | ask   | shell       | {'line':'git push'}
      block | block | deploy      | {'script':'git push','interpreter':'bash'}
      ask   | ask   | deploy      | {'script':'make\\ngit push'}
      ask   | ask   | deploy      | {'hooks':{'afterCommands':['echo > .pi/settings.json']}}
      ask   | pass  | evaluate    | {'script':'rows => $.all\\n$(a).click()'}
      ask   | ask   | deploy      | {'script':'pisup trust'}
      ask   | pass  | monitor     | {'pattern':'git push'}
      ask   | ask   | shell       | {'message':'git push'}
      ask   | ask   | mcp__web__get | {'url':'https://example.org/a','path':'.pi/settings.json'}
      ask   | ask   | mcp         | {'tool':'mail_get_attachment','args':{'id':'1','path':'a.lock'}}
      ask   | pass  | mcp         | {'tool':'fs_read_text_file','args':{'path':'a.lock'}}
      ask   | pass  | run_query   | {'query':'git push'}
      """)
  void inModeWritesAndWithTheToolAllowed(String alone, String allowed, String tool, String input)
      throws Exception {
    ApprovalsFixture plain = new ApprovalsFixture(home, Mode.WRITES, "{'rules':{" + DENY + "}}");
    assertThat(plain.verdict(call(plain, tool, input))).isEqualTo(alone);
    ApprovalsFixture allowing =
        new ApprovalsFixture(
            home, Mode.OFF, "{'rules':{'allow':{'tools':['" + tool + "']}," + DENY + "}}");
    assertThat(allowing.verdict(call(allowing, tool, input))).isEqualTo(allowed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      process | {'command':'touch a'}        | {'command':'mkdir a'}
      process | {'action':'list'}            | {'action':'start','command':'make'}
      process | {'action':'write','input':'a(1)'} | {'action':'write','input':'b(1)'}
      npm     | {'command':'test'}           | {'command':'publish'}
      save    | {'path':'a','content':'x'}   | {'path':'b','content':'x'}
      upload  | {'path':'a','content':'x'}   | {'path':'b','content':'x'}
      exec    | {'file':'a','content':'x'}   | {'file':'a','content':'y'}
      delete  | {'path':'a'}                 | {'path':'../b'}
      mcp     | {'tool':'db_query'}          | {'tool':'db_drop'}
      mcp     | {'tool':'db_query'}          | {'tool':'db_query','action':'install'}
      mcp     | {'connect':'db'}             | {'tool':'db_drop'}
      """)
  void aGrantIsNotForTheWholeTool(String tool, String granted, String other) throws Exception {
    ApprovalsFixture user = new ApprovalsFixture(home, Mode.OFF, "{}");
    user.answer(call(user, tool, granted), "Session");
    assertThat(user.verdict(call(user, tool, granted))).isEqualTo("pass");
    assertThat(user.verdict(call(user, tool, other))).isEqualTo("ask");
  }

  @Test
  void settingsDescribeMoreToolsAndTurnHarmlessOnesOff() throws Exception {
    ApprovalsFixture user =
        new ApprovalsFixture(
            home,
            Mode.OFF,
            "{'otherTools':{'passHarmless':false,'shapes':[{'tool':'la* ','command':' line'}]}}");
    assertThat(user.verdict(call(user, "todo", "{}"))).isEqualTo("ask");
    assertThat(user.verdict(call(user, "clock", "{}").with(Set.of(ToolCall.Trait.READ_ONLY))))
        .isEqualTo("ask");
    ToolCall launch = call(user, "launch", "{'line':'ls','when':'now'}");
    assertThat(user.verdict(launch)).isEqualTo("pass");
    assertThat(
            user.configs.workspace().effects(launch).commandField().map(Effects.CommandField::name))
        .contains("line");
  }

  @ParameterizedTest
  @CsvSource({
    "cwd, dir, needs `command`",
    "path, '', names no field",
    "command, job., names no field"
  })
  void aShapeThatCanNeverApplyIsReported(String key, String field, String message)
      throws Exception {
    ApprovalsFixture user =
        new ApprovalsFixture(
            home,
            Mode.OFF,
            "{'otherTools':{'shapes':[{'tool':'a','" + key + "':'" + field + "'}]}}");
    assertThat(user.configs.get(ToolSettings.SECTION).shapes()).isEmpty();
    assertThat(
            user.configs.files().stream()
                .flatMap(file -> file.problems().stream())
                .toList()
                .toString())
        .contains(message);
  }

  @Test
  void anAllowedToolsWildcardsMeetTheDenyRulesAndTheProtectedFiles() throws Exception {
    ApprovalsFixture user =
        new ApprovalsFixture(
            home, Mode.OFF, "{'rules':{'allow':{'tools':['ast_replace']}," + DENY + "}}");
    AtomicFiles.write(user.project.resolve("src/a.lock"), "");
    AtomicFiles.write(user.project.resolve("src/a.js"), "");
    assertThat(user.verdict(call(user, "ast_replace", "{'paths':['**/*.js']}"))).isEqualTo("pass");
    assertThat(user.verdict(call(user, "ast_replace", "{'paths':['src/a.*']}"))).isEqualTo("ask");
    AtomicFiles.write(user.project.resolve(".pi/settings.json"), "{}");
    assertThat(user.verdict(call(user, "ast_replace", "{'paths':['**/*.json']}"))).isEqualTo("ask");
  }

  @Test
  void deniedReadsAndTheGuardsHoldForWhatAnAllowedToolMayDo() throws Exception {
    ApprovalsFixture user =
        new ApprovalsFixture(
            home, Mode.OFF, "{'rules':{'allow':{'tools':['*']},'deny':{'reads':['*.key']}}}");
    assertThat(
            List.of(
                call(user, "read_resource", "{'uri':'file://$PWD/a.key'}"),
                call(user, "navigate", "{'url':'file://$PWD/a.key'}"),
                call(user, "clock", "{'zoneFile':'a.key'}").with(Set.of(ToolCall.Trait.READ_ONLY)),
                call(user, "deploy", "{'script':'cat a.key'}"),
                call(user, "todo", "{'items':[{'file':'a.key'}]}")))
        .map(user::verdict)
        .containsExactly("block", "ask", "ask", "ask", "pass");
    Guards guards = new Guards(GuardSettings.SECTION.defaults(), user.configs.places());
    assertThat(guards.inspect(call(user, "deploy", "{'script':'rm -rf ~'}"))).hasSize(1);
  }

  @Test
  void aScriptAsksOnlyIfItReachesForModels() throws Exception {
    ApprovalsFixture user = new ApprovalsFixture(home, Mode.OFF, "{}");
    Set<ToolCall.Trait> own = Set.of(ToolCall.Trait.BUILT_IN);
    assertThat(
            user.verdict(
                call(user, "codemode", "{'code':'tools.ls({path: `src/models`})'}").with(own)))
        .isEqualTo("pass");
    assertThat(
            user.verdict(call(user, "codemode", "{'code':'models.generateImages(m)'}").with(own)))
        .isEqualTo("ask");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          timeout 9 claude -p go       | claude is another agent
          npx -y @openai/codex@1 exec  | codex is another agent
          tmux send-keys 'pi -p go'    | through tmux, pi may not be supervised
          ssh box pi -p go             | through ssh, pi is not supervised
          docker run box gemini        | through docker, gemini is not supervised
          ./binary/pi -p go            | single binary is not supervised
          NODE_OPTIONS=-x npx pi -p go |
          PATH=/a NODE_OPTIONS= pi -p go | this pi may not be supervised
          unset NODE_OPTIONS; /bin/node a/pi-coding-agent/dist/cli.js | this pi may not be supervised
          env -i HOME=/a npx pi -p go  | this pi may not be supervised
          sudo pi -p go                | this pi may not be supervised
          env -i make; pi -p go        |
          NODE_OPTIONS=-x pi -p go     |
          ./script/pi -p go            |
          pi -p 'ask claude'           |
          tmux kill-session -t api     |
          """)
  void theDialogSaysWhenACommandStartsAnAgentOutOfReach(String command, @Nullable String warning)
      throws Exception {
    ApprovalsFixture user = new ApprovalsFixture(home, Mode.OFF, "{}");
    AtomicFiles.write(user.project.resolve("binary/pi"), "\177ELF");
    AtomicFiles.write(user.project.resolve("script/pi"), "#!/usr/bin/env node");
    ToolCall inTool =
        call(user, "interactive_shell", "{'command':'" + command.replace('\'', ' ') + "'}");
    for (ToolCall call : List.of(user.bash(command), inTool)) {
      user.answer(call, "Block");
      String shown = user.asked.remove(0).body().toString();
      if (warning == null) assertThat(shown).doesNotContain("supervised");
      else assertThat(shown).contains(warning);
    }
  }

  private static ToolCall call(ApprovalsFixture user, String tool, String input)
      throws Json.Invalid {
    JsonNode fields = Json.tree(input.replace('\'', '"').replace("$PWD", user.project.toString()));
    Optional<Path> file =
        Optional.of(user.project.resolve(fields.path("path").asText()))
            .filter(path -> tool.equals("edit"));
    return new ToolCall("id", tool, fields, user.project, file)
        .with(Set.of(ToolCall.Trait.FOREIGN));
  }
}
