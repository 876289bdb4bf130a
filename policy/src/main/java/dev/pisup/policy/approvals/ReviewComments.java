package dev.pisup.policy.approvals;

import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Comments, replies and resolved threads by {@code gh api}, for which gh has no command. They are a
 * kind that can be granted, as {@code gh pr comment} is; any other request is not.
 */
final class ReviewComments {
  private static final Pattern ENDPOINT =
      Pattern.compile(
          "(/?repos/[\\w{}-]+/[\\w{}-][\\w.{}-]*/)((?:pulls|issues)/\\d+/comments(?:/\\d+/replies)?)");

  /** An option with its value. A field that starts with {@code @} would send a file. */
  private static final Pattern OPTION =
      Pattern.compile(
          "(?s)(?:-X|--method) POST|(?:-[fF]|--(?:raw-)?field) \\w+=(?!@).*|(?:-q|--jq) [.\\w]+");

  /** Of a query without its blanks: it resolves threads, and does nothing else. */
  private static final Pattern RESOLVES =
      Pattern.compile(
          "query=mutation\\w*(?:\\([$\\w:!,]*\\))?\\{(?:(?:\\w+:)?resolveReviewThread"
              + "\\(input:\\{threadId:(?:\"[\\w=-]+\"|\\$\\w+)}\\)\\{[\\w,]*+(?:\\{[\\w,]*}[\\w,]*)?})++}");

  private ReviewComments() {}

  /** The same run with its endpoint before its options, if it only posts a comment. */
  static Optional<List<Word>> inOrder(Invocation run) {
    List<Word> words = run.words();
    if (words.size() < 3 || !words.get(0).is("gh") || !words.get(1).is("api"))
      return Optional.empty();
    List<Word> endpoints = new ArrayList<>();
    List<Word> options = new ArrayList<>();
    for (int at = 2; at < words.size(); at++) {
      String word = text(words.get(at));
      if (ENDPOINT.matcher(word).matches() || word.equals("graphql")) endpoints.add(words.get(at));
      else if (word.equals("--silent")) options.add(words.get(at));
      else if (word.matches("-[\\w-]+")
          && at + 1 < words.size()
          && OPTION.matcher(word + " " + text(words.get(at + 1))).matches())
        options.addAll(
            text(words.get(at + 1)).startsWith("query=") ? 0 : options.size(),
            List.of(words.get(at), words.get(++at)));
      else return Optional.empty();
    }
    if (endpoints.size() != 1 || (endpoints.get(0).is("graphql") && !onlyResolves(options)))
      return Optional.empty();
    return Optional.of(
        Stream.of(words.subList(0, 2), endpoints, options).flatMap(List::stream).toList());
  }

  private static boolean onlyResolves(List<Word> options) {
    List<String> queries =
        options.stream()
            .map(ReviewComments::text)
            .filter(text -> text.startsWith("query="))
            .toList();
    return queries.size() == 1 && RESOLVES.matcher(queries.get(0).replaceAll("\\s", "")).matches();
  }

  /** A comment's is for any number, in this repository only. */
  static Optional<CommandRule> kind(Invocation run) {
    Optional<List<Word>> ordered = inOrder(run);
    if (ordered.filter(words -> words.get(2).is("graphql")).isPresent())
      return Optional.of(
          new CommandRule(
              List.of("gh", "api", "graphql", "-*", "query=*resolveReviewThread*", "*")));
    return ordered
        .flatMap(words -> ENDPOINT.matcher(text(words.get(2))).results().findFirst())
        .map(endpoint -> endpoint.group(1) + endpoint.group(2).replaceAll("\\d+", "*"))
        .map(endpoint -> new CommandRule(List.of("gh", "api", endpoint, "*")));
  }

  private static String text(Word word) {
    return word.literal().orElse("");
  }
}
