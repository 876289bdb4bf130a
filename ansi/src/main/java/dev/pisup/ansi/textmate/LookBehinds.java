package dev.pisup.ansi.textmate;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rewrites look-behinds for joni, which takes only a list of alternatives of fixed length. Nested
 * alternatives are multiplied out, an open repetition counts as at most one, and a back-reference
 * never matches.
 */
final class LookBehinds {
  private static final Pattern GROUP_START = Pattern.compile("\\((\\?(:|<?[=!]|>))?");

  private static final Pattern RANGE = Pattern.compile("\\{(\\d),(\\d)}");

  private final String source;
  private int at;
  private int groupsDropped;

  private LookBehinds(String source) {
    this.source = source;
  }

  static String flatten(String source) {
    return new LookBehinds(source).rewrite();
  }

  private String rewrite() {
    StringBuilder out = new StringBuilder();
    while (at < source.length()) {
      if (source.startsWith("(?<=", at) || source.startsWith("(?<!", at)) {
        out.append(source, at, at + 4);
        at += 4;
        groupsDropped = 0;
        // Empty groups keep the numbers of those that follow.
        out.append(String.join("|", alternatives())).append(')').append("()".repeat(groupsDropped));
      } else {
        out.append(atom());
      }
    }
    return out.toString();
  }

  /** Reads up to and past the closing parenthesis. */
  private List<String> alternatives() {
    List<String> all = new ArrayList<>();
    List<String> sequences = List.of("");
    while (source.charAt(at) != ')') {
      if (source.charAt(at) == '|') {
        at++;
        all.addAll(sequences);
        sequences = List.of("");
      } else {
        List<String> endings =
            quantified(
                source.charAt(at) == '('
                    ? group()
                    : List.of(atom().replaceFirst("^\\\\[1-9]$", Oniguruma.NEVER)));
        sequences =
            sequences.stream().flatMap(start -> endings.stream().map(start::concat)).toList();
      }
    }
    at++;
    all.addAll(sequences);
    return all;
  }

  private List<String> group() {
    Matcher start = GROUP_START.matcher(source).region(at, source.length());
    String opening = start.lookingAt() ? start.group() : "(";
    at += opening.length();
    if (opening.equals("(")) groupsDropped++;
    List<String> inner = alternatives();
    boolean looksAround = opening.endsWith("=") || opening.endsWith("!");
    return looksAround ? List.of(opening + String.join("|", inner) + ")") : inner;
  }

  private List<String> quantified(List<String> choices) {
    Matcher range = RANGE.matcher(source).region(at, source.length());
    if (range.lookingAt()) {
      at = range.end();
      return IntStream.rangeClosed(
              Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)))
          .boxed()
          .flatMap(times -> choices.stream().map(choice -> choice.repeat(times)))
          .toList();
    }
    boolean optional = source.charAt(at) == '?' || source.charAt(at) == '*';
    while ("?*+".indexOf(source.charAt(at)) >= 0) at++;
    return optional ? Stream.concat(choices.stream(), Stream.of("")).toList() : choices;
  }

  private String atom() {
    int start = at;
    char first = source.charAt(at++);
    if (first == '\\') {
      at++;
    } else if (first == '[') {
      if (source.charAt(at) == '^') at++;
      do atom();
      while (source.charAt(at) != ']');
      at++;
    }
    return source.substring(start, at);
  }
}
