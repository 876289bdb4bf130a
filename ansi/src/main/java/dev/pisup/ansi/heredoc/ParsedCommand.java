package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Content;
import dev.pisup.ansi.code.Language;
import dev.pisup.ansi.text.Excerpt;
import dev.pisup.shell.Script;
import java.util.List;
import java.util.Optional;

/** Terminal output or a script, read: what it prints, and the commands in that. */
record ParsedCommand(Excerpt printed, List<Transcript.Entry> entries) {
  /** A longer text is read line by line, which needs less memory. */
  private static final int MAX_SCRIPT_CHARS = 1_000_000;

  /** Valid bash with a heredoc or a shebang, in which no command is a prompt, is one script. */
  static ParsedCommand of(String output) {
    return read(output, false);
  }

  /** Of whole lines after which more may come, so that a script need not be finished. */
  static ParsedCommand soFar(String output) {
    return read(output, true);
  }

  /** Whether all that is wrong with a script is that it stops. */
  static boolean endsEarly(Script script, String text) {
    return script.problem().filter(problem -> problem.span().end() == text.length()).isPresent();
  }

  /** Whether a script could start with this text. */
  static boolean startsScript(String text) {
    return script(text, true).isPresent();
  }

  private static ParsedCommand read(String output, boolean goesOn) {
    Excerpt printed = Printed.of(output);
    String text = printed.text();
    boolean hasShebang = Content.byShebang(text).equals(Optional.of(Language.BASH));
    Optional<Script> script =
        hasShebang || text.contains("<<") ? script(text, goesOn) : Optional.empty();
    if (script.isPresent()) {
      List<Body> bodies = script.get().heredocs().stream().map(Body::of).toList();
      // An apostrophe in a transcript's output makes all that follows an unfinished script.
      if (hasShebang || !bodies.isEmpty() || script.get().problem().isEmpty())
        return new ParsedCommand(
            printed, List.of(new Transcript.Entry(0, 0, text.length(), bodies)));
    }
    return new ParsedCommand(printed, Transcript.entries(text));
  }

  private static Optional<Script> script(String text, boolean goesOn) {
    if (text.length() > MAX_SCRIPT_CHARS) return Optional.empty();
    Script script = Script.parse(text);
    boolean isValid = script.problem().isEmpty() || (goesOn && endsEarly(script, text));
    return isValid
            && script.sites().stream()
                .noneMatch(site -> Lines.isPromptAt(text, site.command().span().start()))
        ? Optional.of(script)
        : Optional.empty();
  }

  /** Takes a byte-order mark, escape sequences and carriage returns out of terminal output. */
  static final class Printed {
    private static final char ESC = '\033';

    private Printed() {}

    static Excerpt of(String output) {
      Excerpt.Builder printed = new Excerpt.Builder();
      int at = output.startsWith("\uFEFF") ? 1 : 0;
      int from = at;
      while (at < output.length()) {
        char c = output.charAt(at++);
        if (c != ESC && c != '\r') continue;
        printed.add(output, from, at - 1);
        if (c == ESC) at = sequenceEnd(output, at);
        from = at;
      }
      printed.add(output, from, at);
      return printed.build();
    }

    /** A sequence that is cut short ends with its line, so that it cannot hide the rest. */
    private static int sequenceEnd(String output, int afterEscape) {
      if (afterEscape == output.length()) return afterEscape;
      char kind = output.charAt(afterEscape);
      boolean isString = "]P_^X".indexOf(kind) >= 0;
      char firstFinal = kind == '[' ? '@' : '0';
      for (int at = isString || kind == '[' ? afterEscape + 1 : afterEscape;
          at < output.length();
          at++) {
        char c = output.charAt(at);
        if (c == '\n' || c == ESC) return at;
        if (isString ? c == '\007' : c >= firstFinal) return c > '~' ? at : at + 1;
      }
      return output.length();
    }
  }
}
