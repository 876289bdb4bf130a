package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.edit;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.InputLoop;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FormattingIT {
  private static final String CHAINS = "~/.pi/agent/extensions/pi-autoformat/config.json";
  private static final String UGLY = "let a =  1";
  private static final String TIDY = "let a = 1;\n";

  @AutoClose private final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void formatsBeforeTheNextRequestAndSaysSo(Pi pi) {
    box.onPath(Tools.npm(NpmPackage.PRETTIER))
        .write(
            CHAINS,
            """
        {"chains": {".js": ["prettier"]}, "customMutationTools": [{"toolName": "generate", "pathField": "to"}]}""");
    Path generator =
        box.write(
            "~/generator.ts",
            """
        import { writeFileSync } from "node:fs";
        export default (pi) => pi.registerTool({
          name: "generate", label: "generate", description: "Writes two files",
          parameters: { type: "object", properties: { to: { type: "string" } } },
          async execute(id, { to }) {
            for (const file of [to, "announced.js"]) writeFileSync(file, "let a =  1");
            pi.events.emit("autoformat:touched", { paths: ["announced.js"] });
            return { content: [{ type: "text", text: "generated" }], details: {} };
          },
        });""");
    box.model.add(
        call(
            write("-my file.js", "let b =  1"),
            edit("-my file.js", "b =  1", "a =  1"),
            bash("mkdir src && cd src && cat > heredoc.js <<'EOF'\n" + UGLY + "\nEOF"),
            Reply.Call.of("generate", Map.of("to", "made.js"))),
        say("first done"));
    Tmux terminal = box.start(pi, "--yolo", "full", "-e", generator.toString()).submit("go");

    assertThat(box.awaitRequest(2)).contains("[autoformat] Formatted 4 files: ", "+let a = 1;");
    for (String file : List.of("-my file.js", "src/heredoc.js", "made.js", "announced.js"))
      assertThat(box.project.resolve(file)).hasContent(TIDY);
    terminal.await("first done").awaitFooter("✓ autoformat: 4 files (prettier)");

    box.model.add(call(write("notes.txt", "text")), say("second done"));
    assertThat(terminal.submit("again").await("second done").footer())
        .contains("✓ autoformat: 4 files (prettier)");

    box.model.add(call(write("broken.js", "let (")), say("third done"));
    terminal
        .submit("break it")
        .await("third done")
        .awaitFooter("✗ autoformat: 1 batch failed (prettier)");
    assertThat(box.awaitRequest(6))
        .contains("[autoformat] Failures:", "prettier (exit 2) on broken.js:", "SyntaxError");
    assertThat(terminal.history()).contains("prettier (exit 2): broken.js");
    terminal.quit();
    assertThat(box.model.requests()).hasSize(6);
  }

  @Test
  void asksBeforeTheProjectsCodeRunsAndOffersItsSettings() throws IOException {
    Path marker = projectWithCode();
    box.model.add(
        call(write("web/a.js", UGLY)), call(write("web/prettier.config.cjs", "")), say("finished"));
    Tmux terminal =
        box.start(Pi.FULLSCREEN, "--yolo", "writes")
            .submit("go")
            .awaitDialog("Trust this project?");
    assertThat(terminal.dialog())
        .contains("web/prettier.config.cjs", "web/node_modules/.bin/prettier");
    assertThat(marker).doesNotExist();

    terminal
        .keys("Enter")
        .awaitDialog("Write file?")
        .keys("Escape")
        .await("finished")
        .awaitFooter("✓ autoformat: 1 file (prettier)");
    assertThat(box.project.resolve("web/a.js")).hasContent("let a = 1\n");

    terminal
        .submit("/formatter")
        .awaitDialog("Formatter settings")
        .keys("Enter")
        .awaitDialog("when the session ends")
        .keys("Down", "Down", "Enter")
        .awaitDialog("Saved.")
        .keys("Escape")
        .awaitGone("Formatter settings");
    assertThat(box.agent.resolve("pisup.config.json"))
        .content()
        .contains("\"timing\": \"session\"");
    box.model.add(call(write("web/b.js", UGLY)), say("all written"));
    terminal.submit("more").await("all written");
    assertThat(box.project.resolve("web/b.js")).hasContent(UGLY);
    terminal.quit();
    assertThat(box.project.resolve("web/b.js")).hasContent("let a = 1\n");
  }

  @Test
  void withoutATerminalTheProjectsCodeWaitsForPisupTrust() throws IOException {
    Path marker = projectWithCode();
    box.with(Pi.OLD).write(CHAINS, "{\"chains\": {\".js\": [\"prettier\"]}}");
    box.model.add(
        call(write("web/a.js", UGLY)), say("one"), call(write("web/a.js", UGLY)), say("two"));

    assertThat(box.run("--yolo", "full", "-p", "go").err())
        .contains("web/prettier.config.cjs", "pisup trust");
    assertThat(marker).doesNotExist();

    assertThat(box.run("trust").out()).contains("web/prettier.config.cjs");
    Outcome trusted = box.run("--yolo", "full", "-p", "go");
    assertThat(trusted.err()).contains("Autoformatted 1 file: web/a.js");
    assertThat(trusted.out().strip()).isEqualTo("two");
    assertThat(marker).exists();
  }

  @Test
  void aHungFormatterTakesNoKeysAndNeverOutlivesItsTimeOrTheTerminal() {
    Path hang =
        box.script(
            "~/hang",
            "cat > ~/typed; cat /dev/tty >> ~/typed; sleep 600 & echo $$ $! > ~/pids; wait");
    String config =
        "{\"commandTimeoutMs\": %d, \"formatters\": {\"hang\": {\"command\": [\""
            + hang
            + "\"]}}, \"chains\": {\"*\": [\"hang\"]}}";
    box.write(CHAINS, config.replace("%d", "3000"));
    box.model.add(call(write("a.txt", "kept")), say("finished"), call(write("b.txt", "kept")));
    InputLoop input = new InputLoop(box);
    Tmux terminal =
        box.start(Pi.FULLSCREEN, "--yolo", "writes")
            .submit("go")
            .awaitFooter("… autoformat: 1 file (hang)");
    terminal.type("0123456789").await("0123456789").await("finished").awaitFooter("✗ autoformat");

    assertThat(box.awaitRequest(2)).contains("hang (exit 1) on a.txt:", "timed out after 3000 ms");
    assertThat(terminal.history()).containsOnlyOnce("timed out after 3000 ms");
    assertThat(box.project.resolve("a.txt")).hasContent("kept");
    assertThat(box.home.resolve("typed")).isEmptyFile();
    awaitEnd(takePids());

    box.write(CHAINS, config.replace("%d", "600000"));
    input.awaitTurn();
    terminal.keys("C-u").submit("/reload").await("Reloaded").submit("again");
    List<Long> running = takePids();
    terminal.hangUp();
    awaitEnd(running);
  }

  /** Returns the file that the project's config makes when it is loaded. */
  private Path projectWithCode() throws IOException {
    Path marker = box.home.resolve("loaded");
    box.write(
        "web/prettier.config.cjs",
        "require('fs').writeFileSync('" + marker + "', ''); module.exports = {semi: false};");
    Files.createSymbolicLink(
        Files.createDirectories(box.project.resolve("web/node_modules/.bin")).resolve("prettier"),
        Tools.npm(NpmPackage.PRETTIER).resolve("prettier"));
    return marker;
  }

  private List<Long> takePids() {
    Path file = box.home.resolve("pids");
    List<Long> pids = new ArrayList<>();
    Await.until(
        () -> {
          assertThat(file).content().endsWith("\n");
          Stream.of(Files.readString(file).strip().split(" "))
              .map(Long::valueOf)
              .forEach(pids::add);
          Files.delete(file);
        });
    return pids;
  }

  /** A zombie has no command. */
  private static void awaitEnd(List<Long> pids) {
    Await.until(
        () ->
            assertThat(pids)
                .hasSize(2)
                .noneMatch(
                    pid ->
                        ProcessHandle.of(pid)
                            .flatMap(process -> process.info().command())
                            .isPresent()));
  }
}
