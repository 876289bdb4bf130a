package dev.pisup.cli.harness;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.screen.Size;
import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.demo.ScriptedModel;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Folders;
import dev.pisup.config.Places;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A scratch home with a project in it, a clean environment and a scripted model. */
public final class Sandbox implements AutoCloseable {

  public final ScriptedModel model;
  public final Path home;
  public final Path project;
  public final Path agent;

  private final Map<String, String> environment = new HashMap<>();
  private final List<Tmux> terminals = new ArrayList<>();
  private Path launcher = Tools.LAUNCHER;
  private Size size = new Size(100, 30);

  public Sandbox() {
    try {
      model = new ScriptedModel();
      // Under /tmp, as a socket's path has to be short.
      home = Files.createTempDirectory(Path.of("/tmp"), "pisup-test").toRealPath();
      project = Files.createDirectory(home.resolve("project"));
      agent = home.resolve(".pi/agent");
      environment.putAll(model.configure(agent, Map.of("quietStartup", true)));
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
    environment.putAll(
        Map.of(
            "HOME",
            home.toString(),
            "LANG",
            "C.UTF-8",
            "PATH",
            "/usr/local/bin:/usr/bin:/bin",
            "JAVA_HOME",
            System.getProperty("java.home")));
    // A title would be one more side call, in tests that count or answer their own.
    environment.put("PI_TITLE_ENABLED", "false");
    // Shared between tests, so that pi compiles the bridge, and itself, only once.
    environment.put("XDG_CACHE_HOME", Tools.CHECKOUT.resolve("cli/target/test-cache").toString());
  }

  public Sandbox set(String variable, String value) {
    environment.put(variable, value);
    return this;
  }

  public Sandbox onPath(Path folder) {
    return set("PATH", folder + ":" + environment.get("PATH"));
  }

  public Sandbox with(Pi pi) {
    return onPath(Tools.npm(NpmPackage.NODE)).onPath(Tools.npm(pi.npmPackage()));
  }

  /** Leaves the npm package out, and so runs on the Java that {@code JAVA_HOME} names. */
  public Sandbox fromCheckout() {
    launcher = Tools.CHECKOUTS_LAUNCHER;
    return this;
  }

  public Sandbox sized(int columns, int rows) {
    size = new Size(columns, rows);
    return this;
  }

  public Places places() {
    return new Places(environment, project);
  }

  /** Writes a file, named relative to the project or from {@code ~}. */
  public Path write(String path, String content) {
    try {
      AtomicFiles.write(places().resolve(path), content);
      return places().resolve(path);
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  /** Writes a bash script that can be run. */
  public Path script(String path, String body) {
    return executable(path, "#!/usr/bin/env bash\n" + body + "\n");
  }

  /**
   * Another process writes it. A file that this JVM has had open for writing cannot be run while a
   * child that another test has just forked still holds the descriptor.
   */
  public Path executable(String path, String content) {
    Path file = places().resolve(path);
    String copy =
        "mkdir -p \"${0%/*}\" && cat >\"$0.new\" && chmod +x \"$0.new\" && mv \"$0.new\" \"$0\"";
    Outcome written =
        Outcome.of(List.of("/bin/sh", "-c", copy, file.toString()), Tools.DEVELOPER, content);
    assertThat(written.status()).as(written.err()).isZero();
    return file;
  }

  /**
   * Starts pisup on a real pi in a terminal, and waits until it takes input. The old pi gets the
   * checkout's Java, so that sessions are tried on both.
   */
  public Tmux start(Pi pi, String... arguments) {
    return start(
        List.of((pi == Pi.OLD ? Tools.CHECKOUTS_LAUNCHER : launcher).toString()), pi, arguments);
  }

  public Tmux start(List<String> program, Pi pi, String... arguments) {
    return launch(program, pi, arguments).awaitPi();
  }

  /** As {@link #start}, without waiting. */
  public Tmux launch(List<String> program, Pi pi, String... arguments) {
    return with(pi)
        .terminal(
            Stream.of(program, pi.arguments(), List.of(arguments)).flatMap(List::stream).toList());
  }

  /** Runs any command in a terminal, which shows {@code exit=STATUS} afterwards. */
  public Tmux terminal(List<String> command) {
    Tmux terminal = new Tmux(home.resolve("tmux-" + terminals.size()), places(), size, command);
    terminals.add(terminal);
    return terminal;
  }

  /** Runs pisup without a terminal. Call {@link #with} first if it needs pi. */
  public Outcome run(String... arguments) {
    return pipe("", arguments);
  }

  public Outcome pipe(String input, String... arguments) {
    return Outcome.of(
        Stream.concat(Stream.of(launcher.toString()), Stream.of(arguments)).toList(),
        places(),
        input);
  }

  /** Waits for the model's request number {@code count}, and returns the text of its messages. */
  public String awaitRequest(int count) {
    Await.until(
        () ->
            assertThat(model.requests())
                .as("requests to the model")
                .hasSizeGreaterThanOrEqualTo(count));
    return model
        .requests()
        .get(count - 1)
        .path("messages")
        .valueStream()
        .filter(message -> !message.path("role").asText().matches("system|developer"))
        .map(message -> message.path("content"))
        .map(
            content ->
                content.isArray()
                    ? String.join("", content.findValuesAsText("text"))
                    : content.asText(""))
        .collect(joining("\n"));
  }

  @Override
  public void close() throws IOException {
    terminals.forEach(Tmux::close);
    model.close();
    Folders.delete(home);
  }
}
