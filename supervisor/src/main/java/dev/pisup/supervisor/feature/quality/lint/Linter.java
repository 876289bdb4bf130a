package dev.pisup.supervisor.feature.quality.lint;

import dev.pisup.config.Json;
import dev.pisup.supervisor.feature.quality.rules.LanguageKey;
import dev.pisup.supervisor.feature.quality.rules.LanguageOption;
import dev.pisup.supervisor.toolchain.ToolCommand;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One way to call a tool so that it reports violations.
 *
 * @param line the program and its arguments
 * @param extra arguments that depend on the config
 */
record Linter(
    LanguageKey language,
    String name,
    String line,
    Parser parser,
    Predicate<Subject> applies,
    Function<Subject, List<String>> extra,
    Set<Trait> traits) {
  interface Parser {
    /** Throws if the output is not what the tool prints when it works. */
    List<Violation> read(Output output) throws Json.Invalid;
  }

  enum Trait {
    /** Is not given the file. */
    WHOLE_PROJECT,
    ONCE_A_SESSION,
    /** Runs the project's own source code, as compiling Elixir does. */
    RUNS_SOURCES,
    /** Is a Mix task that a project may lack. */
    OPTIONAL_TASK
  }

  static Linter of(LanguageKey language, String name, String line, Parser parser, Trait... traits) {
    return new Linter(
        language, name, line, parser, subject -> true, subject -> List.of(), Set.of(traits));
  }

  Linter when(Predicate<Subject> test) {
    return new Linter(language, name, line, parser, applies.and(test), extra, traits);
  }

  Linter needing(LanguageOption option) {
    return when(subject -> subject.rules().has(option));
  }

  Linter adding(Predicate<Subject> test, String... arguments) {
    return new Linter(
        language,
        name,
        line,
        parser,
        applies,
        subject -> test.test(subject) ? List.of(arguments) : List.of(),
        traits);
  }

  boolean is(Trait trait) {
    return traits.contains(trait);
  }

  ToolCommand command(Subject subject) {
    return subject.command(line).plus(extra.apply(subject));
  }
}
