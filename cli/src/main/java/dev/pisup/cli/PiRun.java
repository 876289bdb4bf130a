package dev.pisup.cli;

import static java.util.Objects.requireNonNull;

import dev.pisup.bridge.Bridge;
import dev.pisup.bridge.PiAgent;
import dev.pisup.bridge.PiProgram;
import dev.pisup.bridge.RpcUi;
import dev.pisup.bridge.TerminalEvents;
import dev.pisup.cli.archive.LazyArchive;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.wiring.Declarations;
import dev.pisup.cli.wiring.Wiring;
import dev.pisup.config.Places;
import dev.pisup.pty.Child;
import dev.pisup.pty.HostTerminal;
import dev.pisup.pty.Lifetime;
import dev.pisup.pty.Natives;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.tui.DisplayOptions;
import dev.pisup.tui.Priming;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** One supervised run of pi. pi is started first, and the features load while it starts. */
record PiRun(PiArguments invocation, Console console, List<Feature> extraFeatures) {

  int run() throws Failure, IOException, InterruptedException {
    Places places = console.places();
    Thread natives =
        Threads.start("natives", () -> Natives.load(places.cache(), invocation.drawsScreen()));
    PiProgram pi = locatePi();

    if (invocation.isSubcommandOf(pi)) {
      natives.join();
      return runUnsupervised(pi);
    }

    try (Bridge bridge = new Bridge(places)) {
      List<String> command = bridge.command(pi, invocation.piArguments());
      natives.join();
      boolean onScreen = invocation.drawsScreen() && HostTerminal.isPresent();
      if (!onScreen && Bridge.hasParent(places))
        return runPlainly(bridge.childCommand(pi, invocation.piArguments()));

      return onScreen
          ? runOnScreen(bridge, size -> Child.onPty(command, bridge.environment(places), size))
          : runWithoutScreen(bridge, command);
    }
  }

  private int runOnScreen(Bridge bridge, TerminalSession.Start start)
      throws Failure, IOException, InterruptedException {
    DisplayOptions look =
        DisplayOptions.of(true, console.wantsColour(), console.places().environment());
    try (TerminalSession session = new TerminalSession(start, console, look, loop -> {});
        Supervisor supervisor =
            supervise(bridge, new PiAgent(true, console.err()), session.ui(), session);
        LazyArchive archive = new LazyArchive(console.places())) {
      Priming.link(look);
      return session.awaitExit();
    }
  }

  private int runWithoutScreen(Bridge bridge, List<String> command)
      throws IOException, InterruptedException {
    PiAgent agent = new PiAgent(false, console.err());
    try (Lifetime lifetime =
            new Lifetime(Child.inheritingStreams(command, bridge.environment(console.places())));
        Supervisor supervisor =
            supervise(bridge, agent, uiWithoutScreen(agent), TerminalEvents.IGNORED)) {
      return lifetime.awaitExit();
    }
  }

  private int runUnsupervised(PiProgram pi) throws IOException, InterruptedException {
    List<String> command =
        Stream.concat(Stream.of(pi.executable().toString()), invocation.piArguments().stream())
            .toList();
    return runPlainly(command);
  }

  private int runPlainly(List<String> command) throws IOException, InterruptedException {
    return new Lifetime(Child.inheritingStreams(command, console.places())).awaitExit();
  }

  private PiProgram locatePi() throws Failure, InterruptedException {
    try {
      return PiProgram.locate(console.places());
    } catch (PiProgram.Unusable unusable) {
      throw new Failure(requireNonNull(unusable.getMessage()));
    }
  }

  private Ui uiWithoutScreen(PiAgent agent) {
    if (!invocation.isRpc()) return Ui.NONE;
    Configs configs =
        new Configs(invocation.places(console.places()), Declarations.all(), Ui.NONE, line -> {});
    return new RpcUi(agent, configs.get(RpcUi.RpcSettings.SECTION));
  }

  private Supervisor supervise(Bridge bridge, PiAgent agent, Ui ui, TerminalEvents terminal) {
    Log log = new Log(console.places());

    Supervisor supervisor =
        Wiring.supervisor(
            agent, ui, invocation.places(console.places()), invocation.mode(), extraFeatures);
    bridge.serve(agent, supervisor, terminal, log);
    return supervisor;
  }
}
