package dev.pisup.supervisor;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.agent.ToolCall;
import java.nio.file.Path;

/**
 * Something that the user has allowed from a dialog.
 *
 * @param text a command rule, a whole command, a variable, a real path or a tool's name, by its
 *     kind
 * @param folder where an exact command ran, or the folder outside the project in which a command
 *     rule holds; otherwise empty
 */
public record Grant(Kind kind, String text, String folder) {
  public enum Kind {
    COMMAND,
    EXACT,
    PATH,
    TOOL,
    /** A variable for one program, as in {@code PORT=* npm}. */
    VARIABLE,
    /** A folder for temporary files. */
    SCRATCH,
    /** Redirections into the files that the mode lets the agent write. */
    OUTPUT,
    REMOTE_READS,
    /** A host that confined commands may connect to. */
    HOST,

    /** The usual tests, builds, linters and formatters. */
    CHECKS,

    /** {@code git checkout} of a local branch. */
    SWITCH
  }

  public static Grant of(Kind kind, Object text) {
    return new Grant(kind, text.toString(), "");
  }

  public static Grant exact(ToolCall call) {
    return new Grant(
        Kind.EXACT,
        call.isBash() ? call.command() : call.tool() + " " + call.input(),
        RealPaths.of(call.cwd()).toString());
  }

  public String describe(Places places) {
    return switch (kind) {
      case COMMAND -> folder.isEmpty() ? text : text + " in " + places.display(Path.of(folder));
      case VARIABLE -> "variable " + text;
      case SCRATCH -> "files in " + places.display(Path.of(text));
      case OUTPUT -> "output into the project in writes mode";
      case HOST -> "connections from the sandbox to " + text;
      case CHECKS -> "tests, builds, linters and formatters in writes mode";
      case SWITCH -> "git checkout of a branch";

      case REMOTE_READS -> "reading from remotes";
      case EXACT -> "exactly: " + text;
      case PATH -> "changes to " + places.display(Path.of(text));
      case TOOL -> "tool " + text;
    };
  }
}
