package dev.pisup.cli;

import static java.util.stream.Collectors.joining;

import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Subcommand;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

/**
 * {@code pisup completions}: a script made from the commands themselves, so that it cannot fall
 * behind.
 */
@Command(
    name = "completions",
    description = "Print the completion script for bash, zsh or fish.",
    footer = {"", "Example: pisup completions fish | source"})
final class CompletionsCommand implements Subcommand {
  private static final String MODES = "off writes full sandbox nolo yolo";

  private enum Shell {
    BASH,
    ZSH,
    FISH;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(paramLabel = "bash|zsh|fish", description = "Your shell.")
  Shell shell = Shell.BASH;

  @Override
  public int run(Console console) {
    // From the words before the cursor, most specific first, to what may follow them.
    Map<String, String> next = new LinkedHashMap<>();
    collect(Subcommands.parser(Subcommands.NAMES).getCommandSpec(), "", next);
    next.merge("", "--yolo", (known, own) -> known + " " + own);
    String script =
        switch (shell) {
          case BASH ->
              """
          _pisup() {
            local words
            case " ${COMP_WORDS[*]:1:COMP_CWORD-1} " in
          %s  esac
            # shellcheck disable=SC2207
            COMPREPLY=($(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}"))
          }
          complete -o default -F _pisup pisup
          """
                  .formatted(cases(next, "words='%s'"));
          case ZSH ->
              """
          #compdef pisup
          case " ${words[2,CURRENT-1]} " in
          %sesac || _files
          """
                  .formatted(cases(next, "compadd -- %s"));
          case FISH ->
              """
          function __pisup_words
              switch " "(string join " " -- (commandline -opc)[2..] "")
                  case '* --yolo '
                      string split " " -- '%s'
          %s    end
          end
          complete -c pisup -a '(__pisup_words)'
          """
                  .formatted(
                      MODES,
                      each(next, "        case '%s*'\n            string split \" \" -- '%s'\n"));
        };
    console.out().print(script);
    return 0;
  }

  private static void collect(CommandSpec command, String path, Map<String, String> next) {
    command
        .subcommands()
        .forEach((name, sub) -> collect(sub.getCommandSpec(), (path + " " + name).strip(), next));

    List<String> words = new ArrayList<>(command.subcommands().keySet());
    command.positionalParameters().stream()
        .limit(1)
        .flatMap(first -> Stream.ofNullable(first.completionCandidates()))
        .forEach(candidates -> candidates.forEach(words::add));
    for (var option : command.options()) if (!option.hidden()) words.add(option.longestName());
    next.put(path, String.join(" ", words));
  }

  private static String cases(Map<String, String> next, String offer) {
    return "    *' --yolo ') "
        + offer.formatted(MODES)
        + " ;;\n"
        + each(next, "    '%s'*) " + offer + " ;;\n");
  }

  /** Fills {@code format} with each path and its words. */
  private static String each(Map<String, String> next, String format) {
    return next.entrySet().stream()
        .map(entry -> format.formatted(path(entry.getKey()), entry.getValue()))
        .collect(joining());
  }

  private static String path(String words) {
    return words.isEmpty() ? " " : " " + words + " ";
  }
}
