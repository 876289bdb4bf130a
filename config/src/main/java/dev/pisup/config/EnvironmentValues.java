package dev.pisup.config;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads switches and numbers from the environment, however people spell them. */
public record EnvironmentValues(Places places) {
  private static final Pattern NUMBER =
      Pattern.compile(
          "\\+?(?:(?<thousands>\\d+(?:\\.\\d{1,3})?) ?[kK]$|(?<whole>\\d{1,3}(?:[,_ ]\\d{3})+(?!\\d)|\\d+))");

  /** Nothing if it is unset, or neither a yes nor a no. */
  public Optional<Boolean> flag(String name) {
    return places.variable(name).flatMap(EnvironmentValues::asFlag);
  }

  public boolean isOn(String name) {
    return flag(name).orElse(false);
  }

  public boolean isOff(String name) {
    return !flag(name).orElse(true);
  }

  /**
   * Nothing if it is unset, or starts with no number above 0. {@code 1.5k} is 1,500, other text
   * after the digits is dropped, and a number that is too large counts as the largest.
   */
  public Optional<Integer> count(String name) {
    return places
        .variable(name)
        .map(String::strip)
        .map(NUMBER::matcher)
        .filter(Matcher::lookingAt)
        .map(
            number ->
                number.group("whole") == null
                    ? number.group("thousands") + "e3"
                    : number.group("whole").replaceAll("\\D", ""))
        .map(text -> (int) Double.parseDouble(text))
        .filter(number -> number > 0);
  }

  /** A problem for each of these switches that is set and cannot be read. */
  public List<Problem> badFlags(String... names) {
    return unread(names, this::flag, "true or false");
  }

  /** A problem for each of these numbers that is set, and cannot be read or only in part. */
  public List<Problem> badCounts(String... names) {
    return Stream.concat(
            unread(names, this::count, "a whole number above 0").stream(),
            Stream.of(names).flatMap(name -> partlyRead(name).stream()))
        .toList();
  }

  private Optional<Problem> partlyRead(String name) {
    String text = places.variable(name).orElse("").strip();
    return count(name)
        .filter(number -> !NUMBER.matcher(text).matches())
        .map(
            number ->
                new Problem(
                    name,
                    0,
                    "\"" + text + "\" is read as " + number + "; write a whole number alone"));
  }

  private List<Problem> unread(
      String[] names, Function<String, Optional<?>> reader, String wanted) {
    return Stream.of(names)
        .filter(name -> reader.apply(name).isEmpty())
        .flatMap(
            name ->
                places.variable(name).stream()
                    .map(
                        text ->
                            new Problem(
                                name, 0, "\"" + text + "\" is ignored; it must be " + wanted)))
        .toList();
  }

  public static Optional<Boolean> asFlag(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "1", "true", "yes", "on" -> Optional.of(true);
      case "0", "false", "no", "off" -> Optional.of(false);
      default -> Optional.empty();
    };
  }
}
