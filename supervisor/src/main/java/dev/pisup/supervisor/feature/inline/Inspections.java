package dev.pisup.supervisor.feature.inline;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Processes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Consumer;

/** The inspection commands: picks the heredoc and its server, and words the result. */
final class Inspections {
  /** The scenarios that serve as samples, each with the symbol that its hover is on. */
  private static final Map<String, String> SAMPLES =
      Map.of("python", "main", "javascript", "value", "typescript", "answer", "bash", "echo");

  private final SessionHeredocs heredocs;
  private final Places places;
  private final Processes processes;
  private final Consumer<String> progress;

  Inspections(
      SessionHeredocs heredocs, Places places, Processes processes, Consumer<String> progress) {
    this.heredocs = heredocs;
    this.places = places;
    this.processes = processes;
    this.progress = progress;
  }

  static List<String> samples() {
    return Scenario.keys().stream().filter(SAMPLES::containsKey).toList();
  }

  String status() {
    return "Backends:\n"
        + Arrays.stream(Server.values())
            .map(server -> "  " + server.status(places) + "\n")
            .collect(joining())
        + "Commands: "
        + Arrays.stream(Inquiry.values())
            .map(inquiry -> "/" + inquiry.command())
            .collect(joining(", "))
        + "\nScenarios: "
        + String.join(", ", samples())
        + "; or a number from /heredocs, or last";
  }

  String run(Inquiry inquiry, String arguments) throws Refusal, InterruptedException {
    String[] words = arguments.split("\\s+", -1);
    String target = words[0].toLowerCase(Locale.ROOT);
    if (!inquiry.takes(words.length - 1)
        || !(SAMPLES.containsKey(target) || SessionHeredocs.isReference(target)))
      throw new Refusal(inquiry.usage(samples()));
    Snippet snippet = snippet(target);
    Optional<String> symbol =
        Optional.ofNullable(words.length > 1 ? words[1] : SAMPLES.get(target));
    Subject subject = new Subject(snippet.language(), snippet.code(), symbol);
    if (words.length > 1 && subject.spots().isEmpty())
      throw new Refusal("That heredoc has no symbol " + words[1] + ".");

    Server server = Server.of(snippet.language(), places);
    if (inquiry == Inquiry.DIAGNOSTICS) server.requireLinter(places);
    progress.accept("Asking " + server.program() + "…");
    try (Connection connection = new Connection(server, subject, places, processes)) {
      connection.open();
      return "Backend: "
          + server.backend()
          + "\nLanguage: "
          + snippet.language().id()
          + "\nKind: "
          + inquiry.kind()
          + "\n"
          + new Questions(connection, subject).ask(inquiry).text();
    } catch (IOException failed) {
      throw new Refusal("Could not run " + server.program() + ": " + failed.getMessage());
    }
  }

  private Snippet snippet(String target) throws Refusal {
    if (SAMPLES.containsKey(target)) return Scenario.named(target).orElseThrow().snippet();
    NavigableMap<Integer, Snippet> all = heredocs.all();
    return requireNonNull(all.get(SessionHeredocs.number(target, all)));
  }
}
