package dev.pisup.supervisor.feature.quality.lint;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Json;
import dev.pisup.supervisor.process.Finished;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a linter printed about a file. */
record Output(String linter, Subject subject, Finished run) {

  private static final Pattern JSON_START = Pattern.compile("^[\\[{]", Pattern.MULTILINE);

  /** Both streams, without colours. */
  String text() {
    return plain(run);
  }

  static String plain(Finished run) {
    return (run.stdout().plainText() + "\n" + run.stderr().plainText()).strip();
  }

  /** The list at this pointer. Mix prints its progress before a task's own output. */
  Stream<JsonNode> list(String pointer) throws Json.Invalid {
    JsonNode list = json().at(pointer);
    if (!list.isArray()) throw new Unreadable();
    return list.valueStream();
  }

  private JsonNode json() throws Json.Invalid {
    String printed = run.stdout().text();
    Matcher start = JSON_START.matcher(printed);
    if (!start.find()) throw new Unreadable();
    return Json.tree(printed.substring(start.start()));
  }

  Violation violation(int line, int column, String code, String message) {
    return new Violation(line, column, code, message, linter);
  }

  /** For a check of the whole project, which names a file relative to its own folder. */
  Violation violationIn(String file, int line, String code, String message) {
    return subject.file().toString().endsWith("/" + file)
        ? violation(line, 0, code, message)
        : violation(0, 0, code, file + ":" + line + ": " + message);
  }

  /** The output is not a report. */
  static final class Unreadable extends RuntimeException {}
}
