package dev.pisup.shell.readonly;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Arguments;
import dev.pisup.shell.trace.FindExpression;
import dev.pisup.shell.trace.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * The table of programs that only read, from the files beside this class. See {@code files.txt}.
 */
final class Programs {
  private static final String REMOTE_FILE = "remote.txt";
  private static final List<String> FILES =
      List.of("files.txt", "git.txt", "system.txt", REMOTE_FILE);

  /** Starts the names from that file. No program that is looked up has a blank in its name. */
  private static final String REMOTE = "remote ";

  private static final Map<String, String> ENTRIES = load();
  private static final Map<String, ReadOnlyForm> PARSED = new ConcurrentHashMap<>();
  private static final Set<String> PARENTS =
      ENTRIES.keySet().stream()
          .filter(name -> name.contains(" "))
          .map(name -> name.substring(0, name.lastIndexOf(' ')))
          .collect(Collectors.toUnmodifiableSet());

  /**
   * The primaries of {@code find} that change nothing. What {@code -exec} runs is judged by itself.
   */
  private static final Set<String> HARMLESS_PRIMARIES =
      Set.of(
          "( ) ! , -a -and -o -or -not -H -L -P -E -X -d -s -x -acl -xattr -print -print0 -ls -prune -quit -true -false -empty -readable -writable -executable -nouser -nogroup -depth -xdev -mount -follow -daystart -noleaf -nowarn -ignore_readdir_race -exec -execdir --version --help"
              .split(" ", -1));

  private Programs() {}

  /** Every program and subcommand in the table. */
  static Set<String> names() {
    return ENTRIES.keySet().stream()
        .filter(name -> !name.startsWith("@"))
        .collect(Collectors.toUnmodifiableSet());
  }

  static Optional<ReadOnlyForm> named(String name) {
    if (!ENTRIES.containsKey(name) || name.startsWith("@")) return Optional.empty();
    return Optional.of(PARSED.computeIfAbsent(name, key -> new ReadOnlyForm(key, terms(key))));
  }

  static Optional<Objection> check(Invocation call) {
    String program = call.program();
    if (program.contains(" ")) return Optional.of(Objection.unknown(program, call.span()));
    // The arguments of these are a language of their own.
    return switch (program) {
      case "find" -> find(call.arguments());
      case "test", "[" -> BuiltinRules.test(call.arguments());
      case "printf" -> BuiltinRules.printf(call.arguments());
      case "read" -> BuiltinRules.read(call.arguments());

      case "unset" -> BuiltinRules.unset(call.arguments());
      case "set" -> BuiltinRules.set(call.arguments());
      default ->
          asksForHelp(call) ? Optional.empty() : check(program, call.arguments(), call.span());
    };
  }

  private static boolean asksForHelp(Invocation call) {
    return named(call.program()).filter(ReadOnlyForm::answersHelp).isPresent()
        && call.arguments().size() == 1
        && (call.arguments().get(0).is("--help") || call.arguments().get(0).is("--version"));
  }

  static boolean readsRemote(Invocation call) {
    return !call.program().contains(" ")
        && check(REMOTE + call.program(), call.arguments(), call.span()).isEmpty();
  }

  private static Optional<Objection> check(String name, List<Word> arguments, Span whole) {
    Optional<ReadOnlyForm> program = named(name);
    if (program.isEmpty()) return Optional.of(Objection.unknown(name, whole));
    Optional<String> byOption =
        arguments.stream()
            .findFirst()
            .flatMap(Word::literal)
            .filter(text -> text.matches("--[a-z]+"))
            .map(option -> name + " " + option);
    if (byOption.filter(ENTRIES::containsKey).isPresent())
      return check(byOption.get(), arguments.subList(1, arguments.size()), whole);
    if (PARENTS.contains(name)) {
      Arguments leading = program.get().options().parseLeading(arguments);
      List<Word> rest = leading.operands();
      Optional<String> subcommand =
          rest.stream()
              .findFirst()
              .flatMap(Word::literal)
              .filter(text -> text.matches("[a-z][\\w-]*"));
      // "git stash -- list" stashes a file.
      boolean afterDashes =
          arguments.subList(0, arguments.size() - rest.size()).stream()
              .anyMatch(word -> word.is("--"));
      if (subcommand.isPresent() && !afterDashes && !program.get().takesOperands(leading))
        return program
            .get()
            .checkOptions(leading)
            .or(() -> check(name + " " + subcommand.get(), rest.subList(1, rest.size()), whole));
    }
    return program.get().check(arguments, whole);
  }

  private static List<String> terms(String name) {
    List<String> terms = new ArrayList<>();
    for (StringTokenizer all = new StringTokenizer(requireNonNull(ENTRIES.get(name), name));
        all.hasMoreTokens(); ) {
      String term = all.nextToken();
      if (term.startsWith("@")) terms.addAll(terms(term));
      else terms.add(term);
    }
    return terms;
  }

  private static Map<String, String> load() {
    Map<String, String> entries = new HashMap<>();
    for (String file : FILES) {
      try (InputStream in = requireNonNull(Programs.class.getResourceAsStream(file), file)) {
        for (String entry :
            new String(in.readAllBytes(), UTF_8).replace("\n ", " ").lines().toList()) {
          if (entry.isBlank() || entry.startsWith("#")) continue;
          int colon = entry.indexOf(": ");
          for (String name : entry.substring(0, colon).split(",", -1))
            if (entries.put(
                    (file.equals(REMOTE_FILE) && !name.startsWith("@") ? REMOTE : "")
                        + name.strip(),
                    entry.substring(colon + 1))
                != null) throw new IllegalStateException(name + " is listed twice");
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return entries;
  }

  private static Optional<Objection> find(List<Word> arguments) {
    FindExpression expression = FindExpression.of(arguments);
    for (Word primary : expression.primaries())
      if (!HARMLESS_PRIMARIES.contains(primary.display())
          && !FindExpression.takesValue(primary.display()))
        return Optional.of(Objection.unknown("find " + primary.display(), primary.span()));
    return expression.doubtful().stream()
        .findFirst()
        .map(word -> Objection.atRunTime("find", word));
  }
}
