package dev.pisup.cli.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.cli.command.Console;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Places;
import dev.pisup.pty.Signal;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Takes one pisup through its everyday paths in a scratch home, so that its JVM learns which
 * classes they need. Runs no command.
 */
public final class Rehearsal {
  /** Makes pisup play the {@link Part} that follows it. The launcher knows it too. */
  public static final String FLAG = "--rehearse";

  private static final String HEREDOC =
      "cd src && python3 - <<'EOF'\ndef main():\n    print(\"hello\", 1)\nEOF";
  private static final String READING =
      "git log -3 | grep -n x; find . -name '*.py' | wc -l; sed -n 1p notes.py";

  private static final String TRANSCRIPT =
      """
      $ cd src && python3 - <<'EOF'
      def total(path: str):  # sums
          return [f"{row['size']:>8}" for row in open(path)]
      EOF
      \033[32mhello\033[0m
      $ cat > a.ts <<'EOF'
      export const size = (text: string) => `${text.length} größer`;
      EOF
      $ cat <<EOF | grep -c "x"
      ## Notes
      - one is **enough**
      EOF
      """;

  private static final List<List<String>> COMMANDS =
      List.of(List.of("check", HEREDOC), List.of("highlight", "transcript"));
  private static final List<String> HOOK_CALLS =
      List.of(
          "\"Bash\", \"tool_input\": {\"command\": \"" + READING + "; npm test 2>&1 | tail\"}",
          "\"Bash\", \"tool_input\": {\"command\": \"git push\"}",
          "\"Read\", \"tool_input\": {\"file_path\": \"notes.py\"}",
          "\"Write\", \"tool_input\": {\"file_path\": \".env\", \"content\": \"A=1\"}");

  /** Java loads all classes of an AOT cache at its start, so a hook gets a cache with few. */
  public enum Part {
    HOOKS,
    EVERYTHING
  }

  private static final Duration LIMIT = Duration.ofMinutes(5);

  private final String launcher;

  private final Places places;

  Rehearsal(String launcher, Path scratch, Places user) throws IOException {
    this.launcher = launcher;

    places =
        new Places(
                Map.of("HOME", scratch.toString()),
                Files.createDirectory(scratch.resolve("project")))
            .with("PATH", user.variable("PATH").orElse(""))
            .with("JAVA_HOME", System.getProperty("java.home"));
    AtomicFiles.write(
        places.agent().resolve("pisup.config.json"),
        "{\"rules\": {\"deny\": {\"commands\": [\"git push\"]}}}");
    Files.writeString(places.resolve("transcript"), TRANSCRIPT);
    Files.writeString(places.resolve("notes.py"), "one = 1\n");
  }

  /** The part that the rehearsing pisup plays by itself. */
  public static void playCommands(
      Part part, Console console, BiConsumer<List<String>, Console> pisup) {
    for (String call : HOOK_CALLS)
      pisup.accept(
          List.of("hooks", "run", "claude-code"),
          silent(console, "{\"hook_event_name\": \"PreToolUse\", \"tool_name\": " + call + "}"));
    if (part == Part.EVERYTHING)
      COMMANDS.forEach(command -> pisup.accept(command, silent(console, "")));
  }

  private static Console silent(Console console, String input) {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    return new Console(
        console.places(), new ByteArrayInputStream(input.getBytes(UTF_8)), nowhere, nowhere);
  }

  /**
   * @param option makes the JVM record. The launcher splits it at blanks, so a path in it should be
   *     relative: the working folder is one below the scratch home.
   */
  void run(Part part, String option) throws IOException, InterruptedException {
    // The property keeps a rehearsal from starting one of its own.
    Places recording = places.with("PISUP_JVM", option + " -Dpisup.archived=true");
    List<String> pisup = List.of(launcher, FLAG, part.name());
    if (part == Part.EVERYTHING) playSession(pisup, recording);
    else
      try (Processes processes = new Processes()) {
        processes.run(Job.of(pisup, recording, LIMIT));
      }
  }

  private static void playSession(List<String> pisup, Places recording)
      throws IOException, InterruptedException {
    try (StandInPi pi = new StandInPi(pisup, recording)) {
      pi.terminal()
          .type(
              "\033[?2026h\033[2K\033[1m$ "
                  + HEREDOC.replace("\n", "\r\n")
                  + " ─\033[0m\033]8;;\007\033[?2026l\033[97;1:3u\r\n");
      pi.tell("theme", Map.of("accent", "\033[38;2;1;2;3m", "border", "\033[38;5;4m"));
      pi.tell("list", Map.of("open", false));
      pi.terminal()
          .type(
              "\033[?2026h\033[20;1H\033[2K\033[38;2;1;2;3mkey ─\033[7m \033[0m\033[?25l\033[?2026l");
      pi.terminal().await("key ");
      pi.tell("draft", Map.of("present", false));
      pi.request("prompt", Map.of("text", "hello", "fromUser", true));
      pi.tell("runStarted", Map.of());
      pi.request("beforeRequest", Map.of());
      Map<String, ?> read = pi.call("bash", Map.of("command", READING));
      pi.request("toolCall", read);
      pi.request("toolResult", Map.of("call", read, "output", "", "failed", false));
      for (Map<String, ?> call :
          List.of(
              pi.call("bash", Map.of("command", HEREDOC)),
              pi.call("write", Map.of("path", "notes.py", "content", "one = 2\n")))) {
        pi.ask("toolCall", call);
        pi.terminal().await("Esc Block");
        pi.terminal().type("\033[27u");
        pi.answer();
        pi.terminal().await(screen -> !screen.contains("Esc Block"));
      }
      pi.request("runEnded", Map.of("aborted", false));
      pi.request("sessionEnding", Map.of());
      // The JVM writes what it has learnt as it exits.
      pi.terminal().child().signalGroup(Signal.HUP);
      if (!pi.terminal().child().awaitExit(LIMIT))
        throw new IOException("the rehearsal did not end");
    }
  }
}
