package dev.pisup.features.monitors.template;

import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JavaScript's rules for values, which Nunjucks inherits. A value is a String, Double, Boolean,
 * List, Map or {@link Nothing}.
 */
final class JsValues {
  enum Nothing {
    UNDEFINED,
    NULL
  }

  /** A longer text or list, the output included, is a fault. */
  static final int MAX_LENGTH = 1024 * 1024;

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private JsValues() {}

  static Object of(@Nullable Object data) {
    if (data == null) return Nothing.NULL;
    if (data instanceof Number number) return number.doubleValue();
    if (data instanceof Collection<?> items) return items.stream().map(JsValues::of).toList();
    if (!(data instanceof Map<?, ?> map)) return data instanceof Boolean ? data : data.toString();
    Map<String, Object> members = new LinkedHashMap<>();
    map.forEach((key, value) -> members.put(String.valueOf(key), of(value)));
    return members;
  }

  static void checkLength(double length) {
    if (length > MAX_LENGTH)
      throw new TemplateFault("it makes a text or list longer than the limit of 1,048,576");
  }

  static boolean isTrue(Object value) {
    if (value instanceof Double number) return number != 0 && !number.isNaN();
    return !(value instanceof Nothing) && !value.equals(false) && !value.equals("");
  }

  static String printed(Object value) {
    return value instanceof Nothing ? "" : text(value);
  }

  static String text(Object value) {
    if (value instanceof Nothing nothing) return nothing.name().toLowerCase(Locale.ROOT);
    if (value instanceof List<?> items) return join(items, ",");
    if (value instanceof Double number) return spell(number);
    return value instanceof String || value instanceof Boolean
        ? value.toString()
        : "[object Object]";
  }

  static String join(List<?> items, String separator) {
    StringJoiner joined = new StringJoiner(separator);
    for (Object item : items) checkLength(joined.add(printed(item)).length());
    return joined.toString();
  }

  private static String spell(double number) {
    if (!Double.isFinite(number)) return String.valueOf(number);
    BigDecimal digits = BigDecimal.valueOf(number).stripTrailingZeros();
    double size = Math.abs(number);
    return size == 0 || (size >= 1e-6 && size < 1e21)
        ? digits.toPlainString()
        : digits.toString().toLowerCase(Locale.ROOT);
  }

  static double number(Object value) {
    if (value instanceof Double number) return number;
    if (value instanceof Boolean flag) return flag ? 1 : 0;
    String text = value == Nothing.NULL ? "" : text(value).strip();
    return text.isEmpty()
        ? 0
        : DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  /** As {@code parseFloat}. */
  static double leadingNumber(Object value) {
    Matcher start = DECIMAL.matcher(text(value).strip());
    return start.lookingAt() ? Double.parseDouble(start.group()) : Double.NaN;
  }

  /** The items of a list or the characters of a text; none of anything else. */
  static List<Object> items(Object value) {
    if (value instanceof String text)
      return text.chars().<Object>mapToObj(c -> String.valueOf((char) c)).toList();
    return value instanceof List<?> list ? List.copyOf(list) : List.of();
  }

  static Object member(Object value, Object key) {
    String name = text(key);
    if (value instanceof Map<?, ?> map)
      return Objects.requireNonNullElse(map.get(name), Nothing.UNDEFINED);
    int size =
        value instanceof String text
            ? text.length()
            : value instanceof List<?> list ? list.size() : -1;
    if (size >= 0 && name.equals("length")) return (double) size;
    int at = name.matches("0|[1-9]\\d{0,8}") ? Integer.parseInt(name) : size;
    if (at >= size) return Nothing.UNDEFINED;
    return value instanceof List<?> list ? list.get(at) : text(value).substring(at, at + 1);
  }

  static Object apply(String operator, Object left, Object right) {
    return switch (operator) {
      case "+" ->
          isTextual(left) || isTextual(right)
              ? apply("~", left, right)
              : (Object) (number(left) + number(right));
      case "~" -> join(List.of(text(left), text(right)), "");
      case "-" -> number(left) - number(right);
      case "*" -> number(left) * number(right);
      case "/" -> number(left) / number(right);
      case "%" -> number(left) % number(right);
      case "//" -> Math.floor(number(left) / number(right));
      case "**" -> Math.pow(number(left), number(right));
      case "===" -> isSame(left, right);
      case "!==" -> !isSame(left, right);
      case "==" -> isAlike(left, right);
      case "!=" -> !isAlike(left, right);
      case "<" -> order(left, right) < 0;
      case "<=" -> order(left, right) <= 0;
      case ">" -> order(left, right) > 0;
      case ">=" -> order(left, right) >= 0;
      default -> throw new IllegalArgumentException(operator);
    };
  }

  static boolean contains(Object whole, Object part) {
    if (whole instanceof Map<?, ?> map) return map.containsKey(text(part));
    return whole instanceof String text
        ? text.contains(text(part))
        : items(whole).stream().anyMatch(item -> isSame(item, part));
  }

  /** NaN where neither is before the other. */
  static double order(Object left, Object right) {
    return isTextual(left) && isTextual(right)
        ? text(left).compareTo(text(right))
        : number(left) - number(right);
  }

  @SuppressWarnings("ReferenceEquality") // Lists and objects are equal only to themselves.
  static boolean isSame(Object left, Object right) {
    if (left instanceof Double a && right instanceof Double b)
      return a.doubleValue() == b.doubleValue();
    return isObject(left) ? left == right : left.equals(right);
  }

  private static boolean isAlike(Object left, Object right) {
    if (left instanceof Nothing || right instanceof Nothing)
      return left instanceof Nothing && right instanceof Nothing;
    return (isObject(left) && isObject(right)) ? isSame(left, right) : order(left, right) == 0;
  }

  private static boolean isObject(Object value) {
    return value instanceof List || value instanceof Map;
  }

  private static boolean isTextual(Object value) {
    return value instanceof String || isObject(value);
  }

  /**
   * As {@code JSON.stringify}; {@code margin} is what starts each line when {@code step} indents.
   */
  static String json(Object value, String step, String margin) {
    if (value instanceof String text) return TextNode.valueOf(text).toString();
    if (!isObject(value))
      return value instanceof Boolean || (value instanceof Double number && Double.isFinite(number))
          ? text(value)
          : "null";
    String inner = margin + step;
    List<String> parts =
        value instanceof Map<?, ?> map
            ? map.entrySet().stream()
                .filter(entry -> entry.getValue() != Nothing.UNDEFINED)
                .map(
                    entry ->
                        json(entry.getKey(), "", "")
                            + (step.isEmpty() ? ":" : ": ")
                            + json(entry.getValue(), step, inner))
                .toList()
            : items(value).stream().map(item -> json(item, step, inner)).toList();
    String body =
        step.isEmpty() || parts.isEmpty()
            ? join(parts, ",")
            : "\n" + inner + join(parts, ",\n" + inner) + "\n" + margin;
    return value instanceof Map ? "{" + body + "}" : "[" + body + "]";
  }
}
