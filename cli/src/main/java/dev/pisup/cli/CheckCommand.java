package dev.pisup.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.bridge.PiAgent;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.command.JsonLines;
import dev.pisup.cli.command.Subcommand;
import dev.pisup.cli.wiring.Wiring;
import dev.pisup.config.Encodings;
import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.config.Value;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.workspace.PathText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code pisup check}: the features and the gate of a session, without pi. */
@Command(
    name = "check",
    description = {
      "Say what the gate would do with a command, and why.",
      "Runs nothing. Exits 0 for allow, 1 for ask and 3 for block."
    },
    footer = {"", "Example: pisup check 'git log | head'"})
final class CheckCommand implements Subcommand {
  /** The rest of a longer line of input is skipped, and the line gets {@code ask}. */
  private static final int MAX_LINE_CHARS = 4 * 1024 * 1024;

  private static final String NO_CALL =
      "not like {\"command\": \"ls\"} or {\"tool\": \"write\", \"path\": \"a.txt\"}";

  private enum Outcome {
    ALLOW(0),
    ASK(1),
    BLOCK(3);

    final int status;

    Outcome(int status) {
      this.status = status;
    }

    static Outcome of(Verdict verdict) {
      return verdict instanceof Verdict.Block
          ? BLOCK
          : verdict instanceof Verdict.Ask ? ASK : ALLOW;
    }
  }

  @Option(
      names = "--jsonl",
      description =
          "Read {\"command\": ...} or {\"tool\": \"write\", \"path\": ...} lines from stdin, write {\"verdict\": ..., \"reason\": ...} lines, and exit 0.")
  boolean jsonl;

  @Option(
      names = "--yolo",
      paramLabel = "MODE",
      description =
          "Judge in this mode: off (or nolo; the default), writes, full (or yolo) or sandbox.")
  String mode = "off";

  @Option(
      names = "--grant",
      description =
          "With --jsonl, go on as if each ask got its grant for the session. Nothing is saved.")
  boolean grant;

  @Parameters(paramLabel = "COMMAND", description = "One bash command line, in quotes.")
  List<String> command = new ArrayList<>();

  @Override
  public int run(Console console) throws Failure, IOException, InterruptedException {
    if (command.size() != (jsonl ? 0 : 1))
      throw Failure.usage(
          "Give either --jsonl or one command in quotes, as in: pisup check 'git log | head'");
    if (grant && !jsonl)
      throw Failure.usage("--grant needs --jsonl, since a grant counts for later lines.");
    Places places = console.places();
    try (Supervisor supervisor =
        Wiring.supervisor(
            new PiAgent(false, console.err()),
            Ui.NONE,
            places,
            Optional.of(PiArguments.mode(mode)),
            List.of())) {

      if (jsonl) return answerLines(supervisor, console);
      Verdict verdict = supervisor.foresee(ToolCall.bash("check", command.get(0), places.cwd()));
      console.say(Value.word(Outcome.of(verdict)) + ": " + verdict.reason());
      return Outcome.of(verdict).status;
    }
  }

  private int answerLines(Supervisor supervisor, Console console)
      throws IOException, InterruptedException {
    JsonLines lines = new JsonLines(Encodings.reader(console.in()), MAX_LINE_CHARS);
    for (Optional<JsonLines.Row> next = lines.next(); next.isPresent(); next = lines.next()) {
      JsonLines.Row row = next.get();
      Optional<ToolCall> call = row.object().flatMap(object -> callOf(object, console.places()));
      String wrong = "line " + row.number() + " is " + row.limit().orElse(NO_CALL);
      if (call.isEmpty()) console.warn(wrong);
      Verdict verdict =
          call.isEmpty() ? Verdict.Ask.insisting(wrong) : foresee(supervisor, call.get());
      ObjectNode answer = JsonNodeFactory.instance.objectNode();
      answer.put("verdict", Value.word(Outcome.of(verdict))).put("reason", verdict.reason());
      if (grant && verdict instanceof Verdict.Ask) {
        ArrayNode granted = answer.putArray("granted");
        for (Grant one : call.isEmpty() ? List.<Grant>of() : supervisor.assumeGranted(call.get()))
          granted.add(one.describe(console.places()));
      }
      console.out().println(Json.line(answer));
    }
    return 0;
  }

  /** One line that is too much for the heap must not cost the next their answers. */
  private static Verdict foresee(Supervisor supervisor, ToolCall call) throws InterruptedException {
    try {
      return supervisor.foresee(call);
    } catch (OutOfMemoryError full) {
      return Verdict.Ask.insisting(Console.outOfMemory());
    }
  }

  /** Beside {@code tool}, the row is the call's input. */
  private static Optional<ToolCall> callOf(ObjectNode row, Places places) {
    String tool = row.has("tool") ? row.remove("tool").textValue() : "bash";
    if (tool == null || tool.isBlank()) return Optional.empty();
    if (tool.equals("bash"))
      return Optional.ofNullable(row.path("command").textValue())
          .map(text -> ToolCall.bash("check", text, places.cwd()));
    Optional<Path> file =
        Optional.ofNullable(row.path("path").textValue())
            .filter(text -> !text.isEmpty() && PathText.isValid(text))
            .map(places::resolve);
    boolean needsFile = Set.of("read", "write", "edit").contains(tool);
    return (needsFile && file.isEmpty())
        ? Optional.empty()
        : Optional.of(
            new ToolCall("check", tool, row, places.cwd(), file.filter(path -> needsFile)));
  }
}
