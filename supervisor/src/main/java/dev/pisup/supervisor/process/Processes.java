package dev.pisup.supervisor.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.process.Running.ProcessTree;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs every program but the agent. No child gets the terminal, and those still running end when
 * this is closed or the JVM exits. Safe to call from any thread.
 */
public final class Processes implements AutoCloseable {
  /** After a program's exit, the wait for a pipe that something it left behind holds open. */
  static final long MAX_DRAIN_MILLIS = 1000;

  private static final int TIMEOUT_EXIT_CODE = 124;
  private static final Capture.Limit WORKER_STDERR = Capture.Limit.last(64 * 1024);

  /** Puts the programs that {@link #run} starts into a sandbox, while there is one. */
  public interface Confiner {
    // An AOT cache cannot hold a lambda of an interface that has a constant like this.
    Confiner NONE =
        new Confiner() {
          @Override
          public List<String> enter(List<String> command, List<Path> scratchFolders) {
            return command;
          }
        };

    /** What the names of the temporary folders that confined programs can use start with. */
    String SCRATCH_PREFIX = "pisup-scratch";

    /** Returns the words to run. {@link #left} follows, whatever happens. */
    List<String> enter(List<String> command, List<Path> scratchFolders)
        throws IOException, InterruptedException;

    default void left() {}
  }

  private final Confiner confiner;
  private final Set<Running> running = ConcurrentHashMap.newKeySet();
  private boolean hooked;
  private boolean closed;

  public Processes() {
    this(Confiner.NONE);
  }

  public Processes(Confiner confiner) {
    this.confiner = confiner;
  }

  /** A timeout or an interrupt ends the program and all that it has started. */
  public Finished run(Job job) throws InterruptedException {
    Optional<Path> program =
        confiner == Confiner.NONE ? Optional.empty() : job.places().program(job.command().get(0));
    if (program.isEmpty()) return run(job, job.command());
    try {
      List<String> command =
          Stream.concat(Stream.of(program.get().toString()), job.command().stream().skip(1))
              .toList();
      return run(job, confiner.enter(command, scratchFolders(job)));
    } catch (IOException unconfined) {
      return Finished.notStarted("it could not be confined: " + unconfined.getMessage());
    } finally {
      confiner.left();
    }
  }

  /** Those that the job names, in a word, a variable or as its folder. */
  private static List<Path> scratchFolders(Job job) {
    Path temp = RealPaths.of(Path.of(System.getProperty("java.io.tmpdir")));
    Pattern folder =
        Pattern.compile(Pattern.quote(temp.resolve(Confiner.SCRATCH_PREFIX).toString()) + "\\d+");
    return folder
        .matcher(job.command() + " " + job.places())
        .results()
        .map(found -> Path.of(found.group()))
        .distinct()
        .filter(Files::isDirectory)
        .toList();
  }

  private Finished run(Job job, List<String> command) throws InterruptedException {
    if (Thread.interrupted()) throw new InterruptedException();

    Running child;
    try {
      child = launch(command, job.places(), job.grace(), job.limit());
    } catch (IOException failure) {
      return Finished.notStarted(String.valueOf(failure.getMessage()));
    }
    Capture stdout = new Capture(job.limit());
    Thread reader = Threads.start("child-stdout", () -> stdout.drain(child.stdout()));
    if (job.input().isEmpty()) feed(child, "");
    else Threads.start("child-stdin", () -> feed(child, job.input()));
    OptionalInt exit = OptionalInt.empty();
    try {
      exit = child.awaitExit(job.timeout());
    } finally {
      // What a program leaves running on purpose, such as a daemon, stays.
      if (exit.isPresent()) running.remove(child);
      else child.close();
    }
    reader.join(MAX_DRAIN_MILLIS);
    return new Finished(
        exit.isPresent() ? Finished.How.EXITED : Finished.How.TIMED_OUT,
        exit.orElse(TIMEOUT_EXIT_CODE),
        stdout,
        child.stderr());
  }

  /** Starts a child to talk to, such as a worker. The caller must read its stdout, and close it. */
  public Running start(List<String> command, Places places) throws IOException {
    return launch(command, places, Job.DEFAULT_GRACE, WORKER_STDERR);
  }

  @Override
  public synchronized void close() {
    closed = true;
    new ProcessTree(running.stream().flatMap(child -> child.tree().members().stream()).toList())
        .end(Job.DEFAULT_GRACE);
    running.clear();
  }

  private synchronized Running launch(
      List<String> command, Places places, Duration grace, Capture.Limit stderr)
      throws IOException {
    if (closed || !endsWithJvm()) throw new IOException("pisup is closing");
    Process process;
    try {
      String name = command.get(0);
      Path program =
          places
              .program(name)
              .orElseThrow(
                  () ->
                      new IOException(
                          name
                              + (name.contains("/")
                                  ? " is not an executable file"
                                  : " was not found on PATH")));
      if (!Files.isDirectory(places.cwd()))
        throw new IOException(places.cwd() + " is not a folder");
      ProcessBuilder builder =
          new ProcessBuilder(OwnSession.HERE.command(program, command.subList(1, command.size())));
      builder.environment().clear();
      builder.environment().putAll(places.environment());
      process = builder.directory(places.cwd().toFile()).start();
    } catch (IllegalArgumentException invalid) {
      throw new IOException("invalid program name or variable: " + invalid.getMessage(), invalid);
    }
    Running child = new Running(process, grace, stderr, running::remove);
    running.add(child);
    return child;
  }

  private boolean endsWithJvm() {
    try {
      if (!hooked)
        Runtime.getRuntime().addShutdownHook(Threads.named("end-children").newThread(this::close));
      hooked = true;
      return true;
    } catch (IllegalStateException alreadyExiting) {
      return false;
    }
  }

  private static void feed(Running child, String input) {
    try (OutputStream stdin = child.stdin()) {
      stdin.write(input.getBytes(UTF_8));
    } catch (IOException unread) {
      // A program need not read its input.
    }
  }
}
