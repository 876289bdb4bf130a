package dev.pisup.pty;

import com.sun.jna.Platform;
import dev.pisup.ansi.screen.Size;
import dev.pisup.config.Places;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A pseudo-terminal, on which pty4j's native half starts programs. Its Java half is slow to load,
 * sets the size only once the child runs, and forks on a thread that has SIGQUIT blocked.
 *
 * @param childSide held open, so that settings stick and the child's last output outlives it
 */
record PseudoTerminal(int master, int childSide, String name) {
  private static final int READ_WRITE_NO_CONTROL = 2 | (Platform.isLinux() ? 0x100 : 0x20000);

  /** A new one, with the settings of the user's terminal. */
  static PseudoTerminal open(Size size) throws IOException {
    int master = Libc.require(Libc.function("posix_openpt"), READ_WRITE_NO_CONTROL);
    Libc.require(Libc.function("grantpt"), master);
    Libc.require(Libc.function("unlockpt"), master);
    PseudoTerminal terminal = of(master);
    HostTerminal.copySettingsTo(terminal.childSide);
    terminal.resize(size);
    return terminal;
  }

  /** Synchronized, as the name comes in a buffer that all threads share. */
  static synchronized PseudoTerminal of(int master) throws IOException {
    String name = Libc.function("ptsname").invokeString(new Object[] {master}, false);
    return new PseudoTerminal(
        master, Libc.require(Libc.function("open"), name, READ_WRITE_NO_CONTROL), name);
  }

  void resize(Size size) {
    Libc.setWindowSize(master, size.rows(), size.columns());
  }

  /** Returns the id of the process, which leads a new session on this terminal. */
  int start(List<String> command, Places places) throws IOException {
    List<String> environment = new ArrayList<>();
    places.environment().forEach((variable, value) -> environment.add(variable + "=" + value));
    // The last three are for a second terminal that takes the errors, and for "console mode".
    Object[] arguments = {
      command.get(0),
      command.toArray(new String[0]),
      environment.toArray(new String[0]),
      places.cwd().toString(),
      name,
      master,
      null,
      -1,
      0
    };
    int pid = Natives.pty4j().getFunction("exec_pty").invokeInt(arguments);
    if (pid < 0) throw new IOException("cannot start " + command.get(0));
    return pid;
  }
}
