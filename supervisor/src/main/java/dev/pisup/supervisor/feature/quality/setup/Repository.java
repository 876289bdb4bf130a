package dev.pisup.supervisor.feature.quality.setup;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.process.Capture;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Asks git about the repository that holds the working directory. */
public final class Repository {
  private static final Duration LIMIT = Duration.ofSeconds(60);
  private static final Capture.Limit MAX_OUTPUT = Capture.Limit.first(64 * 1024 * 1024);

  private final Places places;
  private final Processes processes;

  public Repository(Places places, Processes processes) {
    this.places = places;
    this.processes = processes;
  }

  public Path top() {
    return RealPaths.of(places.project());
  }

  public boolean isRepository() {
    return Files.exists(top().resolve(".git"));
  }

  /** The files that the next commit adds or changes. */
  public List<Path> staged() throws IOException, InterruptedException {
    return paths("diff", "--cached", "--name-only", "--diff-filter=ACMR", "-z");
  }

  /** The files that differ from what is staged. */
  public List<Path> unstaged() throws IOException, InterruptedException {
    return paths("diff", "--name-only", "-z");
  }

  /** Tracked or not, but not ignored. */
  List<Path> files() throws IOException, InterruptedException {
    return paths("ls-files", "--cached", "--others", "--exclude-standard", "-z");
  }

  public byte[] stagedContent(Path file) throws IOException, InterruptedException {
    return output("cat-file", "--filters", ":0:" + top().relativize(file)).bytes();
  }

  /** One line; empty if git has no answer. */
  String value(String... arguments) throws InterruptedException {
    Finished run = run(arguments);
    return run.succeeded() ? run.stdout().text().strip() : "";
  }

  Capture output(String... arguments) throws IOException, InterruptedException {
    Finished run = run(arguments);
    if (!run.succeeded() || run.stdout().isCut())
      throw new IOException(
          "git "
              + arguments[0]
              + " failed: "
              + (run.stdout().isCut() ? "its output is too long" : run.stderr().text().strip()));
    return run.stdout();
  }

  private List<Path> paths(String... arguments) throws IOException, InterruptedException {
    return Pattern.compile("\0")
        .splitAsStream(output(arguments).text())
        .filter(name -> !name.isEmpty())
        .map(top()::resolve)
        .distinct()
        .toList();
  }

  /** At the top, since a hook's GIT_INDEX_FILE is relative to that. */
  private Finished run(String... arguments) throws InterruptedException {
    return processes.run(
        Job.of(Stream.concat(Stream.of("git"), Stream.of(arguments)).toList(), places, LIMIT)
            .in(top())
            .keeping(MAX_OUTPUT));
  }
}
