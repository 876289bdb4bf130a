package dev.pisup.cli.terminals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.pisup.ansi.screen.Size;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import dev.pisup.config.Places;
import dev.pisup.config.UserFile;
import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.process.Running.ProcessTree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A zellij session of one bare pane that passes every key on, inside tmux. */
final class Zellij extends InTmux {
  private static final String CONFIG =
      """
      show_startup_tips false
      show_release_notes false
      session_serialization false
      pane_frames false
      keybinds clear-defaults=true {}
      """;

  private final Places places;
  private final String name;

  Zellij(Sandbox box, Size size, List<String> command) {
    this(box, size, command, "s" + Long.toHexString(System.nanoTime()));
  }

  private Zellij(Sandbox box, Size size, List<String> command, String name) {
    super(start(box, size, command, name));
    this.name = name;
    places = box.places();
  }

  private static Tmux start(Sandbox box, Size size, List<String> command, String name) {
    box.set("ZELLIJ_SOCKET_DIR", box.home.resolve("zellij").toString())
        .write("~/.config/zellij/config.kdl", CONFIG);
    Path script =
        box.script(
            "~/" + name,
            "echo $PPID > ~/"
                + name
                + ".pid; exec "
                + command.stream().map(Quoting::ifNeeded).collect(joining(" ")));
    Path layout =
        box.write(
            "~/" + name + ".kdl", "layout {\npane borderless=true command=\"" + script + "\"\n}\n");
    return box.sized(size.columns(), size.rows())
        .terminal(List.of(program(), "-s", name, "-n", layout.toString()));
  }

  private static String program() {
    return Tools.conda("zellij").toString();
  }

  @Override
  public String history() {
    Path dump = places.home().resolve(name + "-" + System.nanoTime());
    Outcome.of(
        List.of(program(), "-s", name, "action", "dump-screen", "--full", dump.toString()),
        places,
        "");
    Await.until(() -> assertThat(dump).isNotEmptyFile());
    return contentOf(dump.toFile(), UTF_8);
  }

  /** The server is a daemon, so neither it nor what it runs is among the pane's processes. */
  @Override
  public void close() {
    Path pid = places.home().resolve(name + ".pid");
    Optional<ProcessTree> server =
        Optional.of(UserFile.read(pid).text().strip())
            .filter(text -> !text.isEmpty())
            .flatMap(text -> ProcessHandle.of(Long.parseLong(text)))
            .filter(parent -> parent.info().command().orElse("").endsWith("/zellij"))
            .map(ProcessTree::of);
    Outcome.of(List.of(program(), "kill-session", name), places, "");
    server.ifPresent(tree -> tree.end(Duration.ofSeconds(5)));
  }
}
