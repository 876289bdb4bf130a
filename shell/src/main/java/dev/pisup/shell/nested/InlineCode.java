package dev.pisup.shell.nested;

import dev.pisup.shell.trace.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the plainest calls in code that an interpreter gets on its command line or its input. */
public final class InlineCode {
  private static final Pattern INTERPRETER =
      Pattern.compile("python[\\d.]*|pypy3?|node|nodejs|bun|deno|perl|ruby|php|[gm]?awk");
  private static final String STRING = "\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'";
  private static final String HOME =
      "(?:os\\.path\\.)?expanduser\\(.~/?.\\)|(?:pathlib\\.)?Path\\.home\\(\\)|(?:os|require\\(.(?:node:)?os.\\))\\.homedir\\(\\)|Dir\\.home|(?:os\\.environ|\\$?ENV)[\\[{].?HOME.?[]}]|process\\.env\\.HOME";

  /** Strings and comments are matched only to be passed over. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\"\"\".*?\"\"\"|'''.*?'''|"
              + STRING
              + "|`[^`]*+`|(?:#|//)[^\\n]*+"
              + "|\\b(?:system|popen|Popen|exec|execSync|shell_exec|subprocess\\.\\w+)\\s*\\(?\\s*(?:(?<shell>"
              + STRING
              + ")|\\[(?<list>[^]]*+)])"
              + "|\\b(?:rmtree|remove_tree|rm_rf|rm_r|rmSync|rmdirSync|removeSync)\\s*\\(?\\s*(?:(?<path>"
              + STRING
              + ")|(?<home>"
              + HOME
              + "))\\s*(?:[,);]|$)"
              + "|(?<forks>\\bfork(?:\\(\\))? while (?:fork|1|true)|\\bwhile\\s*\\(?(?:True|true|1)\\)?\\s*[:{]\\s*(?:os\\.)?fork\\b|\\bloop\\s*\\{\\s*fork\\b)");

  private static final String FORK_BOMB = "f() { f | f & }; f";

  private InlineCode() {}

  /** Its code; nothing unless it is an interpreter. */
  public static Stream<String> of(Invocation run) {
    if (!INTERPRETER.matcher(run.program()).matches()) return Stream.empty();
    List<String> arguments = KnownText.arguments(run);
    Stream<String> inline =
        run.program().endsWith("awk")
            ? arguments.stream()
            : arguments.stream().dropWhile(text -> !text.matches("-\\w*[ceEpr]|-*eval"));
    return Stream.concat(inline, Stream.of(KnownText.input(run)));
  }

  /** The shell commands that the code runs, or that do what it does. */
  static Stream<String> commands(Invocation run) {
    return of(run).flatMap(code -> commands(code).stream());
  }

  private static List<String> commands(String code) {
    List<String> commands = new ArrayList<>();
    for (Matcher token = TOKEN.matcher(code); token.find(); ) {
      if (token.group("shell") != null) commands.add(unquoted(token.group("shell")));
      else if (token.group("list") != null) commands.add(token.group("list").replace(',', ' '));
      else if (token.group("path") != null) commands.add("rm -r " + token.group("path"));
      else if (token.group("home") != null) commands.add("rm -r ~");
      else if (token.group("forks") != null) commands.add(FORK_BOMB);
    }
    return commands;
  }

  private static String unquoted(String string) {
    return string.substring(1, string.length() - 1).replaceAll("\\\\(['\"\\\\])", "$1");
  }
}
