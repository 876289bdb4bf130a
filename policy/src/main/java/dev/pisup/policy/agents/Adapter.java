package dev.pisup.policy.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.ansi.text.Visible;
import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.supervisor.workspace.Project;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How one agent calls {@code pisup hooks run}.
 *
 * @param programs with {@code folder}, what shows that the agent is in use
 * @param events the agent's name for each moment that it has
 * @param moreEvents further events that must be heard, and the moment of each
 * @param caveats what it cannot block, and what the user must do in it
 */
public record Adapter(
    String id,
    String name,
    List<String> programs,
    String folder,
    Layout layout,
    Map<Moment, String> events,
    Map<String, Moment> moreEvents,
    Refusal refusal,
    List<String> caveats) {
  /** How the agent is told to block. */
  public enum Refusal {
    /** The reason on stderr, and exit 2. */
    EXIT_2,
    /** The same, and JSON on stdout, which is what Cursor shows. */
    CURSOR,
    /** {@code deny} on stdout, and exit 0: Gemini CLI shows exit 2 as a hook that has failed. */
    GEMINI,
    /** {@code cancel} on stdout, and exit 0. */
    CLINE;

    public int send(String reason, boolean ofPrompt, PrintStream out, PrintStream err) {
      ObjectNode answer = JsonNodeFactory.instance.objectNode();
      switch (this) {
        case CURSOR -> {
          answer.put("permission", "deny").put("user_message", reason).put("agent_message", reason);
          if (ofPrompt) answer.put("continue", false);
        }
        case GEMINI -> answer.put("decision", "deny").put("reason", reason);
        case CLINE -> answer.put("cancel", true).put("errorMessage", reason);
        case EXIT_2 -> {}
      }
      if (!answer.isEmpty()) out.println(Json.line(answer));
      if (this == GEMINI || this == CLINE) return 0;
      err.println(Visible.lines(reason));
      return 2;
    }
  }

  public boolean isDetected(Places places) {
    return Files.exists(new Project(places).root().resolve(folder))
        || programs.stream().anyMatch(program -> places.program(program).isPresent());
  }

  Optional<Moment> moment(String event) {
    return events.keySet().stream()
        .filter(moment -> event.equalsIgnoreCase(events.get(moment)))
        .findFirst();
  }

  public List<String> eventsFor(Set<Moment> moments) {
    return moments.stream()
        .sorted()
        .flatMap(
            moment ->
                Stream.concat(
                    Stream.ofNullable(events.get(moment)),
                    moreEvents.keySet().stream()
                        .filter(name -> moreEvents.get(name) == moment)
                        .sorted()))
        .toList();
  }

  /** Where and how an agent's hooks are registered. */
  public interface Layout {
    /** A command as install writes it. One that does more is the user's, though it calls pisup. */
    Pattern OUR_COMMAND =
        Pattern.compile(
            "(?:[\\w./=-]*pisup|'/.*/pisup') hooks run [\\w-]+(?: --config=[\\w./=-]+| '--config=.*')?");

    static boolean isOurs(JsonNode command) {
      return OUR_COMMAND.matcher(command.asText()).matches();
    }

    /**
     * A file as it should be.
     *
     * @param text empty when it is to be deleted
     */
    record Change(Path file, String text, boolean executable) {}

    /**
     * The changes after which just the {@code wanted} events call the command; none wanted
     * uninstalls.
     *
     * @param known all of the agent's events
     * @throws IOException when a file is to be left as it is, with a message for the user
     */
    List<Change> plan(Path project, Collection<String> known, List<String> wanted, String command)
        throws IOException;
  }
}
