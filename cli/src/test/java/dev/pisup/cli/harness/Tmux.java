package dev.pisup.cli.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.screen.Size;
import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Running.ProcessTree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A terminal: one pane of a private tmux server. */
public final class Tmux {
  private static final String SELECTED = "\033\\[[\\d;]*7m(\033\\[[\\d;]*m)*";
  private static final Pattern READY_BUTTON = Pattern.compile(SELECTED + " \\S+ \\S");

  private final Path socket;
  private final Places places;
  private final String program = Tools.system("tmux", "tmux").toString();
  private final ProcessHandle shell;
  private Optional<ProcessTree> hungUpOn = Optional.empty();

  Tmux(Path socket, Places places, Size size, List<String> command) {
    this.socket = socket;
    this.places = places;
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-f",
                "/dev/null",
                "start-server",
                ";",
                "set",
                "-g",
                "status",
                "off",
                ";",
                "set",
                "-g",
                "history-limit",
                "20000",
                ";",
                "set",
                "-s",
                "extended-keys",
                "on",
                ";",
                "new-session",
                "-d",
                "-x",
                "" + size.columns(),
                "-y",
                "" + size.rows(),
                "sh",
                "-c",
                "\"$@\"; echo \"exit=$?\"; exec cat",
                "sh"));
    arguments.addAll(command);
    tmux(arguments.toArray(String[]::new));
    shell = ProcessHandle.of(Long.parseLong(format("#{pane_pid}"))).orElseThrow();
  }

  /** Runs a tmux command on this server, and returns what it prints. */
  public String tmux(String... arguments) {
    Outcome outcome =
        Outcome.of(
            Stream.concat(Stream.of(program, "-u", "-S", socket.toString()), Stream.of(arguments))
                .toList(),
            places,
            "");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out();
  }

  public String format(String format) {
    return tmux("display-message", "-p", format).strip();
  }

  public String screen() {
    return tmux("capture-pane", "-p");
  }

  /** The screen with its styles as SGR sequences. */
  public String coloured() {
    return tmux("capture-pane", "-p", "-e");
  }

  /** The scrollback, then the screen. */
  public String history() {
    return tmux("capture-pane", "-p", "-S", "-");
  }

  public String colouredHistory() {
    return tmux("capture-pane", "-p", "-e", "-S", "-");
  }

  public String footer() {
    List<String> rows = screen().lines().toList();
    return rows.get(rows.size() - 1);
  }

  /** The rows of the open dialog, or nothing. */
  public String dialog() {
    return screen().lines().filter(row -> row.matches("[┌│└].*")).collect(joining("\n"));
  }

  public Tmux await(String text) {
    Await.until(() -> assertThat(screen()).contains(text));
    return this;
  }

  public Tmux awaitGone(String text) {
    Await.until(() -> assertThat(screen()).doesNotContain(text));
    return this;
  }

  public Tmux awaitFooter(String text) {
    Await.until(() -> assertThat(footer()).as(screen()).contains(text));
    return this;
  }

  /**
   * Waits until pi has started, which it ends by setting the title. Its editor shows earlier, and
   * the old pi drops a prompt that is sent in between.
   */
  public Tmux awaitPi() {
    Await.until(() -> assertThat(format("#{pane_title}")).as(screen()).startsWith("π - "));
    return await("scripted-1");
  }

  /** Waits until a dialog that shows {@code text} would take a yes. */
  public Tmux awaitDialog(String text) {
    Await.until(
        () -> {
          assertThat(dialog()).as(screen()).contains(text);
          List<String> framed = coloured().lines().filter(row -> row.contains("│")).toList();
          assertThat(framed).anyMatch(row -> READY_BUTTON.matcher(row).find());
        });
    return this;
  }

  /** Waits until Enter would take this button. A no is ready sooner than a yes beside it. */
  public Tmux awaitButton(String label) {
    Await.until(
        () -> assertThat(coloured()).containsPattern(SELECTED + " " + Pattern.quote(label)));
    return this;
  }

  public Tmux allow(String text) {
    return awaitDialog(text).keys("Enter");
  }

  /** Presses keys, named as tmux names them. */
  public Tmux keys(String... names) {
    tmux(Stream.concat(Stream.of("send-keys"), Stream.of(names)).toArray(String[]::new));
    return this;
  }

  /** Sends text, or an escape sequence, byte for byte. */
  public Tmux type(String text) {
    return keys(
        Stream.concat(
                Stream.of("-H"),
                Arrays.stream(
                    HexFormat.ofDelimiter(" ").formatHex(text.getBytes(UTF_8)).split(" ")))
            .toArray(String[]::new));
  }

  /** Types a prompt or a slash command, and sends it. */
  public Tmux submit(String text) {
    // The blank closes pi's list of completions, which would take the Enter.
    return type(text.startsWith("/") ? text + " " : text).await(text).keys("Enter");
  }

  public Tmux paste(Path file) {
    tmux("load-buffer", file.toString(), ";", "paste-buffer", "-p", "-r");
    return this;
  }

  public Tmux resize(int columns, int rows) {
    tmux("resize-window", "-x", "" + columns, "-y", "" + rows);
    return this;
  }

  /** Quits pi with Ctrl+D. */
  public Tmux quit() {
    return keys("C-d").await("exit=0");
  }

  /** The process of pisup itself. */
  public ProcessHandle pisup() {
    return shell
        .descendants()
        .filter(process -> process.info().command().orElse("").endsWith("/java"))
        .findFirst()
        .orElseThrow();
  }

  public List<ProcessHandle> processes() {
    return shell.descendants().toList();
  }

  /** Closes the terminal as a user closes its window. */
  public void hangUp() {
    if (hungUpOn.isPresent()) return;
    hungUpOn = Optional.of(ProcessTree.of(shell));
    tmux("kill-server");
  }

  /**
   * Also waits for what has outlived the shell, and would write into a home that is being deleted.
   */
  void close() {
    if (shell.isAlive()) hangUp();
    hungUpOn.ifPresent(tree -> tree.end(Duration.ofSeconds(5)));
  }
}
