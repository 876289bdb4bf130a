package dev.pisup.policy.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.AgentException;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Workspace;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Calls that are allowed but have not run. pi asks about all calls of a message before it runs any,
 * so the disk does not yet show what a later call will meet.
 */
record PendingChanges(Agent agent, Workspace workspace) {
  /** A larger file is not compared. */
  private static final long MAX_FILE_BYTES = 4 * 1024 * 1024;

  /** What a file will hold cannot be told; the message completes "because". */
  static final class Unknown extends Exception {
    Unknown(String why) {
      super(why);
    }
  }

  /**
   * The file's content once the pending calls have run; empty if it will not exist. Another agent's
   * commands and tools do not wait for this answer, and one of them has started the asker if that
   * is a child. {@link ShownFiles} sees what they change.
   */
  Optional<String> contentOf(Path file, String asker) throws Unknown, InterruptedException {
    List<ToolCall> calls =
        workspace.running().stream()
            .filter(Effects::mayChange)
            .map(Effects::call)
            .filter(call -> call.agent().equals(asker) || call.target().isPresent())
            .toList();
    for (ToolCall call : calls)
      if (call.target().isEmpty() || call.has(ToolCall.Trait.FOREIGN))
        throw new Unknown(
            "a "
                + (call.isBash() ? "command" : "tool")
                + " that runs at the same time may change the file");
    Path real = RealPaths.of(file);
    Optional<String> content = read(real);
    for (ToolCall call : calls) {
      if (call.target().map(RealPaths::of).filter(real::equals).isPresent()) {
        content = Optional.of(call.isWrite() ? call.content() : edited(call, content));
      }
    }
    return content;
  }

  String edited(ToolCall edit, Optional<String> content) throws Unknown, InterruptedException {
    try {
      return agent.previewEdit(
          edit, content.orElseThrow(() -> new Unknown("the file does not exist")));
    } catch (AgentException refused) {
      throw new Unknown("pi says: " + refused.getMessage());
    }
  }

  private static Optional<String> read(Path file) throws Unknown {
    if (Files.notExists(file)) return Optional.empty();
    try {
      if (!Files.isRegularFile(file)) throw new Unknown("it is no regular file");
      if (Files.size(file) > MAX_FILE_BYTES) throw new Unknown("the file is too large to compare");
      return Optional.of(Files.readString(file));
    } catch (CharacterCodingException notText) {
      throw new Unknown("the file is not UTF-8 (an edit replaces its other bytes)");
    } catch (IOException unreadable) {
      throw new Unknown("the file cannot be read");
    }
  }
}
