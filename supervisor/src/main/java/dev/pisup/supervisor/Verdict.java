package dev.pisup.supervisor;

import dev.pisup.shell.syntax.Span;
import java.util.List;
import java.util.Optional;

/** What one feature says about a call. A block beats an ask, which beats a pass. */
public sealed interface Verdict {
  Verdict NO_OPINION = new Pass("");

  String reason();

  record Pass(String reason) implements Verdict {
    // Written out, because a record's own are slow to link, and every hook would wait for that.
    @Override
    public boolean equals(Object other) {
      return other instanceof Pass that && reason.equals(that.reason);
    }

    @Override
    public int hashCode() {
      return reason.hashCode();
    }
  }

  /**
   * The call needs a yes.
   *
   * @param from with {@code to}, the chars of a bash command that made it ask; equal when none
   * @param insists whether it asks whatever the mode and the grants, so that neither is the remedy
   * @param remedy what would make it pass
   */
  record Ask(String reason, int from, int to, boolean insists, Remedy remedy) implements Verdict {
    public Ask(String reason, int from, int to, boolean insists) {
      this(reason, from, to, insists, Remedy.NONE);
    }

    /** The grants that settle all of these asks; none if one of them can only be answered. */
    public static List<Grant> offer(List<Ask> asks) {
      return asks.stream().anyMatch(ask -> ask.remedy.grants().isEmpty())
          ? List.of()
          : asks.stream().flatMap(ask -> ask.remedy.grants().stream()).distinct().toList();
    }

    public static Ask insisting(String reason) {
      return new Ask(reason, 0, 0, true);
    }

    public static Ask insisting(String reason, Span span) {
      return new Ask(reason, span.start(), span.end(), true);
    }
  }

  /**
   * @param grants together they settle the ask; none if it can only be answered
   * @param mode the value of {@code --yolo} that settles it
   */
  record Remedy(List<Grant> grants, Optional<String> mode) {
    public static final Remedy NONE = new Remedy(List.of(), Optional.empty());
  }

  /** The reason goes to the model. */
  record Block(String reason) implements Verdict {}
}
