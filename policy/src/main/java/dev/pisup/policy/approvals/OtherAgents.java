package dev.pisup.policy.approvals;

import dev.pisup.policy.agents.Adapters;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.PathText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the user when a call may start an agent whose own calls do not come to pisup. */
final class OtherAgents {
  /** The names that extensions give to their tools for starting an agent. */
  private static final Pattern TOOLS =
      Pattern.compile("(?i).*sub_?agents?|(?:(?:spawn|run|dispatch)_?)?agents?|delegate|task");

  /** Their programs, and the last names of their packages. */
  private static final Set<String> PROGRAMS =
      Stream.concat(
              Adapters.ALL.stream()
                  .flatMap(
                      agent -> Stream.concat(Stream.of(agent.id()), agent.programs().stream())),
              Stream.of("aider", "copilot", "crush", "goose", "qwen"))
          .collect(Collectors.toUnmodifiableSet());

  /** These have a server run the command, in an environment of its own. */
  private static final Set<String> SERVERS =
      Set.of("tmux", "screen", "zellij", "wezterm", "kitty", "osascript", "systemd-run", "at");

  private static final Set<String> OTHER_USER =
      Set.of("sudo", "doas", "su", "runuser", "pkexec", "run0");

  private static final Pattern PI_SCRIPT = Pattern.compile("coding-agent/dist/.*\\.js$");

  /**
   * What may change PATH: its name other than in an expansion, a login shell, or a version manager.
   */
  private static final Pattern OTHER_PATH =
      Pattern.compile(
          "(?<![$\\w{])PATH\\b|sh\\s+(?:-\\w*l|--login)|\\b(?:source|nvm|fnm|mise|asdf|volta)\\s");

  private static final Pattern WORD_BREAK = Pattern.compile("[\\s\"';&|()]+");

  private OtherAgents() {}

  static Optional<String> warning(Effects effects) {
    if (TOOLS.matcher(effects.call().tool()).matches())
      return Optional.of(
          "A pi that it starts here obeys pisup. Another agent's program, or a pi on another machine or in another terminal, is not supervised.");
    return Stream.concat(Stream.of(effects), effects.parts().stream())
        .flatMap(one -> one.runs().stream().flatMap(run -> warnings(run, one)))
        .findFirst();
  }

  private static Stream<String> warnings(Invocation run, Effects effects) {
    if (isSingleBinary(run, effects))
      return Stream.of("Called by its path, pi's single binary is not supervised.");
    if (losesLoader(run, effects))
      return Stream.of("With its environment replaced, this pi may not be supervised.");
    boolean served = SERVERS.contains(run.program());
    if (served || Launchers.place(run).filter(place -> place != Launchers.Place.HERE).isPresent())
      return run.arguments().stream()
          .flatMap(word -> WORD_BREAK.splitAsStream(word.display()))
          .map(OtherAgents::nameOf)
          .filter(name -> name.equals("pi") || PROGRAMS.contains(name))
          .map(
              name ->
                  "Started through "
                      + run.program()
                      + ", "
                      + name
                      + (served ? " may not be" : " is not")
                      + " supervised.");
    return Stream.concat(Stream.of(run), Launchers.candidates(run))
        .map(one -> nameOf(one.program()))
        .filter(PROGRAMS::contains)
        .map(
            name ->
                name
                    + " is another agent. What it does is not supervised, unless pisup's hooks are installed there.");
  }

  /** It reads no NODE_OPTIONS, and only the name {@code pi} leads to pisup's shim. */
  private static boolean isSingleBinary(Invocation run, Effects effects) {
    Optional<String> path =
        run.words().get(0).literal().filter(name -> name.endsWith("/pi") && PathText.isValid(name));
    return path.isPresent()
        && effects.foldersOf(run).stream()
            .anyMatch(folder -> isCompiled(folder.resolve(path.get())));
  }

  /**
   * The gate gets into a pi through NODE_OPTIONS, and the shims on PATH put it back there. So it is
   * lost only if both are.
   */
  private static boolean losesLoader(Invocation run, Effects effects) {
    boolean startsPi =
        Stream.concat(Stream.of(run), Launchers.candidates(run))
                .anyMatch(one -> nameOf(one.program()).matches("pi|pi-coding-agent"))
            || run.words().stream().anyMatch(word -> PI_SCRIPT.matcher(word.display()).find());
    if (!startsPi) return false;
    String command = effects.call().command();
    boolean missesShims =
        OTHER_PATH.matcher(command).find() || run.words().get(0).display().matches("[/~$].*");
    return command.contains("PISUP_PARENT=")
        || (command.contains("NODE_OPTIONS") && missesShims)
        || Stream.iterate(Optional.of(run), Optional::isPresent, one -> one.orElseThrow().wrapper())
            .anyMatch(one -> clearsEnvironment(one.orElseThrow()));
  }

  private static boolean clearsEnvironment(Invocation run) {
    return OTHER_USER.contains(run.program())
        || (run.program().matches("env|exec")
            && run.arguments().stream()
                .map(Word::display)
                .takeWhile(word -> !word.contains("=") && !nameOf(word).equals("pi"))
                .anyMatch(word -> word.matches("-|-v?[ic]\\w*|--ignore-environment")));
  }

  private static boolean isCompiled(Path program) {
    if (!Files.isRegularFile(program)) return false;
    try (InputStream in = Files.newInputStream(program)) {
      return in.read() != '#';
    } catch (IOException unreadable) {
      return true;
    }
  }

  /** Without a folder, a package's scope or its version. */
  private static String nameOf(String word) {
    return word.substring(word.lastIndexOf('/') + 1).replaceFirst("@.*", "");
  }
}
