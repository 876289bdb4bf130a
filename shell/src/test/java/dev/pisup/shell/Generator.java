package dev.pisup.shell;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Random scripts that are harmless to run: builtins that print, and {@code mark}, which is no
 * program. They hold no slash, so no change to one names anything outside its folder, and no loop
 * that could fail to end.
 */
final class Generator {
  private static final List<String> NOISE =
      List.of(
          "'", "\"", "\\", "\\\n", "\n", "`", "$", "$(", "${", "$((", "(", ")", "{", "}", "[", "]",
          "#", ";", "&", "|", "<", ">", "<<E", "\nE\n", " ", "\t", "\r", "=", "!", ",", "-", "mark",
          ";mark;", "$(mark)");

  private final Random random;

  Generator(long seed) {
    random = new Random(seed);
  }

  String script() {
    return list(3);
  }

  /** The text with a few pieces of syntax added or cut out. */
  String mutate(String text) {
    StringBuilder changed = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(changed.length() + 1);
      if (random.nextInt(3) == 0) changed.delete(at, at + 1 + random.nextInt(2));
      else changed.insert(at, NOISE.get(random.nextInt(NOISE.size())));
    }
    return changed.toString();
  }

  /** A word whose value is sure, given the variables {@code a}, {@code b} and {@code e}. */
  String plainWord() {
    return repeat(
        4,
        () ->
            pick(
                "x",
                "-",
                "1",
                "é",
                "=",
                "'a b'",
                "''",
                "\"\"",
                "\"c'd\"",
                "'\"'",
                "\\ ",
                "\\\\",
                "\\'",
                "\"\\$\\x\"",
                "$'\\t\\x41\\101\\''",
                "$'a\\0b'",
                "{p,q}",
                "{,r}",
                "{1..3}",
                "{s,{t,u}}",
                "{}",
                "'{'v,w}",
                ",",
                "}",
                "${a}",
                "\"$a\"",
                "${b}",
                "\"${b}\"",
                "${e}",
                "\"$e\"",
                "x\\\ny",
                "x#",
                "\"*\"",
                "\"$(cat <<'E'\n-a $b \\$ \"{c,d}\"\n\n\td\n\nE\n)\"",
                "$(cat <<E\n x \\$y\\\\ {p,q}\nE\n)",
                "\"$(cat <<'E'\nE\n)\""));
  }

  String sedScript() {
    return repeat(
        9,
        () ->
            pick(
                "s/a/b/",
                "s/",
                "s|",
                "y/",
                "/",
                "/",
                "|",
                "[",
                "]",
                "[^",
                "[:alpha:]",
                "\\",
                "\n",
                ";",
                ";",
                " ",
                "{",
                "}",
                "#",
                "!",
                ",",
                "1",
                "$",
                "p",
                "g",
                "a",
                "i\\",
                "b",
                ":",
                "t",
                "q",
                "w o",
                "e"));
  }

  private String list(int depth) {
    String first = command(depth);
    return random.nextInt(3) > 0
        ? first
        : first + pick("; ", "\n", " && ", " || ", " | ", " # ; mark '\n") + command(depth);
  }

  private String command(int depth) {
    if (depth == 0) return "echo " + word(0);
    String inner = list(depth - 1);
    return switch (random.nextInt(16)) {
      case 0 -> "( " + inner + " )";
      case 1 -> "{ " + inner + "; }";
      case 2 -> "if true; then " + inner + "; else " + command(0) + "; fi";
      case 3 -> "for v in 1 " + word(depth - 1) + "; do " + inner + "; done";
      case 4 -> "case " + word(depth - 1) + " in a|b) ;; (*) " + inner + ";; esac";
      case 5 -> "[[ " + word(depth - 1) + pick(" == ", " =~ ", " < ") + word(0) + " ]]";
      case 6 ->
          "{ : <<"
              + pick(
                  "'E'\n$(mark)",
                  "E\n\\$(mark) $v",
                  "-\\E\n\t`mark`",
                  "-E\n$(: <<'F'\nmark\nF\n)",
                  "E\n$(: #\n'\nmark #'\n)")
              + "\nE\n}";
      case 7 -> "v=" + word(depth - 1);
      case 8 -> "{ v=" + pick("echo", "mark", "1", "'y[$(mark)]'") + "; }";
      case 9 -> pick("$v mark", "echo $((v))", "test -n \"$v\"", "echo $((1 % 0))");
      default ->
          "echo " + word(depth - 1) + " " + word(depth - 1) + pick("", "", " 2>&1", " <<< x");
    };
  }

  private String word(int depth) {
    if (depth > 0 && random.nextInt(3) == 0)
      return pick("$( %s )", "\"$( %s )\"", "${u:-$( %s )}").replace("%s", list(depth - 1));
    return repeat(
        2,
        () ->
            pick(
                "x",
                "mark",
                "'; mark'",
                "'$(mark)'",
                "\"\\$(mark)\"",
                "\"; mark\"",
                "\\;mark",
                "$'\\'; mark'",
                "\"$v\"",
                "${v%x}",
                "\"${u:-a b}\"",
                "${u:-'`mark`'}",
                "$((1 + 2))",
                "`echo x`",
                "x#"));
  }

  private String repeat(int most, Supplier<String> piece) {
    return Stream.generate(piece).limit(1L + random.nextInt(most)).collect(joining());
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
