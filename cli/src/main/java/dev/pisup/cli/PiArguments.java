package dev.pisup.cli;

import dev.pisup.bridge.PiProgram;
import dev.pisup.cli.command.Failure;
import dev.pisup.config.Places;
import dev.pisup.policy.approvals.Mode;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A command line that runs pi, split into pisup's options and pi's arguments. */
record PiArguments(Optional<Mode> mode, List<String> piArguments) {
  private static final String AGENT_DIR = "--agent-dir";
  private static final Set<String> WITHOUT_SCREEN =
      Set.of(
          "-p",
          "--print",
          "--list-models",
          "--export",
          "-h",
          "--help",
          "-v",
          "--version",
          "--mode=json",
          "--mode=rpc");

  static PiArguments parse(List<String> arguments) throws Failure {
    Optional<Mode> mode = Optional.empty();
    List<String> forPi = new ArrayList<>();
    Deque<String> rest = new ArrayDeque<>(arguments);
    while (!rest.isEmpty()) {
      String argument = rest.remove();
      if (argument.equals("--yolo") || argument.startsWith("--yolo=")) {
        String[] parts = argument.split("=", 2);
        mode = Optional.of(mode(parts.length > 1 ? parts[1] : rest.poll()));
      } else if (argument.equals("--")) {
        // Among pi's own arguments it also ends pi's options.
        if (!forPi.isEmpty()) forPi.add(argument);
        break;
      } else {
        forPi.add(argument);
      }
    }
    forPi.addAll(rest);
    return new PiArguments(mode, List.copyOf(forPi));
  }

  boolean isSubcommandOf(PiProgram pi) throws IOException {
    int first = 0;
    while (first < piArguments.size() && piArguments.get(first).equals(AGENT_DIR)) first += 2;
    return first < piArguments.size() && pi.hasSubcommand(piArguments.get(first));
  }

  /** Where pi will look for its files, and so pisup for its own. */
  Places places(Places given) {
    Places places = given;
    for (int at = 0; at + 1 < piArguments.size() && !piArguments.get(at).equals("--"); at++)
      if (piArguments.get(at).equals(AGENT_DIR))
        places = places.with("PI_CODING_AGENT_DIR", piArguments.get(++at));
    return places;
  }

  boolean drawsScreen() {
    return !hasAny(WITHOUT_SCREEN);
  }

  boolean isRpc() {
    return hasAny(Set.of("--mode=rpc"));
  }

  private boolean hasAny(Set<String> options) {
    String previous = "";
    for (String argument : piArguments) {
      if (argument.equals("--")) break;
      if (options.contains(previous.equals("--mode") ? "--mode=" + argument : argument))
        return true;
      previous = argument;
    }
    return false;
  }

  static Mode mode(@Nullable String name) throws Failure {
    String wrong = name == null ? "." : ", not \"" + name + "\".";
    String aliases = " The footer's nolo and yolo work too.";
    return Optional.ofNullable(name)
        .flatMap(Mode::named)
        .orElseThrow(
            () -> Failure.usage("--yolo takes off, writes, full or sandbox" + wrong + aliases));
  }
}
