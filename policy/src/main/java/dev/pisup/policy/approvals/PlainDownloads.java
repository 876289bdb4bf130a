package dev.pisup.policy.approvals;

import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Arguments;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Options;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A {@code curl} that gets one address, sends no body or login, and writes no file outside {@code
 * /tmp}. It is a kind that can be granted for that server. So is one that sends text to a server on
 * this machine; any other request is not.
 */
final class PlainDownloads {
  private static final Options OPTIONS =
      Options.of(
          "-sSLfiIv -mHowXd= --silent --show-error --location --fail --include --head --verbose --compressed"
              + " --max-time= --connect-timeout= --retry= --header= --output= --write-out= --request= --data= --data-raw=");

  /** A format that starts with {@code @} is read from a file, and {@code %output} writes one. */
  private static final Pattern WITH_VALUE =
      Pattern.compile(
          "(?:-m|--max-time|--connect-timeout|--retry) [\\d.]+|(?:-o|--output) (?:/dev/null|(?:/private)?/tmp(?:/\\w[\\w.-]*+)++)|(?:-X|--request) GET"
              + "|(?:-H|--header) (?i:accept|content-type|x-github-api-version):[ -~]*"
              + "|(?:-w|--write-out) (?:[^@%]|%\\{\\w+})*+");

  /** A body that starts with {@code @} is read from a file. */
  private static final Pattern SENDS =
      Pattern.compile("(?s)(?:-X|--request) POST|(?:-d|--data|--data-raw) [^@].*");

  private static final String LOCAL = "(?:localhost|127\\.0\\.0\\.1):\\d+";
  private static final Pattern ADDRESS =
      Pattern.compile("(https?://[\\w.-]+(?::\\d+)?|" + LOCAL + ")(/[!-~]*)?");

  /**
   * @param path starts with a slash
   */
  private record Request(Word address, String server, String path, boolean sends) {
    /** What sends starts differently, so that no rule for downloads matches it. */
    Stream<String> words(String shownPath) {
      return sends
          ? Stream.of("curl", "-X", "POST", server + shownPath)
          : Stream.of("curl", server + shownPath);
    }
  }

  private PlainDownloads() {}

  /** The same run with its address before its options, if it is such a one. */
  static Optional<List<Word>> inOrder(Invocation run) {
    return request(run)
        .map(
            request ->
                Stream.concat(
                        request
                            .words(request.path)
                            .map(
                                text ->
                                    Word.of(
                                        text.equals("curl")
                                            ? run.words().get(0).span()
                                            : request.address.span(),
                                        text)),
                        run.arguments().stream().filter(word -> !word.equals(request.address)))
                    .toList());
  }

  static Optional<CommandRule> kind(Invocation run) {
    return request(run)
        .map(
            request ->
                new CommandRule(Stream.concat(request.words("/*"), Stream.of("*")).toList()));
  }

  /** The words that name the files which it writes. */
  static List<Word> outputs(Invocation run) {
    return request(run).isEmpty()
        ? List.of()
        : OPTIONS.parse(run.arguments()).values("-o", "--output");
  }

  private static Optional<Request> request(Invocation run) {
    if (!run.words().get(0).is("curl")
        || run.arguments().stream().anyMatch(word -> word.literal().isEmpty()))
      return Optional.empty();
    Arguments given = OPTIONS.parse(run.arguments());
    if (!given.doubtful().isEmpty() || given.operands().size() != 1) return Optional.empty();
    Word word = given.operands().get(0);
    Matcher address = ADDRESS.matcher(word.display());
    if (!address.matches()) return Optional.empty();
    String server = (address.group(1).contains("://") ? "" : "http://") + address.group(1);
    List<String> more =
        given.options().stream()
            .flatMap(
                option ->
                    option.value().stream().map(value -> option.name() + " " + value.display()))
            .filter(WITH_VALUE.asMatchPredicate().negate())
            .toList();
    boolean fits =
        more.isEmpty()
            || (server.matches("https?://" + LOCAL)
                && more.stream().allMatch(SENDS.asMatchPredicate()));
    return fits
        ? Optional.of(
            new Request(
                word, server, Objects.requireNonNullElse(address.group(2), "/"), !more.isEmpty()))
        : Optional.empty();
  }
}
