package dev.pisup.supervisor.workspace;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Capture;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs git, on the user's repository or on a private store. */
public record Git(Processes processes, Places places) {
  private static final Duration MAX_TIME = Duration.ofMinutes(2);
  private static final int MAX_ARGUMENTS = 500;
  private static final int MAX_OUTPUT_BYTES = 64 * 1024 * 1024;

  /** Never starts a monitor that a repository's config names. */
  private static final List<String> START = List.of("git", "-c", "core.fsmonitor=false");

  /** The project is too large, so trying again is of no use. */
  public static final class PastLimit extends IOException {
    public PastLimit(String message) {
      super(message);
    }
  }

  /** At the top of the repository, since a hook's GIT_INDEX_FILE is relative to that. */
  public static Git of(Project project, Processes processes) {
    Places places = project.withoutOwnPrograms().with("GIT_OPTIONAL_LOCKS", "0");
    return new Git(
        processes, new Places(places.environment(), project.repository().orElse(project.root())));
  }

  /** Out of reach of the user's, the system's and the project's configuration. */
  public static Git onStore(Path store, Project project, Processes processes) {
    Map<String, String> variables =
        Map.of(
            "PATH", project.withoutOwnPrograms().variable("PATH").orElse(""),
            "HOME", store.toString(),
            "LC_ALL", "C",
            "GIT_DIR", store.toString(),
            "GIT_WORK_TREE", project.root().toString(),
            "GIT_CONFIG_NOSYSTEM", "1",
            "GIT_ATTR_NOSYSTEM", "1");
    return new Git(processes, new Places(variables, project.root()));
  }

  public Git withIndex(Path index) {
    return new Git(processes, places.with("GIT_INDEX_FILE", index.toString()));
  }

  public Git in(Path folder) {
    return new Git(processes, new Places(places.environment(), folder));
  }

  public Path top() {
    return places.cwd();
  }

  /** Whether this is a repository, and the project of a session in that folder. */
  public boolean isProjectOf(Path folder) {
    Project project = new Project(in(folder).places);
    return project.root().equals(top()) && project.repository().equals(Optional.of(top()));
  }

  public boolean isInstalled() {
    return places.program("git").isPresent();
  }

  /** The files that the next commit adds or changes. */
  public List<Path> staged() throws IOException, InterruptedException {
    return paths("diff", "--cached", "--name-only", "--diff-filter=ACMR", "-z");
  }

  /** The files that differ from what is staged. */
  public List<Path> unstaged() throws IOException, InterruptedException {
    return paths("diff", "--name-only", "-z");
  }

  /** The files that are staged, changed or untracked. */
  public List<Path> uncommitted() throws IOException, InterruptedException {
    return Stream.concat(
            staged().stream(),
            paths("ls-files", "--modified", "--others", "--exclude-standard", "-z").stream())
        .distinct()
        .toList();
  }

  /** Tracked or not, but not ignored. */
  public List<Path> files() throws IOException, InterruptedException {
    return paths("ls-files", "--cached", "--others", "--exclude-standard", "-z");
  }

  /** The files in the index that are among these paths or below them; none outside a repository. */
  public List<Path> trackedAmong(List<Path> paths) throws InterruptedException {
    List<Path> tracked = new ArrayList<>();
    for (int from = 0; from < paths.size(); from += MAX_ARGUMENTS) {
      Stream<String> names =
          paths.stream()
              .skip(from)
              .limit(MAX_ARGUMENTS)
              .map(path -> ":(literal)" + top().relativize(path));
      for (String name :
          textOrNothing(
                  Stream.concat(Stream.of("ls-files", "-z", "--"), names).toArray(String[]::new))
              .split("\0")) if (!name.isEmpty()) tracked.add(top().resolve(name));
    }
    return tracked;
  }

  /** The repositories that the index names, which git enters as submodules. */
  public List<Path> gitlinks() throws InterruptedException {
    return Stream.of(textOrNothing("ls-files", "-z", "--stage").split("\0"))
        .filter(entry -> entry.startsWith("160000 "))
        .map(entry -> top().resolve(entry.substring(entry.indexOf('\t') + 1)))
        .toList();
  }

  public byte[] stagedContent(Path file) throws IOException, InterruptedException {
    return run(List.of(), "cat-file", "--filters", ":0:" + top().relativize(file)).stdout().bytes();
  }

  /** The file as a commit holds it; nothing if that has no such file, or git has no answer. */
  public Optional<byte[]> contentIn(String commit, Path file) throws InterruptedException {
    try {
      return Optional.of(
          run(List.of(), "cat-file", "--filters", commit + ":./" + top().relativize(file))
              .stdout()
              .bytes());
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  /** The earlier name of each file that the next commit renames. */
  public Map<Path, Path> stagedRenames() throws IOException, InterruptedException {
    List<String> fields =
        fields("diff", "--cached", "--name-status", "-M", "--diff-filter=R", "-z");
    Map<Path, Path> earlier = new HashMap<>();
    for (int at = 0; at + 2 < fields.size(); at += 3)
      earlier.put(top().resolve(fields.get(at + 2)), top().resolve(fields.get(at + 1)));
    return earlier;
  }

  /** Its output without the final line feed. */
  public String text(String... arguments) throws IOException, InterruptedException {
    return run(List.of(), arguments).stdout().text().stripTrailing();
  }

  /** The same, but empty if git has no answer. */
  public String textOrNothing(String... arguments) throws InterruptedException {
    try {
      return text(arguments);
    } catch (IOException noAnswer) {
      return "";
    }
  }

  /** The fields of an output that {@code -z} has shaped. */
  public List<String> fields(String... arguments) throws IOException, InterruptedException {
    return fields(run(List.of(), arguments));
  }

  public static List<String> fields(Finished finished) {
    String text = finished.stdout().text();
    return text.isEmpty() ? List.of() : List.of(text.split("\0"));
  }

  /** Runs a command that reads {@code -z} input, unless there is none. */
  public void feed(Collection<String> input, String... arguments)
      throws IOException, InterruptedException {
    if (!input.isEmpty()) run(input, arguments);
  }

  /** Runs a command that reads a line for each name, and returns its output. */
  public byte[] answers(Collection<String> names, String... arguments)
      throws IOException, InterruptedException {
    return run(names, "\n", arguments).stdout().bytes();
  }

  /** Throws unless git succeeds. */
  public Finished run(Collection<String> input, String... arguments)
      throws IOException, InterruptedException {
    return run(input, "\0", arguments);
  }

  private Finished run(Collection<String> input, String end, String[] arguments)
      throws IOException, InterruptedException {
    Finished finished =
        processes.run(
            Job.of(Stream.concat(START.stream(), Stream.of(arguments)).toList(), places, MAX_TIME)
                .withInput(input.stream().map(field -> field + end).collect(joining()))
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

  private List<Path> paths(String... arguments) throws IOException, InterruptedException {
    return fields(arguments).stream().map(top()::resolve).distinct().toList();
  }
}
