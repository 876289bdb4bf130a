package dev.pisup.policy.approvals;

import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Arguments;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Options;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A {@code curl} that gets one address, sends no body or login, and writes no file. It is a kind
 * that can be granted for that server; any other request is not.
 */
final class PlainDownloads {
  private static final Options OPTIONS =
      Options.of(
          "-sSLfiIv -mHowX= --silent --show-error --location --fail --include --head --verbose --compressed"
              + " --max-time= --connect-timeout= --retry= --header= --output= --write-out= --request=");

  /** A format that starts with {@code @} is read from a file, and {@code %output} writes one. */
  private static final Pattern WITH_VALUE =
      Pattern.compile(
          "(?:-m|--max-time|--connect-timeout|--retry) [\\d.]+|(?:-o|--output) /dev/null|(?:-X|--request) GET"
              + "|(?:-H|--header) (?i:accept|content-type|x-github-api-version):[ -~]*"
              + "|(?:-w|--write-out) (?:[^@%]|%\\{\\w+})*+");

  private static final Pattern ADDRESS = Pattern.compile("(https?://[\\w.-]+(?::\\d+)?)(/[!-~]*)?");

  private PlainDownloads() {}

  /** The same run with its address before its options, if it is such a one. */
  static Optional<List<Word>> inOrder(Invocation run) {
    return address(run)
        .map(
            address -> {
              String text = address.display();
              Word withPath =
                  Word.of(address.span(), text.equals(server(text)) ? text + "/" : text);
              return Stream.concat(
                      Stream.of(run.words().get(0), withPath),
                      run.arguments().stream().filter(word -> !word.equals(address)))
                  .toList();
            });
  }

  static Optional<CommandRule> kind(Invocation run) {
    return address(run)
        .map(address -> new CommandRule(List.of("curl", server(address.display()) + "/*", "*")));
  }

  private static Optional<Word> address(Invocation run) {
    if (!run.words().get(0).is("curl")
        || run.arguments().stream().anyMatch(word -> word.literal().isEmpty()))
      return Optional.empty();
    Arguments given = OPTIONS.parse(run.arguments());
    if (!given.doubtful().isEmpty()
        || given.operands().size() != 1
        || !given.options().stream().allMatch(PlainDownloads::isPlain)) return Optional.empty();
    return Optional.of(given.operands().get(0))
        .filter(word -> ADDRESS.matcher(word.display()).matches());
  }

  private static boolean isPlain(Arguments.Option option) {
    return option
        .value()
        .map(value -> WITH_VALUE.matcher(option.name() + " " + value.display()).matches())
        .orElse(true);
  }

  private static String server(String address) {
    return ADDRESS.matcher(address).replaceFirst("$1");
  }
}
