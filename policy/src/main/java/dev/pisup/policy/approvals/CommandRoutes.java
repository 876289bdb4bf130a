package dev.pisup.policy.approvals;

import dev.pisup.shell.syntax.Span;
import dev.pisup.supervisor.workspace.Effects;
import java.util.List;
import java.util.Optional;

/** What the mode {@code sandbox} tells {@link Approvals}. */
public interface CommandRoutes {
  /**
   * The reason of a yes that was given by choosing the mode, so that the command must be confined.
   */
  String CHOSEN = "by choosing the mode sandbox";

  enum Way {
    /** Confined, without a dialog. */
    INSIDE,
    /** Confined, but it asks as in {@code writes}, since nothing could take it back. */
    INSIDE_WITHOUT_UNDO,
    /** Confined, after a yes. */
    INSIDE_AFTER_YES,
    /** The whole line leaves the sandbox, after a yes. */
    OUTSIDE
  }

  /**
   * @param reason completes "Asks because"
   */
  record Route(Way way, String reason, Span span) {}

  /** How a command runs in that mode. */
  Route route(Effects command);

  /** The same, if the command was judged in that mode. */
  Optional<Route> routed(Effects command);

  /** The rules for what runs outside without asking. */
  List<String> outsideRules();

  /** Whether a write or an edit goes to the sandbox's own {@code /tmp}. */
  boolean isScratch(Effects change);

  /** Whether it only reads from remotes, into new files that end up in the sandbox's /tmp. */
  boolean onlySavesRemoteReads(Effects command);

  /** Whether this command would run confined and unasked, had the user chosen the mode. */
  boolean wouldConfine(Effects command);
}
