package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Content;
import dev.pisup.ansi.code.Language;
import dev.pisup.shell.HeredocUse;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Command;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Names a heredoc's language: by its reader, the file written, a shebang, the delimiter, the
 * content.
 */
final class Naming {
  /** Programs whose output is in the language of their input. */
  private static final Set<String> COPIERS =
      Set.of("cat", "tee", "sponge", "dd", "install", "envsubst", "sed", "tr", "head", "tail");

  /** Those of them that write the files that they are given. */
  private static final Set<String> WRITERS = Set.of("tee", "sponge", "dd", "install");

  private static final Set<String> SCRIPT_DIALECTS = Set.of("javascript", "typescript");
  private static final Pattern DELIMITER_FILLER = Pattern.compile("[^A-Za-z]+|EOF|END|^EO");

  /** How deep to follow commands in quoted arguments, as in {@code ssh host 'cat > x.py'}. */
  private static final int MAX_DEPTH = 3;

  /** Only this many of a command's redirections are searched for the file that it writes. */
  private static final int MAX_REDIRECTS = 32;

  /** Only this many of a command's first words can be subcommands. */
  private static final int MAX_SUBCOMMAND_WORDS = 8;

  private Naming() {}

  static Language of(HeredocUse use, Supplier<String> body) {
    Optional<Language> byDelimiter = byDelimiter(use.heredoc().delimiter());
    Optional<Language> byCommand = byCommand(use);
    // The same programs run both, so the delimiter knows better.
    if (byCommand.filter(Naming::isScriptDialect).isPresent()
        && byDelimiter.filter(Naming::isScriptDialect).isPresent()
        && Interpreter.in(words(use.site().command())).isPresent())
      return byDelimiter.orElseThrow();
    return byCommand
        .or(() -> Content.byShebang(body.get()))
        .or(() -> byDelimiter)
        .orElseGet(() -> Content.guess(body.get()));
  }

  /** Whether the body's later lines cannot change its language. */
  static boolean isKnownEarly(HeredocUse use) {
    return byCommand(use).isPresent() || byDelimiter(use.heredoc().delimiter()).isPresent();
  }

  static Optional<Language> byCommand(HeredocUse use) {
    boolean copied = use.readers().stream().allMatch(Naming::copies);
    return byStages(use.readers(), 0)
        .or(() -> use.site().parent().filter(parent -> copied).flatMap(Naming::byParent));
  }

  private static boolean isScriptDialect(Language language) {
    return SCRIPT_DIALECTS.contains(language.id());
  }

  private static Optional<Language> byStages(List<Command> stages, int depth) {
    Optional<Language> written = Optional.empty();
    for (Command stage : stages) {
      if (!copies(stage)) {
        Optional<Language> read = byReader(words(stage), depth);
        return read.isPresent() ? read : written;
      }
      if (written.isEmpty()) written = byFile(stage);
    }
    return written;
  }

  /**
   * For {@code python -c "$(cat <<EOF …)"}, {@code git commit -m "$(…)"} and {@code { …; } > file}.
   */
  private static Optional<Language> byParent(Tree.Site parent) {
    List<Word> words = words(parent.command());
    if (words.isEmpty()) return byFile(parent.command());
    return Interpreter.in(words)
        .filter(
            interpreter ->
                interpreter.inlineCode().filter(code -> code.source().contains("<<")).isPresent())
        .map(Interpreter::language)
        .or(() -> bySubcommand(words));
  }

  private static Optional<Language> byReader(List<Word> words, int depth) {
    if (words.isEmpty()) return Optional.empty();
    Optional<Interpreter> interpreter = Interpreter.in(words);
    if (interpreter.filter(Interpreter::runsInput).isPresent())
      return interpreter.map(Interpreter::language);
    Optional<Word> script =
        interpreter.isPresent()
            ? interpreter
                .filter(shell -> shell.language().equals(Language.BASH))
                .flatMap(Interpreter::inlineCode)
            : Optional.of(words.get(words.size() - 1))
                .filter(
                    last ->
                        Interpreter.isLauncher(words.get(0))
                            && Interpreter.text(last).contains(" "));
    if (script.isPresent() && depth < MAX_DEPTH)
      return Script.parse(Interpreter.text(script.get())).sites().stream()
          .flatMap(site -> byStages(site.pipeline().commands(), depth + 1).stream())
          .findFirst();
    return interpreter.isPresent() ? Optional.empty() : bySubcommand(words);
  }

  private static Optional<Language> bySubcommand(List<Word> words) {
    String program = Interpreter.name(words.get(0));
    return Stream.concat(
            words.stream()
                .skip(1)
                .limit(MAX_SUBCOMMAND_WORDS)
                .map(Interpreter::text)
                .filter(word -> !word.contains("/"))
                .map(word -> program + "+" + word),
            Stream.of(program))
        .flatMap(command -> Language.ofReader(command).stream())
        .findFirst();
  }

  private static Optional<Language> byFile(Command command) {
    List<Word> words = Interpreter.launched(words(command));
    Stream<Word> operands =
        !words.isEmpty() && WRITERS.contains(Interpreter.name(words.get(0)))
            ? words.stream().skip(1)
            : Stream.empty();
    return Stream.concat(
            operands,
            command.redirects().stream()
                .limit(MAX_REDIRECTS)
                .filter(Redirect::takesOutput)
                .map(Redirect::target))
        .flatMap(file -> Language.ofFile(Interpreter.text(file)).stream())
        .findFirst();
  }

  private static Optional<Language> byDelimiter(String delimiter) {
    return DELIMITER_FILLER
        .splitAsStream(delimiter)
        .filter(word -> word.length() > 1 || word.equals(delimiter))
        .flatMap(word -> Language.ofDelimiter(word).stream())
        .findFirst();
  }

  private static boolean copies(Command command) {
    List<Word> words = Interpreter.launched(words(command));
    return !words.isEmpty() && COPIERS.contains(Interpreter.name(words.get(0)));
  }

  private static List<Word> words(Command command) {
    return command instanceof SimpleCommand simple ? simple.words() : List.of();
  }
}
