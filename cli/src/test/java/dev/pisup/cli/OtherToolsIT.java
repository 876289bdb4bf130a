package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tools of other extensions, in a real pi. */
class OtherToolsIT {
  private static final NpmPackage MCP_ADAPTER = new NpmPackage("pi-mcp-adapter", "2.36.0");

  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void aPatchIsShownAsItsDiffShownAnewAndUndone(Pi pi) {
    Path file = box.write("list.txt", "apples\npears\n");
    Path extension =
        box.write(
            "~/patch.ts",
            """
        import { readFileSync, writeFileSync } from 'node:fs';
        export default (pi) => pi.registerTool({ name: 'apply_patch', label: 'patch', description: 'x', parameters: { type: 'object' },
          execute: async () => (writeFileSync('list.txt', readFileSync('list.txt', 'utf8').replace('pears', 'figs')), { content: [] }) });""");
    box.model.add(
        call(
            Reply.Call.of(
                "apply_patch",
                Map.of(
                    "input",
                    "*** Begin Patch\n*** Update File: list.txt\n@@\n-pears\n+figs\n*** End Patch"))),
        say("finished"));
    Tmux terminal =
        box.start(pi, "-e", extension.toString())
            .submit("go")
            .awaitDialog("Edit file?")
            .awaitDialog("+2 figs");
    box.write("list.txt", "plums\napples\npears\n");
    terminal.awaitDialog("has changed meanwhile").allow("1 plums").await("finished");
    assertThat(file).hasContent("plums\napples\nfigs\n");
    terminal.awaitFooter("1 file").submit("/undo").allow("list.txt");
    Await.until(() -> assertThat(file).hasContent("plums\napples\npears\n"));
  }

  @Test
  void whatPisSshExampleWritesIsNeitherComparedNorFormattedHere() throws IOException {
    Path remote = Files.createDirectory(box.home.resolve("remote"));
    box.script("~/bin/ssh", "shift; exec sh -c \"$*\"");
    box.onPath(box.home.resolve("bin")).onPath(Tools.npm(NpmPackage.PRETTIER));
    box.write(".prettierrc", "{}");
    Path local = box.write("a.json", "{\"a\":   1}");
    box.model.add(call(write("a.json", "{\"a\":   1}")), say("finished"));
    Path example = home(NpmPackage.PI).resolve("examples/extensions/ssh.ts");
    box.start(Pi.FULLSCREEN, "-e", example.toString(), "--ssh", "stand-in:" + remote)
        .submit("go")
        .awaitDialog("an extension has replaced this tool")
        .allow("{\"a\":   1}")
        .await("finished")
        .quit();
    assertThat(remote.resolve("a.json")).hasContent("{\"a\":   1}");
    assertThat(local).hasContent("{\"a\":   1}");
  }

  @Test
  void aGrantThroughTheMcpAdapterIsForTheInnerTool() {
    Path server =
        box.write(
            "~/server.mjs",
            """
        import { createInterface } from 'node:readline';
        const tools = ['query', 'update', 'drop'].map((name) => ({ name, description: name, inputSchema: { type: 'object' } }));
        for await (const line of createInterface({ input: process.stdin })) {
          const { id, method, params } = JSON.parse(line);
          const result = {
            initialize: { protocolVersion: params?.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: 'db', version: '1' } },
            'tools/list': { tools },
            'tools/call': { content: [{ type: 'text', text: `ran ${params?.name} ${params?.arguments?.n}` }] },
          }[method];
          if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, ...(result ? { result } : { error: { code: -32601, message: method } }) }));
        }""");
    box.write(
        "~/.config/mcp/mcp.json",
        "{\"mcpServers\": {\"db\": {\"command\": \"node\", \"args\": [\"" + server + "\"]}}}");
    box.write(
        "~/.pi/agent/pisup.config.json",
        "{\"rules\": {\"deny\": {\"tools\": [\"mcp__db__drop\"]}}}");
    box.model.add(
        call(
            Reply.Call.of("mcp", Map.of("search", "query")),
            mcp("db_query", 1),
            mcp("db_query", 2),
            mcp("db_drop", 3),
            mcp("db_update", 4)),
        say("finished"));
    box.start(Pi.FULLSCREEN, "-e", home(MCP_ADAPTER).toString())
        .submit("go")
        .awaitDialog("tool mcp db_query")
        .keys("M-s")
        .awaitDialog("tool mcp db_update")
        .keys("M-r")
        .await("Reason:")
        .type("not that\r");
    assertThat(box.awaitRequest(2))
        .contains("ran query 1", "ran query 2", "deny `mcp__db__drop`", "not that")
        .doesNotContain("ran drop", "ran update");
  }

  private static Reply.Call mcp(String tool, int number) {
    return Reply.Call.of("mcp", Map.of("tool", tool, "args", Map.of("n", number)));
  }

  private static Path home(NpmPackage installed) {
    return Tools.npm(installed).resolveSibling(installed.name());
  }
}
