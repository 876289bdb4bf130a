package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Content;
import dev.pisup.ansi.code.Language;
import dev.pisup.ansi.text.Excerpt;
import dev.pisup.shell.HeredocUse;
import dev.pisup.shell.Script;
import java.util.List;
import java.util.stream.Stream;

/**
 * The lines of an unfinished text that can be shown, because the next ones are unlikely to give
 * them other colours.
 */
final class CertainLines {
  private CertainLines() {}

  /** Where they end in what is printed, which must be whole lines. */
  static int end(ParsedCommand read) {
    String text = read.printed().text();
    List<Transcript.Entry> entries = read.entries();
    // Without a shebang, a script is only known as one by its first heredoc.
    if ((entries.isEmpty() || entries.get(0).lineStart() > 0)
        && Content.guess(text).equals(Language.BASH)
        && ParsedCommand.startsScript(text)) return 0;
    for (Transcript.Entry entry : entries) {
      for (Body body : entry.bodies()) if (!body.finished()) return endIn(body, entry, text);
    }
    if (entries.isEmpty()) return text.length();
    Transcript.Entry last = entries.get(entries.size() - 1);
    String command = text.substring(last.start(), last.end());
    if (last.start() > last.lineStart())
      return Transcript.mayGoOn(command) ? last.lineStart() : text.length();
    // Only a script's entry holds all of the text. Another's is a line whose heredocs are closed.
    if (last.end() < text.length()) return text.length();
    int open = openSince(command);
    return open < 0 ? text.length() : lineStart(text, open);
  }

  /**
   * In a transcript an open body ends at the next prompt, but its delimiter may yet come after
   * that.
   */
  private static int endIn(Body open, Transcript.Entry entry, String text) {
    boolean isNamed =
        Script.parse(text.substring(entry.start(), entry.end())).heredocs().stream()
            .allMatch(use -> use.heredoc().terminator().isPresent() || Naming.isKnownEarly(use));
    if (!isNamed) return open.start();
    if (!open.language().equals(Language.BASH)) return open.end();
    Excerpt code = open.code(text);
    int inner = openSince(code.text());
    return inner < 0 ? open.end() : lineStart(text, code.place(inner));
  }

  /** Where the heredoc or quote starts within which bash code ends, or -1. */
  private static int openSince(String code) {
    Script script = Script.parse(code);
    for (HeredocUse use : script.heredocs())
      if (use.heredoc().terminator().isEmpty()) return use.redirect().span().start();
    if (!ParsedCommand.endsEarly(script, code)) return -1;
    int start = script.problem().orElseThrow().span().start();
    return Stream.of("'", "\"", "$'").anyMatch(quote -> code.startsWith(quote, start)) ? start : -1;
  }

  private static int lineStart(String text, int at) {
    return text.lastIndexOf('\n', at - 1) + 1;
  }
}
