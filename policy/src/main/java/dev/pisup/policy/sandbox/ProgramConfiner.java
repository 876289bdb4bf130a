package dev.pisup.policy.sandbox;

import dev.pisup.shell.syntax.Word;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Walk;
import dev.pisup.supervisor.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gives the programs that pisup itself starts, such as formatters and extra tools, the bounds of
 * the agent's commands.
 */
record ProgramConfiner(
    Workspace workspace, SandboxState state, ConfinedCalls calls, GuardSweeper sweeper)
    implements Processes.Confiner {
  @Override
  public List<String> enter(List<String> command, List<Path> scratchFolders)
      throws IOException, InterruptedException {
    return enterWith(
        command,
        scratchFolders.stream()
            .map(folder -> new CommandSandbox.Mount(folder, CommandSandbox.Access.WRITE))
            .toList());
  }

  /** {@link #left} must follow. */
  List<String> enterWith(List<String> command, List<CommandSandbox.Mount> more)
      throws IOException, InterruptedException {
    calls.programEntered();
    List<Effects> its =
        workspace.running().stream().filter(call -> runsJust(call, command)).toList();
    Optional<SandboxSession> session =
        its.stream().anyMatch(calls::isLetOut) ? Optional.empty() : state.openIfChosen();
    if (session.isEmpty()) return command;
    sweeper.expose();
    CommandSandbox.Bounds usual =
        state.bounds().of(its.stream().anyMatch(SandboxRouter::writesGit), List.of());
    CommandSandbox.Bounds bounds =
        new CommandSandbox.Bounds(
            Stream.concat(usual.mounts().stream(), more.stream()).toList(), usual.withheld());
    return Stream.concat(session.get().sandbox.entrance(bounds).stream(), command.stream())
        .toList();
  }

  /** Lets a program run outside. {@link #left} must follow here too. */
  List<String> pass(List<String> command) {
    calls.programEntered();
    return command;
  }

  @Override
  public void left() {
    calls.programLeft();
  }

  /** Whether the call stands for this very program, as that of an extra tool does. */
  private static boolean runsJust(Effects call, List<String> command) {
    return !call.runs().isEmpty()
        && call.runs().get(0).program().equals(Walk.nameOf(Path.of(command.get(0))))
        && call.runs().get(0).arguments().stream()
            .map(Word::display)
            .toList()
            .equals(command.subList(1, command.size()));
  }
}
