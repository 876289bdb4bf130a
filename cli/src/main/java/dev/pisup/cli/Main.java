package dev.pisup.cli;

import static java.util.Objects.requireNonNull;

import dev.pisup.cli.archive.Rehearsal;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.hooks.HookRun;
import dev.pisup.cli.monitors.TraceFlags;
import dev.pisup.supervisor.Feature;
import java.io.IOException;
import java.util.List;

/**
 * The entry point. The way to starting pi is kept short: subcommands load their parser only when
 * named.
 */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    List<String> words = List.of(arguments);
    int status = run(words, List.of());
    // From Java 21, exit opens every jar in search of a logger. A hook has nothing left to end.
    if (isHook(words)) Runtime.getRuntime().halt(status);
    System.exit(status);
  }

  /**
   * @param extraFeatures wired after pisup's own
   */
  static int run(List<String> arguments, List<Feature> extraFeatures) {
    Console console = Console.ofProcess();
    if (arguments.isEmpty() || !arguments.get(0).equals(Rehearsal.FLAG))
      return run(arguments, extraFeatures, console);
    Rehearsal.Part part = Rehearsal.Part.valueOf(arguments.get(1));
    Rehearsal.playCommands(part, console, (command, quiet) -> run(command, extraFeatures, quiet));
    return part == Rehearsal.Part.HOOKS ? 0 : run(List.of(), extraFeatures, console);
  }

  private static boolean isHook(List<String> arguments) {
    return arguments.size() > 1 && arguments.subList(0, 2).equals(List.of("hooks", "run"));
  }

  private static int run(List<String> arguments, List<Feature> extraFeatures, Console console) {
    try {
      if (isHook(arguments)) return HookRun.run(arguments.subList(2, arguments.size()), console);
      if (!arguments.isEmpty() && Subcommands.handles(arguments.get(0)))
        return Subcommands.run(arguments, console);
      TraceFlags flags = TraceFlags.take(arguments, console.places());
      return new PiRun(PiArguments.parse(flags.rest()), console.at(flags.places()), extraFeatures)
          .run();
    } catch (Failure failure) {
      console.warn(requireNonNull(failure.getMessage()));
      return failure.status();
    } catch (IOException
        | InterruptedException
        | RuntimeException
        | LinkageError
        | OutOfMemoryError fault) {
      console.reportFault(fault);
      return 1;
    }
  }
}
