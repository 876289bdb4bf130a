package dev.pisup.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/** Input with one JSON object a line, read a line at a time. */
public final class JsonLines {
  /**
   * A line that is not blank.
   *
   * @param object absent if the line holds anything else, or is past a limit
   * @param limit what it is past, if so; completes "line 3 is"
   */
  public record Row(int number, Optional<ObjectNode> object, Optional<String> limit) {}

  private final BufferedReader in;
  private final int maxChars;
  private int number;
  private boolean afterReturn;

  /**
   * @param maxChars the rest of a longer line is skipped without being kept
   */
  public JsonLines(BufferedReader in, int maxChars) {
    this.in = in;
    this.maxChars = maxChars;
  }

  /** Nothing at the end of the input. */
  public Optional<Row> next() throws IOException {
    for (StringBuilder line = new StringBuilder(); read(line); line.setLength(0)) {
      number++;
      if (line.length() > maxChars)
        return Optional.of(
            past(String.format(Locale.ROOT, "too long: the limit is %,d characters", maxChars)));
      String text = line.toString();
      if (!text.isBlank()) return Optional.of(parse(text));
    }
    return Optional.empty();
  }

  private Row parse(String text) {
    try {
      return new Row(
          number,
          Json.tree(text) instanceof ObjectNode object ? Optional.of(object) : Optional.empty(),
          Optional.empty());
    } catch (Json.Invalid notJson) {
      return new Row(number, Optional.empty(), Optional.empty());
    }
  }

  private Row past(String limit) {
    return new Row(number, Optional.empty(), Optional.of(limit));
  }

  /** Returns false at the end of the input. It never waits for what follows a line's end. */
  private boolean read(StringBuilder line) throws IOException {
    for (int c = in.read(); c >= 0; c = in.read()) {
      boolean endsReturn = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (endsReturn) continue;
      if (c == '\n' || c == '\r') return true;
      if (line.length() <= maxChars) line.append((char) c);
    }
    return !line.isEmpty();
  }
}
