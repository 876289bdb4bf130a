package dev.pisup.supervisor.process;

import dev.pisup.config.Places;
import dev.pisup.supervisor.Decision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * The port to a sandbox. All commands of a session share its network, its {@code /tmp} and a home
 * folder whose changes never reach the real one. All else is read-only unless a mount says more.
 */
public interface CommandSandbox extends AutoCloseable {
  /** What the system offers. */
  interface Backend {
    /**
     * Throws if it is plain, without running anything, that there can be no sandbox. Both methods
     * take their programs from the PATH of {@code places}.
     */
    void check(Places places) throws Unavailable;

    /**
     * Returns once a command has really run inside.
     *
     * @param hostPorts the user's ports that can be reached from inside
     */
    CommandSandbox open(Places places, Path project, List<Integer> hostPorts, Listener listener)
        throws Unavailable, InterruptedException;
  }

  /** The message is the cause. */
  final class Unavailable extends Exception {
    private final String cure;

    public Unavailable(String cause, String cure) {
      super(cause);
      this.cure = cure;
    }

    public String cure() {
      return cure;
    }
  }

  /** Called on the sandbox's own threads. */
  interface Listener {
    /** Holds the connection until it returns. */
    boolean mayConnect(String host, int port) throws InterruptedException;

    /** The same for a host that is this machine, or on its link. Never asks. */
    boolean mayConnectLocally(String host, int port);

    /**
     * A server listens inside.
     *
     * @param forwarded false if the port is taken outside
     */
    void serverStarted(int port, boolean forwarded);

    /** The last program inside has ended. */
    default void fellIdle() {}

    /** The sandbox has ended, and runs nothing more. */
    void lost();
  }

  enum Access {
    WRITE,
    READ,
    HIDE
  }

  /**
   * Of two that cover a file, the deeper counts, and then the later.
   *
   * @param path a real path that exists
   * @param standIn what a hidden file holds inside
   */
  record Mount(Path path, Access access, String standIn) {
    public Mount(Path path, Access access) {
      this(path, access, "");
    }
  }

  /**
   * @param withheld the variables that a command does not get
   */
  record Bounds(List<Mount> mounts, List<String> withheld) {}

  /** The way in for one command is about to be asked for. What takes time may begin meanwhile. */
  default void prepare() {}

  /** The words that run, inside, the program whose words follow them. */
  List<String> entrance(Bounds bounds) throws IOException;

  /** What makes pi's bash tool run this command inside, with pi's own prefix. */
  Decision.Execution forBash(Bounds bounds, String command) throws IOException;

  /** The path of a program that runs this command inside, for a tool whose shell is not known. */
  Path program(Bounds bounds, String command) throws IOException;

  /** The real folder that is {@code /tmp} inside. */
  Path scratch();

  /** The file that a command would reach by this path, as it is called outside. */
  Path locate(Path path, Bounds bounds);

  /** Whether any command, or anything that one has left behind, still runs. */
  boolean isBusy();

  /** The files, caches aside, that commands have written in the home folder since the last call. */
  List<Path> newInHome();

  /** The ports of the servers inside that the user can reach. */
  List<Integer> ports();

  /** Ends all that runs inside. */
  @Override
  void close();
}
