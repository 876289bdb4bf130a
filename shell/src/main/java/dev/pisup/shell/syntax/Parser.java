package dev.pisup.shell.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Lists, pipelines and simple commands, after the grammar in the Bash manual, chapter 3. Nothing
 * here throws: a problem is reported to the cursor, and parsing goes on as well as it can.
 */
final class Parser {
  private static final List<String> CLOSERS =
      List.of("then", "elif", "else", "fi", "do", "done", "esac", "}");
  private static final List<String> REDIRECTIONS =
      List.of("<<<", "<<-", "<<", "<>", "<&", "<", ">>", ">|", ">&", ">", "&>>", "&>");
  private static final Set<String> DECLARATIONS =
      Set.of("declare", "typeset", "local", "export", "readonly");

  private final Cursor in;
  private final WordReader words;
  private final HeredocReader heredocs;

  Parser(Cursor in) {
    this(in, false);
  }

  private Parser(Cursor in, boolean inSubstitution) {
    this.in = in;
    words = new WordReader(in);
    heredocs = new HeredocReader(in, inSubstitution);
  }

  /** Reads up to the {@code )} of a substitution, whose heredocs are its own. */
  static Sequence substitution(Cursor in) {
    int from = in.at;
    Parser parser = new Parser(in, true);
    Sequence body = parser.sequence();
    parser.heredocs.finish();
    parser.heredocs.checkEndOfSubstitution(from);
    return body;
  }

  Sequence script() {
    List<Pipeline> all = new ArrayList<>(sequence().pipelines());
    while (!in.atEnd()) {
      in.reportUnexpected();
      if (in.takeAny(CLOSERS).isEmpty()) in.skip(1);
      all.addAll(sequence().pipelines());
    }
    heredocs.finish();
    return new Sequence(List.copyOf(all));
  }

  /** Reads pipelines up to a token that closes a construct. */
  Sequence sequence() {
    return in.deeper(this::pipelines);
  }

  private Sequence pipelines() {
    List<Pipeline> all = new ArrayList<>();
    boolean needsMore = false;
    for (skipLines(); !atCloser(); skipLines()) {
      int from = in.at;
      Pipeline pipeline = pipeline();
      if (!pipeline.commands().isEmpty()) all.add(pipeline);
      needsMore = pipeline.link() == Pipeline.Link.AND || pipeline.link() == Pipeline.Link.OR;
      if (in.at == from) in.skip(1);
    }
    if (needsMore) in.reportUnexpected();
    return new Sequence(List.copyOf(all));
  }

  private boolean atCloser() {
    return switch (in.peek()) {
      case ')' -> true;
      case ';' -> in.sees(";;") || in.sees(";&");
      default -> in.atEnd() || in.seesAnyKeyword(CLOSERS);
    };
  }

  /** Skips blanks, comments and line feeds, and the heredoc bodies that follow those. */
  void skipLines() {
    for (in.skipToToken(); in.take("\n"); in.skipToToken()) heredocs.readBodies();
  }

  private Pipeline pipeline() {
    boolean negated = false;
    for (; in.seesKeyword("!") || in.seesKeyword("time"); in.skipToToken()) {
      if (in.take("!")) negated = !negated;
      else {
        in.take("time");
        in.skipBlanks();
        in.takeKeyword("-p");
      }
    }
    List<Command> commands = new ArrayList<>();
    command().ifPresent(commands::add);
    for (in.skipToToken(); in.sees("|") && !in.sees("||"); in.skipToToken()) {
      int from = in.at;
      in.take("|");
      if (in.take("&") && !commands.isEmpty())
        commands.add(withErrors(commands.remove(commands.size() - 1), in.since(from)));
      skipLines();
      command().ifPresent(commands::add);
    }
    Pipeline.Link link = link();
    in.skipToToken();
    return new Pipeline(negated, List.copyOf(commands), link, in.sees("\n"));
  }

  /** {@code a |& b} is short for {@code a 2>&1 | b}. */
  private static Command withErrors(Command command, Span operator) {
    if (!(command instanceof SimpleCommand simple)) return command;
    List<Redirect> redirects = new ArrayList<>(simple.redirects());
    redirects.add(new Redirect(operator, "2", ">&", Word.of(operator, "1"), Optional.empty()));
    return new SimpleCommand(
        simple.span(), simple.assignments(), simple.words(), List.copyOf(redirects));
  }

  private Pipeline.Link link() {
    if (in.take("&&")) return Pipeline.Link.AND;
    if (in.take("||")) return Pipeline.Link.OR;
    if (in.take("&")) return Pipeline.Link.BACKGROUND;
    if (!atCloser() && !in.take(";") && !in.sees("\n")) in.reportUnexpected();
    return Pipeline.Link.THEN;
  }

  Optional<Command> command() {
    if (atCloser()) {
      in.reportUnexpected();
      return Optional.empty();
    }
    if (in.seesKeyword("!") || in.seesKeyword("in") || in.seesKeyword("]]")) in.reportUnexpected();
    return new CompoundParser(in, this, words, in.at).compound().or(this::simple);
  }

  private Optional<Command> simple() {
    int from = in.at;
    int end = from;
    List<Assignment> assignments = new ArrayList<>();
    List<Word> all = new ArrayList<>();
    List<Redirect> redirects = new ArrayList<>();
    for (; ; end = in.at, in.skipToToken()) {
      if (redirect(redirects) || (all.isEmpty() && assignment(assignments))) continue;
      if (!words.seesWord()) break;
      int start = in.at;
      Word word = words.word();
      boolean declares = !all.isEmpty() && DECLARATIONS.contains(all.get(0).source());
      if (declares && word.source().endsWith("=") && in.sees("(")) {
        List<Part> parts = new ArrayList<>(word.parts());
        parts.add(array());
        word = in.word(start, parts);
      }
      all.add(word);
    }
    if (end == from) {
      in.reportUnexpected();
      return Optional.empty();
    }
    if (in.sees("(") && all.size() == 1 && assignments.isEmpty() && redirects.isEmpty())
      return Optional.of(new CompoundParser(in, this, words, from).function(all.get(0)));
    return Optional.of(
        new SimpleCommand(
            in.span(from, end),
            List.copyOf(assignments),
            List.copyOf(all),
            List.copyOf(redirects)));
  }

  private boolean assignment(List<Assignment> into) {
    int from = in.at;
    int nameEnd = from + in.nameLength(0);
    if (nameEnd == from) return false;
    boolean indexed = in.text.startsWith("[", nameEnd);
    int sign = indexed ? in.closing(nameEnd + 1, '[', ']') + 1 : nameEnd;
    boolean appends = in.text.startsWith("+=", sign);
    if (!appends && !in.text.startsWith("=", sign)) {
      // Bash reads on to the closing bracket, across blanks and operators.
      if (indexed) in.report("a command's name has a bracket", from, nameEnd + 1);
      return false;
    }
    Optional<Word> subscript =
        indexed
            ? Optional.of(WordReader.expression(in.nested(nameEnd + 1, sign - 1)))
            : Optional.empty();
    in.at = sign + (appends ? 2 : 1);
    int start = in.at;
    Word value = in.sees("(") ? in.word(start, List.of(array())) : words.word();
    into.add(
        new Assignment(
            in.since(from), in.text.substring(from, nameEnd), subscript, appends, value));
    return true;
  }

  private Part array() {
    int from = in.at;
    in.take("(");
    List<Word> elements = new ArrayList<>();
    for (skipLines(); words.seesWord(); skipLines()) {
      if (in.sees("[")) in.report("an array has subscripts", in.at, in.at + 1);
      elements.add(words.word());
    }
    in.close(")", "an array", from);
    if (words.seesWord()) in.reportUnexpected();
    return new Part.Array(in.since(from), List.copyOf(elements));
  }

  /** Reads a redirection, if one stands here. */
  boolean redirect(List<Redirect> into) {
    int from = in.at;
    int length = descriptorLength();
    char first = in.peek(length);
    boolean angle = (first == '<' || first == '>') && in.peek(length + 1) != '(';
    if (!angle && !in.sees("&>")) return false;
    String descriptor = in.takeChars(length);
    String operator = in.takeAny(REDIRECTIONS);
    in.skipToToken();
    int digits = descriptorLength();
    boolean startsAnother =
        digits > 0 && !operator.endsWith("&") && (in.peek(digits) == '<' || in.peek(digits) == '>');
    if (!words.seesWord() || startsAnother) in.reportUnexpected();
    // After >& or <& a dash is a token of its own, so what follows it is an argument.
    if (operator.endsWith("&") && in.sees("-") && !Cursor.endsWord(in.peek(1)))
      in.reportUnexpected();
    Word target = words.word();
    boolean opens = (operator.equals("<<") || operator.equals("<<-")) && !target.source().isEmpty();
    Optional<Heredoc> heredoc =
        opens ? Optional.of(heredocs.open(target, operator.endsWith("-"))) : Optional.empty();
    into.add(new Redirect(in.since(from), descriptor, operator, target, heredoc));
    return true;
  }

  private int descriptorLength() {
    if (in.sees("{")) {
      int name = in.nameLength(1);
      if (name > 0 && in.peek(name + 1) == '[')
        in.report("a descriptor may be kept in an array", in.at, in.at + name + 2);
      return name > 0 && in.peek(name + 1) == '}' ? name + 2 : 0;
    }
    int length = 0;
    while (Cursor.isDigit(in.peek(length))) length++;
    return length;
  }
}
