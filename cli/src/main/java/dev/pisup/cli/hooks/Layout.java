package dev.pisup.cli.hooks;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** Where and how an agent's hooks are registered. */
interface Layout {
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
