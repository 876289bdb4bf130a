package dev.pisup.shell.syntax;

import java.util.Optional;
import java.util.regex.Pattern;

/** Knows {@code $(cat <<'EOF' …)}, the way in which models quote a long argument. */
final class PlainText {
  /** Versions of bash differ on joined lines and control characters in such a body. */
  private static final Pattern DISPUTED = Pattern.compile("\\\\\n|[\\p{Cntrl}&&[^\n\t]]");

  private PlainText() {}

  /** Without the last line feeds, as a substitution gives it; empty if the body does any more. */
  static Optional<String> printedBy(Sequence body) {
    if (body.pipelines().size() != 1) return Optional.empty();
    Pipeline pipeline = body.pipelines().get(0);
    if (pipeline.link() != Pipeline.Link.THEN
        || pipeline.commands().size() != 1
        || !(pipeline.commands().get(0) instanceof SimpleCommand command)
        || !command.assignments().isEmpty()
        || command.words().size() != 1
        || !command.words().get(0).is("cat")
        || command.redirects().size() != 1) return Optional.empty();
    Redirect input = command.redirects().get(0);
    return input
        .heredoc()
        .filter(heredoc -> input.descriptor().isEmpty() && isAsWritten(heredoc))
        .flatMap(heredoc -> heredoc.content().text())
        .map(PlainText::withoutLastLineFeeds);
  }

  private static boolean isAsWritten(Heredoc heredoc) {
    return heredoc.terminator().isPresent()
        && !heredoc.stripsTabs()
        && !DISPUTED.matcher(heredoc.body()).find();
  }

  private static String withoutLastLineFeeds(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == '\n') end--;
    return text.substring(0, end);
  }
}
