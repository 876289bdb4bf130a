package dev.pisup.bubblewrap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A shell that mounts in the sandbox's namespace, out of the commands' sight. It joins from
 * outside, because Ubuntu's AppArmor profile takes all rights from what bubblewrap starts.
 */
final class Mounter implements AutoCloseable {
  /** After this long a command starts anyway, and may see an older home folder. */
  private static final Duration MAX_REFRESH = Duration.ofSeconds(2);

  /** What the set-up has printed. */
  final String said;

  private final Process shell;

  /** Its thread ends when it is idle. */
  private final Executor talker =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), Threads.named("sandbox-mounts"));

  /**
   * @param setUp bash code that prints one line
   * @param refresh bash code that prints nothing
   */
  Mounter(Namespaces namespaces, Path bash, String setUp, String refresh) throws IOException {
    // Ctrl+C and Ctrl+Z may reach pisup's whole process group.
    String script =
        "trap '' INT QUIT TSTP\n" + setUp + "\nwhile read -r _; do " + refresh + "; echo; done";
    List<String> command = new ArrayList<>(namespaces.joinMounts());
    command.addAll(List.of(bash.toString(), "--norc", "-c", script));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().clear();
    shell = builder.start();
    said = Namespaces.firstLine(shell);
  }

  /** Begins a refresh. Running the result waits for its end. */
  Runnable refresh() {
    CompletableFuture<Boolean> done = CompletableFuture.supplyAsync(this::ask, talker);
    return () ->
        done.completeOnTimeout(false, MAX_REFRESH.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  @Override
  public void close() {
    shell.destroyForcibly().onExit().completeOnTimeout(shell, 2, TimeUnit.SECONDS).join();
  }

  private boolean ask() {
    try {
      shell.getOutputStream().write('\n');
      shell.getOutputStream().flush();
      return shell.inputReader(UTF_8).readLine() != null;
    } catch (IOException ended) {
      return false;
    }
  }
}
