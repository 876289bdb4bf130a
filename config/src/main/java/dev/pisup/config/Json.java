package dev.pisup.config;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** JSON as people write it, with comments and trailing commas. */
public final class Json {
  /** Deeper nesting is a syntax error. */
  public static final int MAX_DEPTH = 64;

  /** With more values than this, a small file could take all memory. */
  public static final int MAX_VALUES = 200_000;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  /** What Jackson adds to a message for programmers. */
  private static final Pattern JARGON =
      Pattern.compile(
          " \\(code \\d+\\)|\\s*\\((for \\w+ starting|start marker) at .*|: enable `.*|, from `[^`]*`",
          Pattern.DOTALL);

  /** Text that is not JSON. */
  public static final class Invalid extends Exception {
    private final int line;

    Invalid(int line, String cause) {
      super(cause);
      this.line = line;
    }

    public Problem in(String source) {
      return new Problem(source, line, requireNonNull(getMessage()));
    }
  }

  /**
   * Where a value stands in the text.
   *
   * @param keyStart of its key's opening quote; {@code start} where it has no key
   * @param members by key; an array's items are named by their index
   */
  record Span(int line, int keyStart, int start, int end, Map<String, Span> members) {
    static final Span NONE = new Span(0, 0, 0, 0, Map.of());

    /** Of the value at this path, or of the nearest one around it that exists. */
    Span at(List<String> path) {
      Span member = path.isEmpty() ? null : members.get(path.get(0));
      return member == null ? this : member.at(path.subList(1, path.size()));
    }
  }

  /**
   * @param root missing when the text holds only blanks and comments
   * @param repeated keys that stand twice in one object, where the last counts
   */
  record Parsed(JsonNode root, Span span, List<List<String>> repeated) {}

  private final JsonParser parser;
  private final List<String> path = new ArrayList<>();
  private final List<List<String>> repeated = new ArrayList<>();
  private int values;

  private Json(JsonParser parser) {
    this.parser = parser;
  }

  /** A missing node when the text holds only blanks and comments. */
  public static JsonNode tree(String text) throws Invalid {
    return parse(text).root();
  }

  /** Indented by two, with no line feed at the end. */
  public static String print(JsonNode node) {
    if (!node.isContainerNode() || node.isEmpty()) return node.toString();
    Stream<String> members =
        node.isArray()
            ? node.valueStream().map(Json::print)
            : node.propertyStream()
                .map(member -> quote(member.getKey()) + ": " + print(member.getValue()));
    String body = members.collect(joining(",\n", "\n", "")).replace("\n", "\n  ");
    return node.isArray() ? "[" + body + "\n]" : "{" + body + "\n}";
  }

  /** As {@code toString} gives it, without the tenth of a second that takes the first time. */
  public static String line(JsonNode node) {
    if (node.isArray()) return node.valueStream().map(Json::line).collect(joining(",", "[", "]"));
    if (node.isObject())
      return node.propertyStream()
          .map(member -> quote(member.getKey()) + ":" + line(member.getValue()))
          .collect(joining(",", "{", "}"));
    if (node.isTextual() || (node.isDouble() && !Double.isFinite(node.asDouble())))
      return quote(node.asText());
    return node.isMissingNode() ? "null" : node.asText();
  }

  /** The string, number, boolean or null that a parser stands at. */
  public static JsonNode scalar(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_STRING -> NODES.textNode(parser.getText());
      case VALUE_NUMBER_INT ->
          switch (parser.getNumberType()) {
            case INT -> NODES.numberNode(parser.getIntValue());
            case LONG -> NODES.numberNode(parser.getLongValue());
            default -> NODES.numberNode(parser.getBigIntegerValue());
          };
      case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
      default -> NODES.nullNode();
    };
  }

  static String quote(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  static Parsed parse(String text) throws Invalid {
    try (JsonParser parser = FACTORY.createParser(text.toCharArray())) {
      try {
        return new Json(parser).document();
      } catch (JsonProcessingException wrong) {
        int line =
            Objects.requireNonNullElse(wrong.getLocation(), parser.currentLocation()).getLineNr();
        throw new Invalid(Math.min(line, (int) text.lines().count()), explain(wrong));
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static String explain(JsonProcessingException wrong) {
    String message = JARGON.matcher(wrong.getOriginalMessage()).replaceAll("");
    if (wrong instanceof JsonEOFException || message.startsWith("Unexpected end-of-input"))
      return "it ends too soon; close the open quote, bracket or comment";
    if (message.contains("CTRL-CHAR, code 10")) return "a string is not closed on its line";
    if (wrong.getOriginalMessage().contains("(code 160)"))
      return "it has a non-breaking space, as text from a web page may; use a plain one";
    if (message.startsWith("Unrecognized token"))
      return message.replaceFirst(": was expecting.*", "; put text in double quotes");
    if (message.contains("character escape")) return message + "; write a backslash as \\\\";
    return message.replaceFirst(" \\(JSON String, .*", "");
  }

  private Parsed document() throws IOException {
    Map<String, Span> top = new HashMap<>();
    JsonNode root =
        parser.nextToken() == null ? MissingNode.getInstance() : value("", offset(), line(), top);
    if (parser.nextToken() != null)
      throw new JsonParseException(parser, "there is more text after the closing bracket");
    return new Parsed(root, top.getOrDefault("", Span.NONE), repeated);
  }

  /** Notes the value's place among its {@code siblings}. */
  private JsonNode value(String key, int keyStart, int line, Map<String, Span> siblings)
      throws IOException {
    if (path.size() > MAX_DEPTH)
      throw new JsonParseException(
          parser, "it is nested deeper than the limit of " + MAX_DEPTH + " levels");
    if (++values > MAX_VALUES)
      throw new JsonParseException(
          parser, "it holds more than the limit of " + MAX_VALUES + " values");
    int start = offset();
    Map<String, Span> members = parser.currentToken().isStructStart() ? new HashMap<>() : Map.of();
    path.add(key);
    JsonNode node =
        switch (parser.currentToken()) {
          case START_OBJECT -> object(members);
          case START_ARRAY -> array(members);
          default -> scalar(parser);
        };
    int end =
        node.isTextual()
            ? (int) parser.currentLocation().getCharOffset()
            : offset() + parser.getTextLength();
    boolean isRepeated = siblings.put(key, new Span(line, keyStart, start, end, members)) != null;
    if (isRepeated && repeated.size() < Document.MAX_PROBLEMS)
      repeated.add(List.copyOf(path.subList(1, path.size())));
    path.remove(path.size() - 1);
    return node;
  }

  private ObjectNode object(Map<String, Span> members) throws IOException {
    ObjectNode object = NODES.objectNode();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      int keyStart = offset();
      int line = line();
      parser.nextToken();
      object.set(key, value(key, keyStart, line, members));
    }
    return object;
  }

  private ArrayNode array(Map<String, Span> members) throws IOException {
    ArrayNode array = NODES.arrayNode();
    while (parser.nextToken() != JsonToken.END_ARRAY)
      array.add(value(String.valueOf(array.size()), offset(), line(), members));
    return array;
  }

  static List<String> below(List<String> path, String key) {
    List<String> longer = new ArrayList<>(path.size() + 1);
    longer.addAll(path);
    longer.add(key);
    return longer;
  }

  private int offset() {
    return (int) parser.currentTokenLocation().getCharOffset();
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }
}
