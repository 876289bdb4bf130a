package dev.pisup.shell.trace;

import static java.util.stream.Collectors.joining;

import dev.pisup.shell.syntax.Command;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Part.Shape;
import dev.pisup.shell.syntax.Pipeline;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** What is known of the output of a few commands that are often substituted into others. */
public final class Outputs {
  private record Row(Pattern command, Shape shape) {
    Row(String command, Shape shape) {
      this(Pattern.compile(command), shape);
    }
  }

  /** Stands for the file or folder that {@code mktemp} makes. */
  public static final String SCRATCH_FILE = "/tmp/tmp.XXXXXXXXXX";

  /** Stands in a command's text for a word that is no option but otherwise unknown. */
  private static final String SOME = "\0";

  /** Stands for a blank inside a word. */
  private static final String BLANK = "\1";

  private static final String OPERAND = " [^- ][^ ]*+";
  private static final String GIT = "git(?: -C [^ ]++)? ";

  /** A longer command is not looked up. */
  private static final int MAX_CHARS = 400;

  /**
   * The lines of one file that match: with several files, grep would start each line with a name.
   */
  private static final Pattern LINE_NUMBERS =
      Pattern.compile(
          "grep -[EFi]*n[EFi]*(?: -m ?1)?"
              + OPERAND
              + OPERAND
              + "(?: \\| (?:head|tail) -(?:n ?)?1)? \\| cut -d ?: -f ?1(?: \\| (?:head|tail) -(?:n ?)?1)?");

  /** Paths that tools print are taken to have no blanks, as is the user's home. */
  private static final List<Row> ROWS =
      List.of(
          new Row(
              "wc -[lcwm]|seq(?: [0-9]+){1,3}|date(?: -u)? \\+%s|nproc|id -[ug]|grep -[EFiv]*c[EFiv]*"
                  + OPERAND
                  + "(?:"
                  + OPERAND
                  + ")?",
              Shape.NUMBER),
          new Row(GIT + "rev-list --count(?:" + OPERAND + ")+", Shape.NUMBER),
          new Row(GIT + "merge-base(?: --fork-point)?(?:" + OPERAND + ")+", Shape.TOKEN),
          new Row(
              GIT
                  + "rev-parse(?: --(?:short|verify|abbrev-ref|show-toplevel|git-dir|git-common-dir))*(?: [\\w@][\\w@{}~^/.-]*+)?",
              Shape.TOKEN),
          new Row(
              GIT + "(?:branch --show-current|describe(?: --(?:tags|always|abbrev=0))*)",
              Shape.TOKEN),
          new Row(
              GIT
                  + "(?:log(?: -(?:n ?)?[0-9]+)? --(?:format|pretty)=%[Hh]|rev-list)(?: -(?:n ?)?[0-9]+| --(?:max-parents=0|all|reverse|no-merges)?|"
                  + OPERAND
                  + ")*",
              Shape.TOKEN),
          new Row(
              "go env GO(?:PATH|ROOT|MODCACHE|CACHE)|npm (?:root|prefix)(?: -g)?|whoami|uname(?: -[smr])?",
              Shape.TOKEN),
          new Row(
              "go list(?: -m)? -f \\{\\{\\.Dir}}" + OPERAND + "|(?:which|command -v) \\w[\\w.-]*+",
              Shape.TOKEN),
          new Row("date(?: -u)? \\+(?:%[YmdHMSF][_:T-]?)++", Shape.TOKEN),
          new Row("(?:realpath|readlink -f)" + OPERAND + "|pwd -P", Shape.OPERAND));

  /** The first path that find prints starts with the folder that it was given. */
  private static final Pattern FIRST_FOUND =
      Pattern.compile(
          "find"
              + OPERAND
              + "(?: -(?:i?name|i?path|type|m(?:ax|in)depth)"
              + OPERAND
              + "| -not)*+(?: \\| head -(?:n ?)?1)?");

  private static final Pattern REVISION =
      Pattern.compile("git (?:branch --show-current|rev-parse(?: --(?:short|abbrev-ref))? HEAD)");

  /** The forms that GNU and BSD both take: one that fails would leave nothing of the path. */
  private static final Pattern MKTEMP =
      Pattern.compile("mktemp(?: -d)?(?: (?:-t |/tmp/)\\w[\\w.-]{0,63}XXX)?");

  private Outputs() {}

  /** The text of {@code $(cat <<'EOF' … EOF)}, which is how models write a long message. */
  public static Optional<String> constant(Part.Substitution substitution) {
    List<Pipeline> pipelines = substitution.body().pipelines();
    if (substitution.process()
        || pipelines.size() != 1
        || pipelines.get(0).link() == Pipeline.Link.BACKGROUND
        || pipelines.get(0).commands().size() != 1
        || !(pipelines.get(0).commands().get(0) instanceof SimpleCommand cat)
        || !cat.assignments().isEmpty()
        || cat.words().size() != 1
        || !cat.words().get(0).is("cat")
        || cat.redirects().size() != 1
        || !cat.redirects().get(0).descriptor().isEmpty()) return Optional.empty();
    return cat.redirects()
        .get(0)
        .heredoc()
        // bash 3.2 joins a line that ends in a backslash to the next, even here.
        .filter(
            heredoc ->
                heredoc.quoted()
                    && heredoc.terminator().isPresent()
                    && !heredoc.body().contains("\\\n"))
        .map(
            heredoc ->
                heredoc.stripsTabs() ? heredoc.body().replaceAll("(?md)^\t+", "") : heredoc.body())
        .map(body -> body.replaceFirst("(?<!\n)\n++\\z", ""));
  }

  /** Whether it prints a commit's or a branch's name, as {@code $(git rev-parse HEAD)} does. */
  public static boolean namesRevision(Part.Substitution substitution) {
    List<Pipeline> pipelines = substitution.body().pipelines();
    return !substitution.process()
        && pipelines.size() == 1
        && pipelines.get(0).commands().size() == 1
        && pipelines.get(0).commands().get(0) instanceof SimpleCommand git
        && git.redirects().isEmpty()
        && git.assignments().isEmpty()
        && REVISION.matcher(git.words().stream().map(Word::source).collect(joining(" "))).matches();
  }

  /** Whether the run only makes a new, empty file or folder for temporary use. */
  public static boolean makesScratchFile(Invocation run) {
    return run.words().stream()
            .allMatch(word -> word.literal().filter(text -> !text.contains(" ")).isPresent())
        && MKTEMP.matcher(run.words().stream().map(Word::display).collect(joining(" "))).matches();
  }

  static Optional<List<Part>> of(Part.Substitution substitution, Scope scope) {
    Optional<String> constant = constant(substitution);
    if (constant.isPresent())
      return Optional.of(List.of(new Part.Text(substitution.span(), constant.get(), true)));
    List<Pipeline> pipelines = substitution.body().pipelines();
    Span at = substitution.span();
    if (pipelines.size() != 1 || at.end() - at.start() > MAX_CHARS) return Optional.empty();
    List<String> stages = new ArrayList<>();
    for (Command command : pipelines.get(0).commands()) {
      boolean ignoresPipe =
          !stages.isEmpty()
              && command.redirects().stream()
                  .anyMatch(redirect -> redirect.operator().startsWith("<"));
      stages.add(ignoresPipe ? "" : text(command, scope));
    }
    if (stages.equals(List.of("pwd")))
      return Optional.of(
          List.of(new Part.Parameter(at, "", "PWD", Optional.empty(), "", Optional.empty(), true)));
    // Only this line knows the new file's name, so one name stands for all.
    if (MKTEMP.matcher(String.join(" | ", stages)).matches())
      return Optional.of(List.of(new Part.Text(at, SCRATCH_FILE, true)));
    if (LINE_NUMBERS.matcher(String.join(" | ", stages)).matches())
      return Optional.of(Scope.unknown(at, Shape.NUMBER).parts());
    if (FIRST_FOUND.matcher(String.join(" | ", stages)).matches())
      return Optional.of(Scope.unknown(at, Shape.OPERAND).parts());
    String last = stages.get(stages.size() - 1);
    if (stages.size() > 1 && last.matches("tr -d " + BLANK + "|xargs|(?:head|tail) -(?:n ?)?1"))
      last = stages.get(stages.size() - 2);
    for (Row row : ROWS)
      if (row.command.matcher(last).matches())
        return Optional.of(Scope.unknown(at, row.shape).parts());
    return Optional.empty();
  }

  /** The command's words joined by blanks; empty if it is more than words that are sure. */
  private static String text(Command command, Scope scope) {
    if (!(command instanceof SimpleCommand simple) || !simple.assignments().isEmpty()) return "";
    // With 2>&1 an error message, which can hold anything, would be part of the output.
    if (simple.redirects().stream().anyMatch(Redirect::duplicates)
        || simple.redirects().stream().anyMatch(r -> r.writes() && !r.target().is("/dev/null")))
      return "";
    if (Tree.expansions(simple).stream().anyMatch(Part.Substitution.class::isInstance)) return "";
    StringJoiner text = new StringJoiner(" ");
    for (Word word : scope.expand(simple.words())) {
      if (word.literal().isEmpty() && (word.mayBeOption() || !word.isSingle())) return "";
      text.add(
          word.literal()
              .map(value -> value.isEmpty() ? BLANK : value.replace(" ", BLANK))
              .orElse(SOME));
    }
    return text.length() > MAX_CHARS ? "" : text.toString();
  }
}
