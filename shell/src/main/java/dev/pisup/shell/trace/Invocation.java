package dev.pisup.shell.trace;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.syntax.Assignment;
import dev.pisup.shell.syntax.Heredoc;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import java.util.List;
import java.util.Optional;

/**
 * One run of a program. {@code sudo rm x} gives two: that of {@code sudo}, then that of {@code rm}.
 *
 * @param words never empty; braces are expanded, and variables that the script has set are filled
 *     in
 * @param command the simple command that it stands in, as written
 * @param assignments those before the command, and those that a wrapper such as {@code env} adds
 * @param wrapper the invocation that starts this one
 * @param input the stage before it in its pipeline, if that is a simple command
 */
public record Invocation(
    List<Word> words,
    SimpleCommand command,
    List<Assignment> assignments,
    Directory directory,
    Optional<Invocation> wrapper,
    Optional<Invocation> input) {
  /** The program's name without its folder; empty if it is only known at run time. */
  public String program() {
    return words.get(0).literal().map(name -> name.substring(name.lastIndexOf('/') + 1)).orElse("");
  }

  public List<Word> arguments() {
    return words.subList(1, words.size());
  }

  public List<Redirect> redirects() {
    return command.redirects();
  }

  /** From the first word to the last. */
  public Span span() {
    Span all = words.get(0).span();
    for (int at = 1; at < words.size(); at++) all = all.union(words.get(at).span());
    return all;
  }

  /**
   * The text on its standard input, where the script spells it out: a heredoc, a here-string, or
   * one of those through {@code cat}, or the words of an {@code echo} or {@code printf} piped into
   * it.
   */
  public List<Word> inputText() {
    List<Word> own = ownInput();
    if (!own.isEmpty() || input.isEmpty()) return own;
    Invocation before = input.get();
    return switch (before.program()) {
      case "cat" -> before.ownInput();
      case "echo", "printf" ->
          before.arguments().stream().dropWhile(word -> word.prefix().startsWith("-")).toList();
      default -> List.of();
    };
  }

  private List<Word> ownInput() {
    return redirects().stream()
        .filter(redirect -> redirect.operator().startsWith("<<"))
        .map(redirect -> redirect.heredoc().map(Heredoc::content).orElse(redirect.target()))
        .toList();
  }

  @Override
  public String toString() {
    return words.stream().map(Word::display).collect(joining(" "));
  }
}
