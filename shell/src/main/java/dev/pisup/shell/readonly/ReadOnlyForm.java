package dev.pisup.shell.readonly;

import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Arguments;
import dev.pisup.shell.trace.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;

/** One entry of the table: the arguments with which a program or subcommand only reads. */
final class ReadOnlyForm {
  private static final Set<String> SWITCHES =
      Set.of(
          "any",
          "never",
          "leading",
          "permutes",
          "rereads",
          "dashes",
          "detached",
          "bundled",
          "nohelp");
  private static final Set<String> SETTINGS =
      Set.of("max", "unless", "needs", "operands", "script");
  private static final Map<String, Function<Arguments, Optional<Objection>>> SCRIPTS =
      Map.of("sed", SedScript::check, "awk", AwkScript::check);

  /** Options whose value is a pattern to search for, and so may well start with a dash. */
  private static final Set<String> SEARCHES = Set.of("-e", "-S", "-G", "--regexp", "--grep");

  private static final Pattern LOOKS_LIKE_OPTION = Pattern.compile("-[-a-zA-Z]");

  /** A subcommand or an option, which a reason may repeat. Any other word could be a secret. */
  private static final Pattern NAMEABLE =
      Pattern.compile("-[a-zA-Z]{1,4}|(?:--)?[a-z][a-z-]{0,15}");

  private final String name;
  private final Options options;
  private final Map<String, String> terms = new HashMap<>();
  private final Map<String, Pattern> values = new HashMap<>();

  private final Optional<ReadOnlyForm> otherForm;

  ReadOnlyForm(String name, List<String> entry) {
    this.name = name;
    int end = entry.contains("or") ? entry.indexOf("or") : entry.size();
    otherForm =
        end == entry.size()
            ? Optional.empty()
            : Optional.of(new ReadOnlyForm(name, entry.subList(end + 1, entry.size())));
    StringJoiner grammar = new StringJoiner(" ");
    for (String term : entry.subList(0, end)) {
      int sign = term.indexOf('=');
      if (term.startsWith("-") || term.startsWith("+")) {
        boolean restricted = term.startsWith("=/", sign);
        grammar.add(restricted ? term.substring(0, sign + 1) : term);
        if (restricted)
          values.put(
              "-" + term.substring(1, sign),
              Pattern.compile(term.substring(sign + 2, term.length() - 1)));
      } else if (SWITCHES.contains(term)) terms.put(term, "");
      else if (sign > 0 && SETTINGS.contains(term.substring(0, sign)))
        terms.put(term.substring(0, sign), term.substring(sign + 1));
      else throw new IllegalArgumentException(name + " has an unknown term: " + term);
    }
    options = Options.of(grammar.toString());
    if (terms.containsKey("operands"))
      values.put("operands", Pattern.compile(terms.get("operands")));
  }

  Options options() {
    return options;
  }

  boolean answersHelp() {
    return !terms.containsKey("nohelp");
  }

  Optional<Objection> check(List<Word> arguments, Span whole) {
    return checkThisForm(arguments, whole)
        .filter(
            objection ->
                otherForm.map(form -> form.check(arguments, whole).isPresent()).orElse(true));
  }

  private Optional<Objection> checkThisForm(List<Word> arguments, Span whole) {
    if (terms.containsKey("any")) return Optional.empty();
    List<Word> words = new ArrayList<>(arguments);
    if (terms.containsKey("bundled")
        && !words.isEmpty()
        && words.get(0).literal().filter(text -> text.matches("[tvzjJ]+f")).isPresent())
      words.set(0, Word.of(words.get(0).span(), "-" + words.get(0).display()));
    Arguments given =
        terms.containsKey("leading") ? options.parseLeading(words) : options.parse(words);
    Arguments sure = terms.containsKey("permutes") ? given : options.parseLeading(words);
    if (terms.containsKey("never") || (terms.containsKey("needs") && !hasAny(sure, "needs"))) {
      String first =
          arguments.stream()
              .findFirst()
              .flatMap(Word::literal)
              .filter(NAMEABLE.asMatchPredicate())
              .orElse("with these arguments");
      return Optional.of(Objection.unknown(arguments.isEmpty() ? name : name + " " + first, whole));
    }
    Optional<Objection> objection = checkOptions(given).or(() -> checkShifts(given));
    if (objection.isPresent()) return objection;
    // To unzip a lone dash is no operand, and a later "--l" takes back the "-l".
    Optional<Word> afterDashes =
        words.stream()
            .dropWhile(word -> !word.is("--") && !(word.is("-") && terms.containsKey("leading")))
            .skip(1)
            .filter(word -> word.mayBeOption() && !word.is("-"))
            .findFirst();
    if (afterDashes.isPresent() && !terms.containsKey("dashes"))
      return Optional.of(
          new Objection(name + " may read options even after --", afterDashes.get().span()));
    Function<Arguments, Optional<Objection>> script = SCRIPTS.get(terms.getOrDefault("script", ""));
    if (script != null) return script.apply(given);
    return hasAny(sure, "unless") ? Optional.empty() : checkOperands(given.operands());
  }

  /** Whether these options make the next word an operand, though the program has subcommands. */
  boolean takesOperands(Arguments given) {
    return hasAny(given, "unless");
  }

  Optional<Objection> checkOptions(Arguments given) {
    if (!given.doubtful().isEmpty()) return Optional.of(doubt(given, given.doubtful().get(0)));
    for (Arguments.Option option : given.options()) {
      if (option.value().isEmpty()) continue;
      Word value = option.value().get();
      boolean attached = isAttached(option);
      // Should another version of the program take no value here, this would be an option to it.
      boolean optionLike =
          !attached
              && !SEARCHES.contains(option.name())
              && !option.name().equals("--sort")
              && !option.name().equals("-C")
              && LOOKS_LIKE_OPTION.matcher(value.prefix()).lookingAt();
      boolean misread =
          attached
              && terms.containsKey("detached")
              && option.name().length() == 2
              && !option.word().display().matches("-[A-Z][0-9]+");
      if (optionLike || misread || !fits(value, option.name()))
        return Optional.of(
            Objection.unknown(
                name + " " + option.name() + " with this value",
                option.word().span().union(value.span())));
    }
    return Optional.empty();
  }

  /**
   * Git takes {@code --source} out of {@code log -S --source -S --output=x} first, which makes an
   * option of the last word. It does not know {@code -iS}, but goes on to open the file before it
   * says so.
   */
  private Optional<Objection> checkShifts(Arguments given) {
    if (!terms.containsKey("rereads")) return Optional.empty();
    List<Arguments.Option> loose =
        given.options().stream()
            .filter(
                option ->
                    !isAttached(option) && option.value().filter(Word::mayBeOption).isPresent())
            .toList();
    boolean alone =
        loose.size() == 1 && given.operands().stream().skip(1).noneMatch(Word::mayBeOption);
    return loose.stream()
        .filter(option -> !alone || !option.word().is(option.name()))
        .findFirst()
        .map(
            option ->
                Objection.unknown(
                    name + " " + option.name() + " with this value",
                    option.word().span().union(option.value().orElseThrow().span())));
  }

  private static boolean isAttached(Arguments.Option option) {
    return option.word().prefix().length() > 2
        && option.value().filter(value -> value.span().equals(option.word().span())).isPresent();
  }

  private Objection doubt(Arguments given, Word word) {
    for (Arguments.Option option : given.options())
      if (option.word().equals(word) && word.literal().isPresent() && !options.knows(option.name()))
        return Objection.unknown(name + " " + option.name(), word.span());
    return word.literal().isPresent()
        ? Objection.unknown(name + " " + word.display().split("=", -1)[0], word.span())
        : Objection.atRunTime(name, word);
  }

  private Optional<Objection> checkOperands(List<Word> operands) {
    int max = terms.containsKey("max") ? Integer.parseInt(terms.get("max")) : Integer.MAX_VALUE;
    for (int i = 0; i < operands.size(); i++) {
      Word operand = operands.get(i);
      if (i >= max
          || !fits(operand, "operands")
          || (terms.containsKey("max") && !operand.isSingle()))
        return Optional.of(Objection.unknown(name + " with this argument", operand.span()));
    }
    return Optional.empty();
  }

  private boolean fits(Word word, String key) {
    Pattern allowed = values.get(key);
    return allowed == null
        || (word.isSingle() && word.text("~").filter(allowed.asMatchPredicate()).isPresent());
  }

  private boolean hasAny(Arguments given, String term) {
    return terms.containsKey(term) && given.has(terms.get(term).split(",", -1));
  }
}
