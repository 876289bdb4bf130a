package dev.pisup.policy.approvals;

import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.config.settings.Aliased;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How much runs without asking. */
public enum Mode implements Aliased {
  OFF(
      "nolo",
      Style.PLAIN.with(Style.DIM),
      "writes, edits and commands that may change something ask"),
  WRITES(
      "writes",
      Style.of(Colour.YELLOW),
      "writes and edits run; commands that may change something ask"),
  FULL(
      "yolo",
      Style.of(Colour.RED).with(Style.BOLD),
      "writes, edits and commands run without asking"),
  SANDBOX(
      "sandbox",
      Style.of(Colour.GREEN),
      "writes and edits run; commands run confined to the project, and ask only to leave");

  private final String label;
  private final Style style;
  private final String meaning;

  Mode(String label, Style style, String meaning) {
    this.label = label;
    this.style = style;
    this.meaning = meaning;
  }

  /** Takes the stored name or the one in the footer. */
  public static Optional<Mode> named(String name) {
    return Arrays.stream(values())
        .filter(mode -> mode.name().equalsIgnoreCase(name) || mode.label.equalsIgnoreCase(name))
        .findFirst();
  }

  /** Its name in the footer. */
  @Override
  public String alias() {
    return label;
  }

  String storedName() {
    return name().toLowerCase(Locale.ROOT);
  }

  Mode next() {
    return switch (this) {
      case OFF -> WRITES;
      case WRITES -> FULL;
      case FULL, SANDBOX -> OFF;
    };
  }

  /** For the footer, so without the name of another mode. */
  String hint() {
    return switch (this) {
      case OFF -> "asks before edits and commands";
      case WRITES -> "edits run, commands ask";
      case SANDBOX -> "edits run, commands run confined";
      case FULL -> "edits and commands run unasked";
    };
  }

  Line footer() {
    return Line.of(label, style);
  }

  String describe() {
    return "Mode " + label + ": " + meaning;
  }
}
