package dev.pisup.shell.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Remembers the heredocs that a line opens, and reads their bodies when the line ends. */
final class HeredocReader {
  private record Open(Heredoc heredoc, String exactDelimiter, int at) {}

  private final Cursor in;
  private final boolean inSubstitution;
  private final List<Open> pending = new ArrayList<>();
  private boolean openedAny;

  HeredocReader(Cursor in, boolean inSubstitution) {
    this.in = in;
    this.inSubstitution = inSubstitution;
  }

  Heredoc open(Word word, boolean stripsTabs) {
    String source = word.source();
    int from = in.at - source.length();
    if (word.text().isEmpty() || source.contains("\n") || source.contains("$"))
      in.report("a heredoc's delimiter is unusual", from, in.at);
    String exact = word.text().orElseGet(() -> source.replaceAll("['\"\\\\]", ""));
    boolean quoted = source.chars().anyMatch(c -> c == '\'' || c == '"' || c == '\\');
    Heredoc heredoc =
        new Heredoc(
            withoutReturn(exact), quoted, stripsTabs, in.span(in.text.length(), in.text.length()));
    pending.add(new Open(heredoc, exact, from));
    openedAny = true;
    return heredoc;
  }

  /**
   * Call at the end of the substitution whose body starts at {@code from}. Bash 3.2, which macOS
   * ships, finds that end by quotes and parentheses, without regard to heredocs. Where it finds
   * none, it runs nothing.
   */
  void checkEndOfSubstitution(int from) {
    if (!openedAny) return;
    int end = in.closing(from, '(', ')');
    if (end != in.at && end < in.text.length()) reportParenthesis(from, in.at);
  }

  /** Call just after a line feed. */
  void readBodies() {
    boolean crlf = in.text.startsWith("\r\n", in.at - 2);
    for (Open open : pending) read(open, crlf);
    pending.clear();
  }

  /** Call when no more lines can come. */
  void finish() {
    for (Open open : pending) in.report("a heredoc is not closed", open.at, in.at);
  }

  private void read(Open open, boolean crlf) {
    Heredoc heredoc = open.heredoc;
    int from = in.at;
    StringBuilder lines = new StringBuilder();
    while (!in.atEnd()) {
      int lineStart = in.at;
      while (heredoc.stripsTabs() && in.sees("\t")) in.skip(1);
      int textStart = in.at;
      String line = line(heredoc);
      int textEnd = Math.min(textStart + heredoc.delimiter().length(), in.at);
      boolean exact = line.equals(open.exactDelimiter);
      // In a substitution bash also ends the body at a line like "EOF)".
      boolean closesBoth =
          inSubstitution
              && !exact
              && line.startsWith(open.exactDelimiter)
              && line.indexOf(')', open.exactDelimiter.length()) >= 0;
      if (exact || closesBoth || (crlf && withoutReturn(line).equals(heredoc.delimiter()))) {
        if (!exact) in.report("a heredoc's last line is unusual", textStart, in.at);
        if (closesBoth) in.at = textEnd;
        else in.take("\n");
        fill(heredoc, from, lineStart, lines.toString(), Optional.of(in.span(textStart, textEnd)));
        return;
      }
      lines.append(line).append(in.takeChars(1));
    }
    in.report("a heredoc is not closed", open.at, in.at);
    fill(heredoc, from, in.at, lines.toString(), Optional.empty());
  }

  /** Reads to the end of the line. Unless the delimiter is quoted, a backslash joins the next. */
  private String line(Heredoc heredoc) {
    if (heredoc.quoted()) return in.takeChars(in.lineEnd(in.at) - in.at);
    StringBuilder line = new StringBuilder();
    while (!in.atEnd() && in.peek() != '\n') {
      if (in.take("\\\n")) {
        if (heredoc.stripsTabs() && line.isEmpty())
          in.report("a heredoc's line starts with a joined line", in.at - 2, in.at);
      } else if (in.take("\\\\")) line.append("\\\\");
      else line.append(in.text.charAt(in.at++));
    }
    return line.toString();
  }

  /**
   * @param lines the body with its lines joined and its tabs stripped. Bash does both before it
   *     parses the code in a body, where they can end a comment or another heredoc.
   */
  private void fill(Heredoc heredoc, int from, int to, String lines, Optional<Span> terminator) {
    String body = in.text.substring(from, to);
    if (inSubstitution && closesParenthesis(body)) reportParenthesis(from, to);
    boolean holdsCode = lines.contains("$(") || lines.contains("`");
    Word content =
        heredoc.quoted()
            ? Word.of(in.span(from, to), body)
            : WordReader.expression(in.nested(holdsCode ? lines : body, from, to));
    heredoc.fill(new Word(in.span(from, to), body, content.parts()), terminator);
  }

  private void reportParenthesis(int from, int to) {
    in.report("a heredoc in a substitution has an unmatched parenthesis", from, to);
  }

  private static boolean closesParenthesis(String body) {
    int level = 0;
    for (int i = 0; i < body.length(); i++) {
      if (body.charAt(i) == '(') level++;
      else if (body.charAt(i) == ')' && --level < 0) return true;
    }
    return false;
  }

  private static String withoutReturn(String line) {
    return line.endsWith("\r") ? line.substring(0, line.length() - 1) : line;
  }
}
