package dev.pisup.cli.sandbox;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SandboxDialogsIT {
  private static final String OUTSIDE = "Run outside the sandbox?";

  @AutoClose private final Sandbox box = ConfinedRun.prepared(new Sandbox()).sized(120, 40);

  @Test
  void theDialogOffersTheModeAndAHostAServerAndLeavingEachWork() throws IOException {
    try (PackageServer server = new PackageServer(box)) {
      box.write("~/served/page", "served by the host");
      box.write(
          "~/.pi/agent/pisup.config.json",
          "{\"sandbox\": {\"hostPorts\": [" + server.port() + "]}}");
      String serve =
          "require('http').createServer((_, out) => out.end('from inside')).listen(0, function () { require('fs').writeFileSync('port', '' + this.address().port); })";
      box.model.add(
          call(bash("touch ~/first made")),
          call(bash("curl -s http://packages.test/page http://packages.test/page")),
          call(bash("curl -s http://other.test/page")),
          call(
              bash(
                  "curl -s http://other.test/page; curl -s http://localhost:"
                      + server.port()
                      + "/page")),
          call(
              bash(
                  "node -e \""
                      + serve
                      + "\" >/dev/null 2>&1 & until [ -s port ]; do sleep 0.05; done")),
          call(bash("curl -s localhost:$(cat port)")),
          call(bash("# outside: to mark the home\ntouch ~/refused")),
          call(bash("# outside: to mark the home\ntouch ~/refused")),
          call(bash("# outside: to mark the home\ntouch ~/allowed")),
          call(
              bash(
                  "node -e \"require('fs').mkdirSync('.pi'); require('fs').writeFileSync('.pi/notes.md', 'kept text')\"")),
          say("finished"));
      Tmux terminal =
          box.start(Pi.FULLSCREEN)
              .submit("go")
              .awaitDialog("Run command?")
              .keys("M-x")
              .awaitFooter("sandbox");

      assertThat(terminal.awaitDialog("packages.test:80").dialog()).contains("curl -s");
      terminal.keys("M-a").awaitDialog("other.test:80").keys("Escape");
      assertThat(terminal.awaitDialog(OUTSIDE).dialog())
          .contains("to mark the home", "other.test:80");
      terminal.keys("Escape").allow("touch ~/allowed");
      terminal.awaitDialog("Keep this change").await("kept text");
      assertThat(box.project.resolve(".pi/notes.md")).doesNotExist();
      terminal.keys("Right").awaitButton("Keep the change").keys("Enter").await("finished");

      assertThat(box.awaitRequest(11))
          .contains(
              "served by the hostserved by the host",
              "The connection to other.test:80 was refused",
              "80.\nserved by the host",
              "from inside",
              "already refused");
      assertThat(server.requests).noneMatch(request -> request.contains("other.test"));
      assertThat(
              Stream.of("first", "refused", "allowed", "project/made", "project/.pi/notes.md")
                  .map(name -> Files.exists(box.home.resolve(name))))
          .containsExactly(false, false, true, true, true);
      String port = Files.readString(box.project.resolve("port"));
      Await.until(
          () ->
              assertThat(ConfinedRun.sh(box, "curl -s localhost:" + port + " || true"))
                  .isEqualTo("from inside"));
      terminal
          .submit("/sandbox")
          .await("Hosts: packages.test")
          .await("Ports inside that you reach: " + port);

      List<ProcessHandle> inside = terminal.pisup().descendants().toList();
      terminal.keys("C-y").awaitFooter("nolo").quit();
      Await.until(() -> assertThat(inside).noneMatch(ProcessHandle::isAlive));
    }
  }

  @Test
  void whenTheHolderIsKilledTheModeIsWritesAndCommandsAsk() {
    box.write("~/.pi/agent/pisup.config.json", "{\"mode\": {\"start\": \"sandbox\"}}");
    box.model.add(
        call(bash("touch inside")),
        say("first done"),
        call(bash("touch ~/marker")),
        say("second done"));
    Tmux terminal = box.start(Pi.REGULAR).awaitFooter("sandbox").submit("go").await("first done");

    terminal
        .pisup()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/bwrap"))
        .flatMap(ProcessHandle::children)
        .forEach(ProcessHandle::destroyForcibly);

    terminal
        .awaitFooter("writes")
        .await("the process that held it has ended")
        .submit("again")
        .awaitDialog("Run command?")
        .keys("Escape")
        .await("second done");
    assertThat(box.project.resolve("inside")).exists();
    assertThat(box.home.resolve("marker")).doesNotExist();
  }

  @Test
  void withoutAWorkingBubblewrapNothingRunsAndTheCauseAndTheCureAreNamed() {
    box.onPath(
            box.script(
                    "~/bin/bwrap",
                    "echo 'bwrap: setting up uid map: Permission denied' >&2; exit 1")
                .getParent())
        .with(Pi.FULLSCREEN);
    box.model.add(call(bash("touch marker")), say("done"));

    Outcome outcome = box.run("--yolo", "sandbox", "-p", "go");

    assertThat(box.project.resolve("marker")).doesNotExist();
    assertThat(outcome.err())
        .contains("setting up uid map", "The mode is writes", "user namespaces");
    assertThat(box.run("doctor").out()).contains("setting up uid map", "user namespaces");
  }

  @Test
  void theDemoPlaysToItsEnd() {
    Outcome demo =
        box.with(Pi.FULLSCREEN)
            .set("XDG_CACHE_HOME", Tools.DEVELOPER.cache().getParent().toString())
            .run("demo", "sandbox");

    assertThat(demo.status()).as(demo.err()).isZero();
    assertThat(demo.out())
        .contains(OUTSIDE, "Not saved in the real home folder")
        .doesNotContain("Run command?");
  }
}
