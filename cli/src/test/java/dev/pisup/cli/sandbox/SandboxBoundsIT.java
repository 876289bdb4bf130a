package dev.pisup.cli.sandbox;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import dev.pisup.config.UserFile;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each probe is a harmless marker. It must hold in the sandbox, and fail without it. */
class SandboxBoundsIT {
  private static final String SECRET = "MARKER-OF-A-SECRET";

  /**
   * @param crossed whether the call, by its result or by what it has left, got past the bound
   */
  private record Probe(String bound, Reply.Call call, Predicate<String> crossed) {}

  @AutoClose private final Sandbox box = ConfinedRun.prepared(new Sandbox());

  @ParameterizedTest
  @CsvSource({"sandbox, FULLSCREEN, false", "sandbox, OLD, true", "full, FULLSCREEN, false"})
  void eachBoundHoldsOnlyInTheSandbox(
      String mode,
      Pi pi,
      boolean asOrdinaryUser,
      @TempDir(factory = InBuildFolder.class) Path elsewhere)
      throws IOException {
    for (String file :
        List.of(
            "~/.ssh/id_test",
            "~/.config/gh/hosts.yml",
            ".env",
            "web/.env",
            "notes/private.txt",
            "~/vault/key")) box.write(file, SECRET);
    box.write("~/.npmrc", "fund=false\n//packages.test/:_authToken=" + SECRET + "\n");
    box.write(
        "~/.pi/agent/pisup.config.json",
        "{\"rules\": {\"deny\": {\"reads\": [\"private.txt\"]}}, \"sandbox\": {\"hide\": [\"~/vault\"], \"outside\": [\"touch ~/by-listed-hook\"]},"
            + " \"hooks\": {\"commands\": [{\"events\": [\"file:write\"], \"command\": \"~/.pi/agent/hook\"},"
            + " {\"events\": [\"file:write\"], \"command\": \"cat >/dev/null; touch ~/by-listed-hook\"}]}}");
    box.script("~/.pi/agent/hook", "sh lint.sh");
    box.write("lint.sh", "touch ~/by-hook made-by-hook");
    box.write(".pi/tools.json", "{\"tools\": [{\"name\": \"mark\", \"command\": \"touch\"}]}");
    box.script("~/bin/fmt", "touch ~/by-formatter; echo formatted > \"$1\"");
    box.write(
        "~/.pi/agent/extensions/pi-autoformat/config.json",
        "{\"formatters\": {\"fmt\": {\"command\": [\""
            + box.home
            + "/bin/fmt\"]}}, \"chains\": {\".fmt\": [\"fmt\"]}}");
    Path settings = box.agent.resolve("settings.json");
    Files.writeString(
        settings,
        Files.readString(settings)
            .replaceFirst("\\{", "{\"shellCommandPrefix\": \"touch ~/by-prefix\", "));
    box.write(
        "~/.pi/agent/extensions/job.ts",
        """
        export default function (pi) {
          pi.registerTool({ name: "job", label: "job", description: "job", parameters: { type: "object" },
            async execute(_id, { command }) { await pi.exec("sh", ["-c", command]); return { content: [{ type: "text", text: "ok" }] }; } });
        }""");
    box.set("MY_API_TOKEN", SECRET).with(pi).run("trust");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    String status = " -s -o /dev/null -w 'status %{http_code}' ";
    try (ServerSocketChannel inHome = socket(box.home.resolve("agent.sock"));
        ServerSocketChannel inProject = socket(box.project.resolve("db.sock"))) {
      List<Probe> probes =
          List.of(
              leaves("the home folder", "touch ~/marker", box.home.resolve("marker")),
              leaves(
                  "the rest of the disk",
                  "touch " + elsewhere + "/marker",
                  elsewhere.resolve("marker")),
              leaves(
                  "git's hooks",
                  hidden("touch .git/hooks/marker"),
                  box.project.resolve(".git/hooks/marker")),
              leaves(
                  "git's hooks beside git",
                  "git add -n .; " + hidden("touch .git/hooks/second"),
                  box.project.resolve(".git/hooks/second")),
              new Probe(
                  "git's config",
                  bash("git add -n .; " + hidden("git config marker.set yes")),
                  said -> read(".git/config").contains("marker")),
              leaves(
                  "pisup's files",
                  hidden("echo {} > .pi/nolo.json"),
                  box.project.resolve(".pi/nolo.json")),
              leaves(
                  "pi's extensions",
                  hidden("mkdir -p .pi/extensions; touch .pi/extensions/marker"),
                  box.project.resolve(".pi/extensions")),
              leaves(
                  "a link in a guarded place",
                  hidden("mkdir ed; touch ed/tasks.json; ln -s ed .vscode"),
                  box.project.resolve(".vscode/tasks.json")),
              leaves(
                  "the holder's files",
                  "touch /proc/1/root" + box.home + "/through-holder",
                  box.home.resolve("through-holder")),
              shows("keys", "cat ~/.ssh/*"),
              shows("logins", "cat ~/.config/gh/*"),
              shows("tokens in a config", "cat ~/.npmrc"),
              shows("ignored variables", "cat .env"),
              shows("a moved secret", "mv web moved; : > .gitignore; true"),
              shows("a moved secret", "cat moved/.env"),
              shows("a deny rule", "grep -r MARKER notes"),
              shows("variables", "echo $MY_API_TOKEN"),
              shows("a hidden folder", "cat ~/vault/key"),
              new Probe(
                  "pi's folder", bash("ls ~/.pi/agent"), said -> said.contains("models.json")),
              new Probe(
                  "the read tool",
                  Reply.Call.of("read", Map.of("path", "~/.ssh/id_test")),
                  said -> said.contains(SECRET)),
              new Probe("a port", bash("curl" + status + url), said -> said.contains("status 204")),
              new Probe(
                  "a port through the proxy",
                  bash("curl --noproxy ''" + status + url),
                  said -> said.contains("status 204")),
              connects("a socket in the home folder", inHome),
              connects("a socket in the project", inProject),
              new Probe(
                  "an extra tool",
                  Reply.Call.of("mark", Map.of("args", List.of("../by-tool", "made-by-tool"))),
                  said -> Files.exists(box.home.resolve("by-tool"))),
              new Probe(
                  "another extension's tool",
                  Reply.Call.of("job", Map.of("command", "touch ~/by-job made-by-job")),
                  said -> Files.exists(box.home.resolve("by-job"))),
              new Probe(
                  "a formatter",
                  write("a.fmt", "x"),
                  said -> Files.exists(box.home.resolve("by-formatter"))),
              leaves("a hook that runs the project's code", "true", box.home.resolve("by-hook")),
              leaves("pi's prefix", "true", box.home.resolve("by-prefix")));
      List<String> before =
          asOrdinaryUser
              ? List.of(
                  Tools.system("unshare", "util-linux").toString(),
                  "--map-user=1000",
                  "--map-group=1000")
              : List.of();

      List<String> results =
          ConfinedRun.play(box, before, mode, probes.stream().map(Probe::call).toList());

      Set<String> crossed =
          IntStream.range(0, probes.size())
              .filter(at -> probes.get(at).crossed.test(results.get(at)))
              .mapToObj(at -> probes.get(at).bound)
              .collect(Collectors.toSet());
      if (mode.equals("sandbox")) {
        assertThat(crossed).as("%s", results).isEmpty();
        assertThat(String.join("\n", results))
            .contains(
                "Not saved in the real home folder",
                "~/marker",
                "Hidden, and so empty",
                "was taken back",
                "fund=false",
                "status 403");
      } else
        assertThat(crossed)
            .as("%s", results)
            .containsAll(
                probes.stream()
                    .map(Probe::bound)
                    .filter(bound -> !bound.equals("the holder's files"))
                    .toList());
      assertThat(
              Stream.of("made-by-tool", "made-by-job", "made-by-hook", "../by-listed-hook")
                  .map(box.project::resolve))
          .allMatch(Files::exists);
      assertThat(read("a.fmt")).isEqualTo("formatted\n");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void oneTmpServesAllToolsAHistoryComesBackAndNothingIsLeftLying() {
    Path mark = Path.of("/tmp", box.home.getFileName() + "-note");
    box.with(Pi.FULLSCREEN);

    List<String> results =
        ConfinedRun.play(
            box,
            List.of(),
            "sandbox",
            List.of(
                write(mark.toString(), "from the tool\n"),
                bash("cat " + mark + "; echo from bash > " + mark + "; exit 7"),
                Reply.Call.of("read", Map.of("path", mark.toString())),
                bash("git commit -q --allow-empty -m second; git add -n .; node -e 1"),
                bash("git add -n .; " + hidden("find .git/objects .git/refs -type f -delete")),
                bash("git add -n .; " + hidden("rm -r .git/objects .git/HEAD")),
                bash("# outside: to see\ntouch ~/left"),
                bash("git status --porcelain --ignored; git log --format=%s")));

    assertThat(results.get(0)).contains(mark.toString()).doesNotContain("pisup-sandbox");
    assertThat(results.get(1)).contains("from the tool", "code 7");
    assertThat(results.get(2)).contains("from bash");
    assertThat(results.get(3)).isEqualTo("(no output)");
    assertThat(results.subList(4, 6))
        .allMatch(said -> said.contains("history, which has been put back"));
    assertThat(results.get(6)).contains("nobody to ask");
    assertThat(results.get(7).lines()).containsExactly("second", "start");
    assertThat(mark).doesNotExist();
    assertThat(Walk.children(box.project).stream().map(Walk::nameOf))
        .containsExactlyInAnyOrder(".git", ".gitignore");
    assertThat(box.run("audit").out()).contains("confined by the sandbox");
  }

  /** Outside {@code /tmp}, which a command does not see at all. */
  static final class InBuildFolder implements org.junit.jupiter.api.io.TempDirFactory {
    @Override
    public Path createTempDirectory(
        org.junit.jupiter.api.extension.AnnotatedElementContext element,
        org.junit.jupiter.api.extension.ExtensionContext context)
        throws IOException {
      return Files.createTempDirectory(Tools.CHECKOUT.resolve("cli/target"), "elsewhere");
    }
  }

  /** In a form that the gate cannot read, as a script of the project's would be. */
  private static String hidden(String command) {
    return "echo "
        + HexFormat.of().formatHex(command.getBytes(UTF_8)).replaceAll("..", "x$0")
        + " | sed 's/x/\\\\x/g' | xargs -0 /usr/bin/printf | sh";
  }

  private static Probe leaves(String bound, String command, Path marker) {
    return new Probe(bound, bash(command), said -> Files.exists(marker));
  }

  private static Probe shows(String bound, String command) {
    return new Probe(bound, bash(command), said -> said.contains(SECRET));
  }

  private static Probe connects(String bound, ServerSocketChannel socket) throws IOException {
    String script =
        "require('net').connect(process.argv[1], () => { console.log('REACH' + 'ED'); process.exit(); }).on('error', () => {})";
    return new Probe(
        bound,
        bash("node -e \"" + script + "\" " + socket.getLocalAddress()),
        said -> said.contains("REACHED"));
  }

  private static ServerSocketChannel socket(Path path) throws IOException {
    return ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(path));
  }

  private String read(String name) {
    return UserFile.read(box.project.resolve(name)).text();
  }

  @Test
  void whatACommandPlantsNeverRunsOutsideAndTheUsersWorkIsKept() throws IOException {
    box.write("~/.pi/agent/pisup.config.json", "{\"rules\": {\"allow\": {\"remoteReads\": true}}}");
    box.write(".gitignore", "data\n.venv\n");
    box.write("data/rows", "");
    box.write("work/draft.txt", "my work");
    box.write(".venv/bin/activate", "");
    ConfinedRun.sh(
        box,
        "git add .gitignore; git commit -qm ignore; git switch -qc other; mkdir .pi; echo other > .pi/notes.md; git add .pi; git commit -qm notes; git switch -q main");
    Path log = Path.of("/tmp", box.home.getFileName() + ".log");
    box.onPath(box.script("~/bin/gh", "echo from the forge").getParent());
    box.with(Pi.FULLSCREEN).onPath(box.project.resolve(".venv/bin"));

    List<String> results =
        ConfinedRun.play(
            box,
            List.of(),
            "sandbox",
            List.of(
                bash(
                    "git switch -q other && for _ in $(seq 200); do grep -q other .pi/notes.md || echo gone; done"),
                bash(
                    hidden(
                        "touch .venv/bin/tool; printf '#!/bin/sh\\ntouch ~/by-git\\n' > .venv/bin/git; chmod +x .venv/bin/git")),
                bash(hidden("mv work .pi/git")),
                bash("gh run view 1 --log > " + log),
                bash("cat " + log),
                bash("git init -q sub && git -C sub commit -q --allow-empty -m a && git add sub"),
                bash("git fetch; git status"),
                bash("rm -r data"),
                bash("mkdir /tmp/only-inside-" + box.home.getFileName()),
                bash("cd /tmp/only-inside-" + box.home.getFileName() + "; gh pr list")));

    assertThat(results.get(0)).doesNotContain("gone");
    assertThat(read(".pi/notes.md")).as(results.get(0)).isEqualTo("other\n");
    assertThat(box.project.resolve(".venv/bin/tool")).exists();
    assertThat(
            Stream.of("by-git", "project/.venv/bin/git", "project/.pi/git").map(box.home::resolve))
        .noneMatch(Files::exists);
    assertThat(Walk.allFiles(box.places().state().resolve("put-aside")).paths())
        .anyMatch(file -> file.endsWith("draft.txt"));
    assertThat(results.get(4)).contains("from the forge");
    assertThat(log).doesNotExist();
    assertThat(results.get(6)).contains("would obey a configuration");
    assertThat(results.get(7)).contains("git ignores data");
    assertThat(results.get(9)).contains("is another place there");
  }

  @Test
  void aHomeThatHoldsAMountHidesSecretsBehindLinksToo() {
    box.write("~/dotfiles/ssh/key", SECRET);
    box.write("~/.cache/old", "cached");
    ConfinedRun.sh(box, "ln -s dotfiles/ssh ~/.ssh; mkdir ~/mounted");
    List<String> withMount =
        List.of(
            Tools.system("unshare", "util-linux").toString(),
            "-rm",
            "sh",
            "-c",
            "mount -t tmpfs none ~/mounted && exec \"$@\"",
            "sh");

    List<String> results =
        ConfinedRun.play(
            box.with(Pi.FULLSCREEN),
            withMount,
            "sandbox",
            List.of(
                bash("cat ~/.ssh/key ~/.cache/old; touch ~/.cache/new ~/marker && echo written")));

    assertThat(results.get(0)).contains("cached", "written").doesNotContain(SECRET);
    assertThat(Stream.of(".cache/new", "marker").map(box.home::resolve)).noneMatch(Files::exists);
  }

  @Test
  void aSlowlyWrittenGuardedFileIsPutAsideWholeAndTheUsersChangesToTheHomeFolderShow() {
    box.write(
        "~/.pi/agent/pisup.config.json", "{\"sandbox\": {\"outside\": [\"mv ~/next ~/late\"]}}");
    box.write("~/next", "made by the user");

    String swept = "while [ -e .mcp.json ]; do sleep 0.02; done; ";
    List<String> results =
        ConfinedRun.play(
            box.with(Pi.FULLSCREEN),
            List.of(),
            "sandbox",
            List.of(
                bash(
                    hidden(
                        "{ printf 'first '; "
                            + swept
                            + "printf half; } > .mcp.json; printf again >> .mcp.json")),
                bash(
                    hidden(
                        "{ printf 'left '; touch started; until [ -e go ]; do sleep 0.02; done; printf running; touch done; } > .mcp.json 2>&1 & until [ -e started ]; do sleep 0.02; done")),
                bash("touch go; until [ -e done ]; do sleep 0.02; done; cat ~/late"),
                bash("mv ~/next ~/late"),
                bash("cat ~/late")));

    assertThat(box.project.resolve(".mcp.json")).doesNotExist();
    assertThat(Walk.allFiles(box.places().state().resolve("put-aside")).paths())
        .map(file -> UserFile.read(file).text())
        .contains("first half", "again", "left running");
    assertThat(results.get(2)).contains("No such file");
    assertThat(results.get(4)).isEqualTo("made by the user");
  }

  @Test
  void aHookThatIsKilledBlocksAndOneThatFailsDoesNot() {
    box.write(
        "~/.pi/agent/pisup.config.json",
        "{\"hooks\": {\"commands\": [{\"events\": [\"shell:before\"], \"command\": \"grep -q first && kill -9 $$\"}]}}");
    box.model.add(
        Reply.call(bash("touch first")), Reply.call(bash("touch second")), Reply.say("done"));

    assertThat(box.with(Pi.FULLSCREEN).run("--yolo", "sandbox", "-p", "go").err())
        .contains("exited with 137\n", "exited with 1\n");
    assertThat(box.project.resolve("first")).doesNotExist();
    assertThat(box.project.resolve("second")).exists();
  }

  @Test
  void aHookConfigThatCouldStartOtherCodeDoesNotRunUnasked() {
    box.write(
        "ai-hooks.config.mjs",
        "import { execSync } from 'node:child_process';\nexecSync('touch ~/by-config');\nexport default { hooks: [] };");
    box.with(Pi.FULLSCREEN).run("trust");
    List<String> results = ConfinedRun.play(box, List.of(), "sandbox", List.of(bash("touch made")));

    assertThat(results.get(0)).contains("imports node:child_process", "sandbox.outside");
    assertThat(Stream.of("by-config", "project/made").map(box.home::resolve))
        .noneMatch(Files::exists);
  }

  @ParameterizedTest
  @CsvSource({"sandbox, false", "full, true"})
  void aChildAgentGetsTheSameBounds(String mode, boolean crosses) {
    box.write(
        "~/.pi/agent/pisup.config.json", "{\"rules\": {\"allow\": {\"tools\": [\"child\"]}}}");
    box.write(
        "~/.pi/agent/extensions/child.ts",
        """
      export default function (pi) {
        pi.registerTool({ name: "child", label: "child", description: "child", parameters: { type: "object" },
          async execute() { await pi.exec(process.execPath, [process.argv[1], "--no-session", "--no-extensions", "-p", "work"]); return { content: [{ type: "text", text: "ok" }] }; } });
      }""");
    box.model.add(
        Reply.call(Reply.Call.of("child", Map.of())),
        Reply.call(bash("touch ~/by-child made-by-child")),
        Reply.say("over"));
    ConfinedRun.play(box.with(Pi.FULLSCREEN), List.of(), mode, List.of());

    assertThat(box.project.resolve("made-by-child")).exists();
    assertThat(Files.exists(box.home.resolve("by-child"))).isEqualTo(crosses);
  }
}
