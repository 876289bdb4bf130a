package dev.pisup.features.monitors.template;

import dev.pisup.features.monitors.template.ExpressionParser.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a template's text and tags into statements. */
final class TemplateParser {
  interface Statement {
    void run(TemplateScope scope, StringBuilder out);
  }

  /**
   * @param uses the templates that it names in plain quotes
   */
  record Parsed(
      Statement body,
      Map<String, Statement> blocks,
      Optional<Expression> base,
      List<String> uses) {}

  private static final Pattern OPENING = Pattern.compile("\\{[{%#]-?");
  private static final Pattern QUOTED = Pattern.compile("\\s*(['\"])([^'\"\\\\]+)\\1");
  private static final int MAX_DEPTH = 64;

  private final String name;
  private final String text;
  private final Map<String, Statement> blocks = new HashMap<>();
  private final Set<String> modules = new HashSet<>();
  private final List<String> uses = new ArrayList<>();
  private Optional<Expression> base = Optional.empty();
  private int at;
  private int depth;
  private int line = 1;
  private int counted;

  /** The inside of the latest tag, and the word that ended the latest body. */
  private ExpressionParser tag;

  private String ending = "";

  private TemplateParser(String name, String text) {
    this.name = name;
    this.text = text;
    tag = new ExpressionParser(text, 0, modules);
  }

  static Parsed parse(String name, String text) {
    TemplateParser parser = new TemplateParser(name, text);
    Statement body = parser.body();
    return new Parsed(body, parser.blocks, parser.base, parser.uses);
  }

  static String printed(Statement statement, TemplateScope scope) {
    StringBuilder out = new StringBuilder();
    statement.run(scope, out);
    return out.toString();
  }

  /** Reads up to a tag that starts with one of the words, and leaves that tag open. */
  private Statement body(String... endings) {
    if (++depth > MAX_DEPTH)
      throw new TemplateFault("it is nested more than " + MAX_DEPTH + " deep");
    List<Statement> statements = new ArrayList<>();
    while (true) {
      Matcher opening = OPENING.matcher(text);
      boolean more = opening.find(at);
      String plain = text.substring(at, more ? opening.start() : text.length());
      statements.add(
          literal(more && opening.group().endsWith("-") ? plain.stripTrailing() : plain));
      if (!more && endings.length > 0)
        throw new TemplateFault("its " + endings[endings.length - 1] + " is missing");
      if (!more) break;
      at = opening.end();
      for (; counted < at; counted++) if (text.charAt(counted) == '\n') line++;
      String place = name + ":" + line;
      tag = new ExpressionParser(text, at, modules);
      char kind = opening.group().charAt(1);
      if (kind == '%' && List.of(endings).contains(tag.peek())) {
        ending = tag.name();
        break;
      }
      try {
        statements.add(
            located(
                kind == '#' ? comment() : kind == '{' ? output() : statement(tag.name()), place));
      } catch (TemplateFault fault) {
        throw fault.at(place);
      }
    }
    depth--;
    return (scope, out) -> statements.forEach(statement -> statement.run(scope, out));
  }

  private static Statement located(Statement statement, String place) {
    return (scope, out) -> {
      try {
        statement.run(scope, out);
        JsValues.checkLength(out.length());
      } catch (TemplateFault fault) {
        throw fault.at(place);
      }
    };
  }

  private static Statement literal(String plain) {
    return (scope, out) -> JsValues.checkLength(out.append(plain).length());
  }

  private void close(String mark) {
    boolean trims = tag.take("-" + mark);
    if (!trims) tag.expect(mark);
    resume(tag.position(), trims);
  }

  private void resume(int from, boolean trims) {
    at = from;
    while (trims && at < text.length() && Character.isWhitespace(text.charAt(at))) at++;
  }

  /** Closes the open tag, and reads a body with its end tag. */
  private Statement until(String end) {
    close("%}");
    Statement body = body(end);
    if (end.equals("endblock") && !tag.peek().endsWith("%}")) tag.name();
    close("%}");
    return body;
  }

  private Statement comment() {
    int end = text.indexOf("#}", at);
    if (end < 0) throw new TemplateFault("a comment has no end");
    resume(end + 2, text.charAt(end - 1) == '-');
    return literal("");
  }

  private Statement output() {
    Expression value = tag.expression();
    close("}}");
    return (scope, out) -> out.append(JsValues.printed(value.in(scope)));
  }

  private Statement statement(String word) {
    return switch (word) {
      case "if" -> conditional();
      case "for" -> loop();
      case "set" -> assignment();
      case "macro" -> macro();
      case "block" -> block();
      case "filter" -> filtered();
      case "include" -> include();
      case "import", "from" -> imported(word.equals("from"));
      case "raw", "verbatim" -> raw(word);
      case "extends" -> {
        if (depth > 1) throw new TemplateFault("extends cannot stand inside another tag");
        base = Optional.of(templateName());
        close("%}");
        yield literal("");
      }
      default -> throw new TemplateFault("the tag " + word + " is unknown, or out of place");
    };
  }

  private Statement conditional() {
    Expression condition = tag.expression();
    close("%}");
    Statement then = body("elif", "elseif", "else", "endif");
    Statement otherwise =
        ending.equals("elif") || ending.equals("elseif") ? conditional() : otherwise("endif");
    return (scope, out) ->
        (JsValues.isTrue(condition.in(scope)) ? then : otherwise).run(scope, out);
  }

  private Statement otherwise(String end) {
    if (ending.equals("else")) return until(end);
    close("%}");
    return literal("");
  }

  private List<String> names() {
    List<String> names = new ArrayList<>();
    do names.add(tag.name());
    while (tag.take(","));
    return names;
  }

  private Statement loop() {
    List<String> names = names();
    tag.expect("in");
    Expression source = tag.expression();
    close("%}");
    Statement body = body("else", "endfor");
    Statement otherwise = otherwise("endfor");
    return (scope, out) -> {
      Object value = source.in(scope);
      List<?> items =
          names.size() > 1 && value instanceof Map<?, ?> map
              ? map.entrySet().stream()
                  .map(entry -> List.of(entry.getKey(), entry.getValue()))
                  .toList()
              : JsValues.items(value);
      TemplateScope inner = scope.forLoop();
      int size = items.size();
      for (int round = 0; round < size; round++) {
        scope.engine.countRound();
        Object item = items.get(round);
        if (names.size() > 1 && !(item instanceof List))
          throw new TemplateFault("a loop with several names needs an object or a list of lists");
        for (int place = 0; place < names.size(); place++)
          inner.own.put(
              names.get(place), names.size() == 1 ? item : JsValues.member(item, (double) place));
        inner.own.put(
            "loop",
            JsValues.of(
                Map.of(
                    "index",
                    round + 1,
                    "index0",
                    round,
                    "revindex",
                    size - round,
                    "revindex0",
                    size - round - 1,
                    "first",
                    round == 0,
                    "last",
                    round == size - 1,
                    "length",
                    size)));
        body.run(inner, out);
      }
      if (size == 0) otherwise.run(inner, out);
    };
  }

  private Statement assignment() {
    List<String> names = names();
    Expression value;
    if (tag.take("=")) {
      value = tag.expression();
      close("%}");
    } else {
      Statement body = until("endset");
      value = scope -> printed(body, scope);
    }
    return (scope, out) -> {
      Object result = value.in(scope);
      names.forEach(each -> scope.set(each, result));
    };
  }

  private Statement filtered() {
    // No template can spell this name.
    String input = "filtered text";
    Expression filter = tag.filter(scope -> scope.get(input));
    Statement body = until("endfilter");
    return (scope, out) -> {
      TemplateScope inner = scope.forBlock();
      inner.own.put(input, printed(body, scope));
      out.append(JsValues.printed(filter.in(inner)));
    };
  }

  private Statement macro() {
    String macro = tag.name();
    Map<String, Expression> parameters = new LinkedHashMap<>();
    tag.expect("(");
    if (!tag.peek().equals(")"))
      do
        parameters.put(
            tag.name(), tag.take("=") ? tag.expression() : scope -> JsValues.Nothing.UNDEFINED);
      while (tag.take(","));
    tag.expect(")");
    Statement body = until("endmacro");
    return (scope, out) ->
        scope.define(
            macro,
            (TemplateScope.Macro)
                (arguments, named) -> {
                  TemplateScope inner = scope.forMacro();
                  Iterator<Object> given = arguments.iterator();
                  parameters.forEach(
                      (key, fallback) ->
                          inner.own.put(
                              key,
                              given.hasNext()
                                  ? given.next()
                                  : Objects.requireNonNullElseGet(
                                      named.get(key), () -> fallback.in(inner))));
                  return scope.engine.nested(() -> printed(body, inner));
                });
  }

  private Statement block() {
    String block = tag.name();
    Statement body = until("endblock");
    if (blocks.put(block, body) != null)
      throw new TemplateFault("there are two blocks named " + block);
    return (scope, out) ->
        out.append(inherited(scope.blocks.getOrDefault(block, List.of(body)), scope));
  }

  private static String inherited(List<Statement> bodies, TemplateScope scope) {
    if (bodies.isEmpty()) throw new TemplateFault("super() has no block to print");
    TemplateScope inner = scope.forBlock();
    inner.own.put(
        "super",
        (TemplateScope.Macro)
            (arguments, named) -> inherited(bodies.subList(1, bodies.size()), scope));
    return scope.engine.nested(() -> printed(bodies.get(0), inner));
  }

  private Expression templateName() {
    Matcher quoted = QUOTED.matcher(text).region(tag.position(), text.length());
    if (quoted.lookingAt()) uses.add(quoted.group(2));
    return tag.expression();
  }

  private Statement include() {
    Expression template = templateName();
    boolean optional = tag.take("ignore");
    if (optional) tag.expect("missing");
    close("%}");
    return (scope, out) -> {
      String file = JsValues.text(template.in(scope));
      if (!optional || scope.engine.exists(file))
        out.append(scope.engine.include(file, scope.forInclude()));
    };
  }

  private Statement imported(boolean single) {
    Expression template = templateName();
    tag.expect(single ? "import" : "as");
    Map<String, String> byAlias = new HashMap<>();
    do {
      String member = tag.name();
      byAlias.put(single && tag.take("as") ? tag.name() : member, member);
    } while (single && tag.take(","));
    if (!single) modules.addAll(byAlias.keySet());
    boolean shares = tag.take("with");
    if (shares || tag.take("without")) tag.expect("context");
    close("%}");
    return (scope, out) -> {
      TemplateScope module = scope.engine.scope(shares ? scope.context : Map.of());
      scope.engine.include(JsValues.text(template.in(scope)), module);
      byAlias.forEach(
          (alias, member) -> scope.define(alias, single ? module.get(member) : module.own));
    };
  }

  private Statement raw(String word) {
    close("%}");
    Matcher end = Pattern.compile("\\{%\\s*end" + word + "\\s*%}").matcher(text);
    if (!end.find(at)) throw new TemplateFault("its end" + word + " is missing");
    String plain = text.substring(at, end.start());
    at = end.end();
    return literal(plain);
  }
}
