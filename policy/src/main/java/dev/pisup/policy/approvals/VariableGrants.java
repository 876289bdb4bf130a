package dev.pisup.policy.approvals;

import dev.pisup.shell.Quoting;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Wrappers;
import dev.pisup.supervisor.Grant;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The grant that lets a command be given a variable. */
final class VariableGrants {
  /** By its name it holds a program, options or a place, so only one value is granted. */
  private static final Pattern DECISIVE =
      Pattern.compile(
          "(?i)CC|CXX|CPP|AR|AS|LD|MAKE\\w*|GO\\w+|\\w*(?:CMD|COMMAND|EDITOR|SHELL|EXEC|BIN|PROGRAM|WRAPPER|RUNNER|SCRIPT|PLUGIN|MODULE|FLAGS|ARGS|OPT|PATH|FILE|DIR|CONFIG|URL|URI|HOST|REGISTRY|ENV|PROFILE|CONTEXT|STAGE|REPO)\\w*");

  private static final Pattern SIMPLE_VALUE = Pattern.compile("(?:\\w[\\w.,:@+-]*)?");

  /** They change what the rest of the line means. */
  private static final Pattern OF_THE_SHELL =
      Pattern.compile(
          "HOME|PWD|OLDPWD|CDPATH|TMPDIR|IFS|ENV|PS\\d|GLOB\\w+|BASH\\w*|SHELLOPTS|POSIXLY_CORRECT|PROMPT_COMMAND");

  private VariableGrants() {}

  /**
   * Such as {@code PORT=* for npm}; empty if the value is only known at run time.
   *
   * @param program the one that is given it, unless the rest of the line is
   */
  static Optional<Grant> of(Finding.Variable variable, Optional<String> program, Path home) {
    String name = variable.name();
    if (OF_THE_SHELL.matcher(name).matches()
        && program.filter(one -> !Wrappers.canBeTransparent(one)).isEmpty())
      return Optional.empty();
    Word value = variable.value();
    boolean anyValue =
        !variable.isReserved()
            && !DECISIVE.matcher(name).matches()
            && value.literal().filter(SIMPLE_VALUE.asMatchPredicate()).isPresent();
    Optional<String> text =
        anyValue
            ? Optional.of("*")
            : value
                .text(home.toString())
                .map(Quoting::ifNeeded)
                .or(
                    () ->
                        Optional.of(value.source())
                            .filter(
                                source ->
                                    value.parts().stream().allMatch(VariableGrants::isSteady)));
    return text.map(
        known ->
            Grant.of(
                Grant.Kind.VARIABLE,
                name + "=" + known + " for " + program.orElse("a whole line")));
  }

  private static boolean isSteady(Part part) {
    return part instanceof Part.Text
        || part instanceof Part.Tilde
        || Stream.of("HOME", "PWD", "PATH").anyMatch(part::isVariable);
  }
}
