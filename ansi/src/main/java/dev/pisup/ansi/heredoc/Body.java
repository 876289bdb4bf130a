package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Language;
import dev.pisup.ansi.text.Excerpt;
import dev.pisup.shell.HeredocUse;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Heredoc;
import java.util.List;

/**
 * The body of a heredoc: the chars from {@code start} up to {@code end} of the text it was found
 * in.
 *
 * @param finished whether its closing delimiter has come
 * @param margin what a transcript puts before each of its lines, such as a continuation prompt
 */
public record Body(
    Language language,
    String delimiter,
    int start,
    int end,
    boolean finished,
    boolean stripsTabs,
    String margin) {
  /** The heredocs of one command, which may be unfinished, in order. Empty ones are among them. */
  public static List<Body> inCommand(String command) {
    return command.contains("<<")
        ? Script.parse(command).heredocs().stream().map(Body::of).toList()
        : List.of();
  }

  static Body of(HeredocUse use) {
    Heredoc heredoc = use.heredoc();
    return new Body(
        Naming.of(use, heredoc::body),
        heredoc.delimiter(),
        heredoc.bodySpan().start(),
        heredoc.bodySpan().end(),
        heredoc.terminator().isPresent(),
        heredoc.stripsTabs(),
        "");
  }

  /** Exactly as written. */
  public String text(String source) {
    return source.substring(start, end);
  }

  /** Without the margin, and without the tabs that {@code <<-} strips. */
  public Excerpt code(String source) {
    Excerpt.Builder code = new Excerpt.Builder();
    if (margin.isEmpty() && !stripsTabs) {
      code.add(source, start, end);
      return code.build();
    }
    int at = start;
    while (at < end) {
      for (int index = 0;
          index < margin.length() && at < end && source.charAt(at) == margin.charAt(index);
          index++) at++;
      while (stripsTabs && at < end && source.charAt(at) == '\t') at++;
      int feed = source.indexOf('\n', at);
      int next = feed < 0 || feed >= end ? end : feed + 1;
      code.add(source, at, next);
      at = next;
    }
    return code.build();
  }

  Body in(Language other) {
    return new Body(other, delimiter, start, end, finished, stripsTabs, margin);
  }
}
