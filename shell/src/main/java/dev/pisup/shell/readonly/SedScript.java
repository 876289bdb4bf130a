package dev.pisup.shell.readonly;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Arguments;
import dev.pisup.shell.trace.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a sed script, to be sure that it has no {@code w}, {@code W} or {@code e}, as command or
 * flag.
 */
final class SedScript {
  private static final Pattern SEPARATORS = Pattern.compile("[ \t\n;]*+");
  private static final Pattern BLANKS = Pattern.compile("[ \t]*+");
  private static final Pattern LINE_NUMBER = Pattern.compile("\\$|[+~]?[0-9\0]++(?:~[0-9]++)?");
  private static final Pattern REGEX_FLAGS = Pattern.compile("[IM]*+");
  private static final Pattern NEGATION = Pattern.compile("[ \t!]*+");
  private static final Pattern SUBSTITUTE_FLAGS = Pattern.compile("[gpiImM0-9]*+");
  private static final Pattern LABEL = Pattern.compile("[ \t]*+\\w*+(?=[ }]*+(?:[;\n]|\\z))");
  private static final Pattern COUNT = Pattern.compile("[ \t]*+[0-9]*+");
  private static final Pattern REST_OF_LINE = Pattern.compile("[^\n\0]*+");
  private static final Pattern IN_PLACE = Pattern.compile("-i(?:\\.\\w+)?");
  private static final Pattern WRITES_ELSEWHERE = Pattern.compile("\\s|w(?:/|\\.\\.|\\.git|\\.pi)");
  private static final String DELIMITERS = "/|#,:@!%_=~;+";

  /** BSD sed reads a longer line in pieces, and takes the rest of a comment for commands. */
  private static final int MAX_LINE_BYTES = 2040;

  private final Scanner in;
  private boolean labelled;

  private SedScript(String script) {
    in = new Scanner(script);
  }

  static Optional<Objection> check(Arguments given) {
    List<Word> scripts = new ArrayList<>(given.values("-e", "--expression"));
    // BSD sed stops reading options at the first operand, and takes that for the script.
    given.operands().stream()
        .findFirst()
        .filter(first -> scripts.isEmpty() || first.span().start() < scripts.get(0).span().start())
        .ifPresent(scripts::add);
    for (Word script : scripts) {
      // A number that comes at run time is taken as an address only: it may be empty, or several
      // lines.
      Optional<String> text = Arithmetic.withNumbers(script, Scanner.END);
      if (text.isEmpty())
        return Optional.of(
            new Objection("the sed script is only known at run time", script.span()));
      if (!onlyPrints(text.get()))
        return Optional.of(Objection.unknown("the sed script", script.span()));
    }
    return Optional.empty();
  }

  static boolean onlyEditsInPlace(Invocation run) {
    List<Word> words = new ArrayList<>(run.arguments());
    int at = (int) words.stream().takeWhile(word -> word.is("-E")).count();
    if (!run.program().equals("sed")
        || at == words.size()
        || words.get(at).literal().filter(IN_PLACE.asMatchPredicate()).isEmpty()) return false;
    if (words.remove(at).is("-i") && at < words.size()) {
      if (words.get(at).is("")) words.remove(at);
      // BSD sed then takes the script for a suffix, and the next word for the script.
      else if (words.stream()
          .skip(at + 1L)
          .anyMatch(word -> WRITES_ELSEWHERE.matcher(word.display()).find())) return false;
    }
    return Programs.named("sed").orElseThrow().check(words, run.span()).isEmpty();
  }

  static boolean onlyPrints(String script) {
    if (Stream.of(script.split("\n"))
        .anyMatch(line -> line.getBytes(UTF_8).length > MAX_LINE_BYTES)) return false;
    SedScript reader = new SedScript(script);
    for (reader.in.take(SEPARATORS); !reader.in.atEnd(); reader.in.take(SEPARATORS))
      if (!reader.addresses() || !reader.command()) return false;
    return true;
  }

  private boolean addresses() {
    if (!address()) return false;
    in.take(BLANKS);
    if (in.take(",")) {
      in.take(BLANKS);
      if (!address()) return false;
    }
    in.take(NEGATION);
    return true;
  }

  private boolean address() {
    if (!in.take("\\") && in.peek() != '/') {
      in.take(LINE_NUMBER);
      return true;
    }
    char delimiter = in.next();
    if (DELIMITERS.indexOf(delimiter) < 0 || !in.delimited(delimiter, true)) return false;
    in.take(REGEX_FLAGS);
    return true;
  }

  private boolean command() {
    char command = in.next();
    return switch (command) {
      case '{', '}' -> true;
      case 'p', 'P', 'd', 'D', 'n', 'N', 'g', 'G', 'h', 'H', 'x', 'z', 'F', '=' ->
          endsAfter(BLANKS);
      case 'q', 'Q', 'l' -> endsAfter(COUNT);
      case ':', 'b', 't', 'T' -> {
        labelled = true;
        yield !in.take(LABEL).isEmpty() || in.atEnd() || in.take(";") || in.take("\n");
      }
      case '#' -> endsAfter(REST_OF_LINE);
      case 'a', 'i', 'c' -> {
        // To BSD sed a label takes up the rest of its line, so the next line would be a command.
        if (!labelled) in.take("\\\n");
        yield endsAfter(REST_OF_LINE);
      }
      case 's', 'y' -> {
        char delimiter = in.next();
        yield DELIMITERS.indexOf(delimiter) >= 0
            && in.delimited(delimiter, command == 's')
            && in.delimited(delimiter, false)
            && endsAfter(SUBSTITUTE_FLAGS);
      }
      default -> false;
    };
  }

  private boolean endsAfter(Pattern rest) {
    in.take(rest);
    in.take(BLANKS);
    return in.atEnd() || ";\n}#".indexOf(in.peek()) >= 0;
  }
}
