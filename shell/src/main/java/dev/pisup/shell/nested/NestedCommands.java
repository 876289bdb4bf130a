package dev.pisup.shell.nested;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.Quoting;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.shell.trace.Options;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the shell code that a run hands on, beyond the wrappers that the parser follows. */
public final class NestedCommands {
  private static final Set<String> SHELLS =
      Set.of(
          "sh", "bash", "zsh", "dash", "ksh", "ash", "fish", "csh", "tcsh", "eval", "source", ".",
          "su", "at", "batch");
  private static final Set<String> UNPARSED_SHELLS = Set.of("fish", "csh", "tcsh");

  private static final Pattern DATABASE_CLIENT =
      Pattern.compile(
          "(?:.*/)?(?:psql|pgcli|dropdb|mysql(?:sh|admin)?|mariadb(?:-admin)?|mycli|sqlite3?|litecli|sqlite-utils|duckdb|sqlcmd|sqlplus|isql|usql|snowsql|bq|trino|cqlsh|cockroach|clickhouse(?:-client)?|turso|wrangler|prisma|mongo(?:sh)?|(?:redis|valkey)-cli)");

  /** A launcher's own arguments are skipped up to one of these, or a database client. */
  private static final Pattern DESTRUCTIVE =
      Pattern.compile(
          "(?:.*/)?(?:rm|rimraf|find|dd|shred|chmod|chown|mkfs[.\\w]*|wipefs|sudo|ssh|(?:ba|z|da)?sh)");

  private static final Options SSH = Options.of("-BbcDEeFIiJLlmOoPpQRSWw=");

  private NestedCommands() {}

  public static boolean isDatabaseClient(String program) {
    return DATABASE_CLIENT.matcher(program).matches();
  }

  public static boolean onlyChecksSyntax(Invocation run) {
    return SHELLS.contains(run.program())
        && run.arguments().stream()
            .takeWhile(word -> word.prefix().startsWith("-"))
            .anyMatch(word -> word.display().matches("-[a-z]*n[a-z]*"));
  }

  /**
   * @param all the runs of the same command, one of which may write the script that this one starts
   */
  public static List<String> code(Invocation run, List<Invocation> all) {
    String program = run.program();
    Stream<String> code;
    Optional<Launchers.Place> place = Launchers.place(run);
    if (place.equals(Optional.of(Launchers.Place.REMOTE))) code = Stream.of(remote(run));
    else if (place.isPresent()) code = Stream.of(launched(run));
    else if (SHELLS.contains(program))
      code = onlyChecksSyntax(run) ? Stream.empty() : ofShell(run, all);
    else if (program.equals("sudo")) code = ofRootShell(run);
    else if (program.equals("tmux"))
      code = KnownText.arguments(run).stream().filter(text -> text.contains(" "));
    else if (program.isEmpty()) code = Stream.of(computed(run));
    else if (run.words().get(0).display().contains("/"))
      code = Stream.concat(written(run.words().get(0), all), InlineCode.commands(run));
    else code = InlineCode.commands(run);
    return code.filter(text -> !text.isBlank()).toList();
  }

  private static String remote(Invocation run) {
    List<Word> operands = SSH.parseLeading(run.arguments()).operands();
    String command =
        operands.stream()
            .skip(1)
            .map(KnownText::of)
            .dropWhile(text -> text.startsWith("-"))
            .collect(joining(" "));
    return command.isEmpty() ? KnownText.input(run) : fed(command, run);
  }

  private static String launched(Invocation run) {
    List<Word> command =
        run.arguments().stream()
            .dropWhile(
                word ->
                    !DESTRUCTIVE.matcher(word.display()).matches()
                        && !isDatabaseClient(word.display()))
            .filter(word -> !word.is(":::"))
            .toList();
    return command.isEmpty() ? "" : fed(KnownText.asCode(command), run);
  }

  private static String fed(String command, Invocation run) {
    String input = KnownText.input(run);
    return input.isEmpty() ? command : command + " <<< " + Quoting.always(input);
  }

  private static Stream<String> ofShell(Invocation run, List<Invocation> all) {
    List<Word> operands =
        run.arguments().stream().filter(word -> !word.prefix().startsWith("-")).toList();
    boolean inline =
        run.program().equals("eval")
            || KnownText.arguments(run).stream().anyMatch(text -> text.matches("-\\w*c"));
    if (operands.isEmpty() || run.program().equals("at")) return Stream.of(KnownText.input(run));
    Word first = operands.get(0);
    boolean computed = first.parts().stream().anyMatch(Part.Substitution.class::isInstance);
    if (computed || (inline && UNPARSED_SHELLS.contains(run.program())))
      return Stream.of(KnownText.of(first));
    if (!inline) return written(first, all);
    if (operands.size() < 3 || run.program().equals("eval")) return Stream.empty();
    // sh -c CODE NAME ARGUMENT...
    String given = KnownText.asCode(operands.subList(2, operands.size()));
    return Stream.of(
        KnownText.of(first).replaceAll("\"?\\$\\{?[1@*]}?\"?", Matcher.quoteReplacement(given)));
  }

  /** For {@code sudo -s} and {@code sudo -i}. */
  private static Stream<String> ofRootShell(Invocation run) {
    List<String> arguments = KnownText.arguments(run);
    if (arguments.isEmpty() || !arguments.get(0).matches("-[si]")) return Stream.empty();
    return arguments.size() == 1
        ? Stream.of(KnownText.input(run))
        : arguments.stream().skip(1).limit(1);
  }

  /** For {@code $(echo rm) -rf x}. */
  private static String computed(Invocation run) {
    String name = KnownText.of(run.words().get(0));
    return name.contains("${") || run.words().get(0).text().isPresent()
        ? ""
        : name + " " + KnownText.asCode(run.arguments());
  }

  /** The text that the same command writes to this script. */
  private static Stream<String> written(Word script, List<Invocation> all) {
    String name = bare(script);
    return all.stream()
        .filter(writer -> !writer.redirects().isEmpty())
        .filter(
            writer ->
                writer.redirects().stream()
                    .anyMatch(
                        redirect -> redirect.takesOutput() && bare(redirect.target()).equals(name)))
        .map(KnownText::output)
        .filter(
            text -> !text.startsWith("#!") || text.lines().findFirst().orElse("").contains("sh"));
  }

  private static String bare(Word file) {
    return file.display().replaceFirst("^\\./", "");
  }
}
