package dev.pisup.supervisor.feature.undo;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Capture;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs git on the private store, out of reach of the user's, the system's and the project's
 * configuration.
 */
record StoreGit(Processes processes, Places places) {
  private static final Duration MAX_TIME = Duration.ofMinutes(2);
  private static final int MAX_OUTPUT_BYTES = 32 * 1024 * 1024;

  static StoreGit of(Processes processes, Places user, Path store, Path project) {
    Map<String, String> variables =
        Map.of(
            "PATH", user.variable("PATH").orElse(""),
            "HOME", store.toString(),
            "LC_ALL", "C",
            "GIT_DIR", store.toString(),
            "GIT_WORK_TREE", project.toString(),
            "GIT_CONFIG_NOSYSTEM", "1",
            "GIT_ATTR_NOSYSTEM", "1");
    return new StoreGit(processes, new Places(variables, project));
  }

  StoreGit withIndex(Path index) {
    return new StoreGit(processes, places.with("GIT_INDEX_FILE", index.toString()));
  }

  /** Its output without the final line feed. */
  String text(String... arguments) throws IOException, InterruptedException {
    return run(List.of(), arguments).stdout().text().strip();
  }

  /** The fields of an output that {@code -z} has shaped. */
  List<String> fields(String... arguments) throws IOException, InterruptedException {
    return fields(run(List.of(), arguments));
  }

  static List<String> fields(Finished finished) {
    String text = finished.stdout().text();
    return text.isEmpty() ? List.of() : List.of(text.split("\0"));
  }

  /** Runs a command that reads {@code -z} input, unless there is none. */
  void feed(Collection<String> input, String... arguments)
      throws IOException, InterruptedException {
    if (!input.isEmpty()) run(input, arguments);
  }

  Finished run(Collection<String> input, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = Stream.concat(Stream.of("git"), Stream.of(arguments)).toList();
    Finished finished =
        processes.run(
            Job.of(command, places, MAX_TIME)
                .withInput(input.stream().map(field -> field + "\0").collect(joining()))
                .keeping(Capture.Limit.first(MAX_OUTPUT_BYTES)));
    if (finished.timedOut())
      throw new PastLimit("git took over " + MAX_TIME.toMinutes() + " minutes to read the project");
    if (finished.stdout().isCut())
      throw new PastLimit("git has more to say about the project than pisup can hold");
    if (finished.succeeded()) return finished;
    String complaint = finished.stderr().text().strip().lines().limit(3).collect(joining(" "));
    throw new IOException(
        finished.started() ? "git " + arguments[0] + " failed: " + complaint : complaint);
  }
}
