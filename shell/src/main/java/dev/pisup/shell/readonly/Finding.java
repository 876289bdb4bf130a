package dev.pisup.shell.readonly;

import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.Invocation;
import java.util.Optional;

/**
 * One reason why a script is not known to be read-only.
 *
 * @param reason completes the sentence "Asks because …"
 * @param span the part of the script to mark
 * @param command present if the reason is no more than that this one command is not known to be
 *     read-only, so that a rule for that command settles it
 * @param cause present for the other reasons that a user can allow. Nothing covers the rest.
 */
public record Finding(
    String reason, Span span, Optional<Invocation> command, Optional<Cause> cause) {
  /** What the shell does around a command. */
  public sealed interface Cause {}

  /** A variable is set that may change what a program does. */
  public record Variable(String name, Word value) implements Cause {
    /** Whether the shell or a well-known program is known to obey it. */
    public boolean isReserved() {
      return !Variables.isOrdinary(name);
    }
  }

  /** A file in the project chooses what runs under the command's name. */
  public record Pinned() implements Cause {}

  /** A redirection writes to a file. */
  public record Output(Word target, Directory directory) implements Cause {}

  /** A command that is not known to be read-only runs inside a substitution. */
  public record Substituted(Invocation run) implements Cause {}

  public Finding(String reason, Span span, Optional<Invocation> command) {
    this(reason, span, command, Optional.empty());
  }

  /** The run that it is about, be that in a substitution or not. */
  public Optional<Invocation> run() {
    return command.or(
        () ->
            cause.filter(Substituted.class::isInstance).map(inner -> ((Substituted) inner).run()));
  }
}
