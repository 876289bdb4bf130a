package dev.pisup.pty;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The pi that the launcher has started on a guess, so that it loads while Java does; see
 * head-start.sh. It has had no key yet, and is either adopted or discarded.
 */
public final class HeadStart {
  /** Where the launcher leaves the terminal's master side open. */
  private static final int MASTER = 9;

  private final int pid;
  private final Path socketFolder;
  private final List<String> command;

  private HeadStart(List<String> lines) {
    pid = Integer.parseInt(lines.get(0));
    socketFolder = Path.of(lines.get(1));
    command = lines.subList(2, lines.size());
  }

  /** Empty when the launcher made no attempt, or one that has not come about. Call it once. */
  public static Optional<HeadStart> claim() {
    String lines = System.getProperty("pisup.headStart", "");
    if (lines.isEmpty()) return Optional.empty();
    HeadStart attempt = new HeadStart(List.of(lines.split("\n")));
    // Taking the terminal is the last step before pi, so the launcher's checks have passed.
    if (Libc.call("tcgetpgrp", MASTER) == attempt.pid) return Optional.of(attempt);
    attempt.discard();

    return Optional.empty();
  }

  /** Where this pi looks for the socket: yet to be made, inside a folder that is private. */
  public Path socketFolder() {
    return socketFolder;
  }

  public boolean runs(List<String> wanted) {
    return Path.of(command.get(0))
            .toAbsolutePath()
            .normalize()
            .equals(Path.of(wanted.get(0)).normalize())
        && command.subList(1, command.size()).equals(wanted.subList(1, wanted.size()));
  }

  public Child adopt() throws IOException {
    return new Child(new ProcessOnPty(PseudoTerminal.of(MASTER), pid));
  }

  /** Returns once the process is gone. */
  public void discard() {
    Signal.KILL.send(pid);
    ProcessOnPty.reap(pid);
    Libc.call("close", MASTER);
  }
}
