package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class NpmPackageIT {
  @AutoClose private final Sandbox box = new Sandbox().with(Pi.FULLSCREEN);
  private final Path prefix = box.home.resolve("prefix");
  private final Path pisup = prefix.resolve("bin/pisup");
  private final Path installed = prefix.resolve("lib/node_modules/pisup");

  private String succeeds(Object... command) {
    Outcome outcome =
        Outcome.of(Arrays.stream(command).map(Object::toString).toList(), box.places(), "");
    assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
    return outcome.out();
  }

  private void install(String scripts) {
    File[] packages =
        Tools.CHECKOUT
            .resolve("cli/target")
            .toFile()
            .listFiles((folder, name) -> name.endsWith(".tgz"));
    assertThat(packages).hasSize(1);
    assertThat(packages[0].length()).isLessThanOrEqualTo(60_000_000);
    box.onPath(box.script("~/broken/bin/java", "exit 99").getParent());
    box.set("JAVA_HOME", box.home.resolve("broken").toString());
    box.set("XDG_CACHE_HOME", box.home.resolve("cache").toString());
    succeeds(
        Tools.system("npm", "npm"),
        "install",
        "-g",
        "--offline",
        "--prefix",
        prefix,
        scripts,
        packages[0]);
  }

  @Test
  void withoutInstallScriptsItRunsOnItsOwnJava() throws IOException {
    install("--ignore-scripts");
    assertThat(installed.resolve("archive")).doesNotExist();
    assertThat(installed.resolve("lib").toFile().list())
        .containsExactlyInAnyOrderElementsOf(librariesOnTheClassPath());
    assertThat(succeeds(pisup, "doctor"))
        .contains("node_modules/pisup/runtime", "✓ A pseudo-terminal");
    assertThat(succeeds(pisup, "highlight", box.write("~/script", "python3 <<E\nimport os\nE\n")))
        .contains("mimport");
    succeeds(pisup, "settings", "show");
    // The link stays where it is in an upgrade.
    succeeds(pisup, "hooks", "install", "--tools", "claude-code");
    assertThat(box.project.resolve(".claude/settings.json"))
        .content()
        .contains(pisup + " hooks run");

    box.model.add(Reply.call(Reply.Call.bash("touch marker")), Reply.say("finished"));
    Tmux terminal = box.start(List.of(pisup.toString()), Pi.FULLSCREEN);
    assertThat(terminal.pisup().info().command().orElseThrow()).endsWith("runtime/bin/java");
    terminal.submit("go").allow("touch marker").await("finished").quit();
    assertThat(box.project.resolve("marker")).exists();

    assertThat(
            succeeds(installed.resolve("runtime/bin/java"), "--list-modules")
                .lines()
                .map(line -> line.split("@")[0]))
        .containsAll(modulesThatTheJarsName());
  }

  @Test
  void itsInstallScriptBuildsAnArchiveThatJavaAccepts() {
    install("--ignore-scripts=false");
    box.set("PISUP_JVM", "-Xlog:class+load -XX:+PrintCommandLineFlags");
    boolean aot =
        succeeds(installed.resolve("runtime/bin/java"), "--version")
            .matches("(?s)\\S+ (2[5-9]|[3-9]\\d)\\b.*");
    assertThat(succeeds(pisup, "--version"))
        .contains(
            aot ? "-XX:AOTCache=" : "-XX:SharedArchiveFile=",
            "dev.pisup.cli.Main source: shared objects file");

    // One class from a jar would open them all, which makes a hook or a start a fifth slower.
    String call = "{\"tool_name\": \"Bash\", \"tool_input\": {\"command\": \"ls\"}}";
    assertThat(
            Outcome.of(List.of(pisup.toString(), "hooks", "run", "claude-code"), box.places(), call)
                .out())
        .contains(aot ? "hooks.aot" : "classes.jsa", "HookRun source: shared objects file")
        .doesNotContain("picocli.");
    assertThat(succeeds(pisup, "list")).contains("No packages").doesNotContain("picocli.");
  }

  private List<String> librariesOnTheClassPath() throws IOException {
    try (JarFile jar = new JarFile(installed.resolve("pisup.jar").toFile())) {
      String classPath = jar.getManifest().getMainAttributes().getValue("Class-Path");
      return Stream.of(classPath.replace("lib/", "").split(" ")).distinct().toList();
    }
  }

  private List<String> modulesThatTheJarsName() {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--multi-release",
                "17",
                "--ignore-missing-deps",
                "-summary",
                installed.resolve("pisup.jar").toString()));
    for (File jar : installed.resolve("lib").toFile().listFiles()) arguments.add(jar.toString());
    StringWriter summary = new StringWriter();
    PrintWriter out = new PrintWriter(summary, true);
    assertThat(
            ToolProvider.findFirst("jdeps")
                .orElseThrow()
                .run(out, out, arguments.toArray(String[]::new)))
        .as("%s", summary)
        .isZero();
    return summary
        .toString()
        .lines()
        .map(line -> line.replaceFirst(".* ", ""))
        .filter(module -> module.matches("(java|jdk)\\.[a-z.]+"))
        .distinct()
        .toList();
  }
}
