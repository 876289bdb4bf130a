package dev.pisup.bubblewrap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The process that holds a session's namespaces, which each command joins. It is their first
 * process: nothing inside can kill it, and when pisup's pipe to it closes, all inside ends with it.
 */
final class Namespaces implements AutoCloseable {
  /** The holder, and the cat that waits for the pipe. */
  private static final int OWN_PROCESSES = 2;

  private final Bubblewrap.SystemPrograms programs;
  private final Process bwrap;
  private final ProcessHandle holder;

  Namespaces(Bubblewrap.SystemPrograms programs) throws IOException {
    this.programs = programs;
    String script =
        "echo; until " + Quoting.always(programs.cat().toString()) + " >/dev/null; do :; done";
    ProcessBuilder builder =
        new ProcessBuilder(
            programs.bwrap().toString(),
            "--unshare-user",
            "--uid",
            "0",
            "--gid",
            "0",
            "--cap-drop",
            "ALL",
            "--unshare-net",
            "--unshare-pid",
            "--unshare-ipc",
            "--as-pid-1",
            "--new-session",
            "--dev-bind",
            "/",
            "/",
            "--proc",
            "/proc",
            "--chdir",
            "/",
            "/bin/sh",
            "-c",
            script);
    builder.environment().clear();
    bwrap = builder.start();
    firstLine(bwrap);
    holder =
        bwrap
            .children()
            .findFirst()
            .orElseThrow(() -> new IOException("the sandbox ended as it began"));
  }

  /** Throws with the complaint of a process that ends without a line. */
  static String firstLine(Process process) throws IOException {
    String line = process.inputReader(UTF_8).readLine();
    if (line == null)
      throw new IOException(new String(process.getErrorStream().readAllBytes(), UTF_8).strip());
    return line;
  }

  /** The words that run a program in all of them. */
  List<String> join() {
    return enter("-m", "-n", "-p", "-i");
  }

  /** The words that run a program on their network, where commands can neither see nor end it. */
  List<String> joinNetwork() {
    return enter("-n");
  }

  /** The same on their mounts, with the right to change them. */
  List<String> joinMounts() {
    return enter("-m");
  }

  boolean isBusy() {
    return Walk.children(proc().resolve("root/proc")).stream()
            .filter(entry -> Character.isDigit(Walk.nameOf(entry).charAt(0)))
            .count()
        > OWN_PROCESSES;
  }

  boolean isAlive() {
    return holder.isAlive();
  }

  Path proc() {
    return Path.of("/proc/" + holder.pid());
  }

  void whenEnded(Runnable action) {
    CompletableFuture<Void> unused = bwrap.onExit().thenRun(action);
  }

  @Override
  public void close() {
    holder.destroyForcibly();
    bwrap.onExit().completeOnTimeout(bwrap, 2, TimeUnit.SECONDS).join();
  }

  private List<String> enter(String... namespaces) {
    return Stream.concat(
            Stream.of(
                programs.nsenter().toString(),
                "-t",
                Long.toString(holder.pid()),
                "--preserve-credentials",
                "-U"),
            Stream.of(namespaces))
        .toList();
  }
}
