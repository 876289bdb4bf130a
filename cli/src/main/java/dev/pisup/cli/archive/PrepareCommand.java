package dev.pisup.cli.archive;

import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.command.Subcommand;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Folders;
import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code pisup prepare}: builds an AOT cache, or a class archive on a Java that has none. The
 * launcher finds it by the two links beside it.
 */
@Command(
    name = "prepare",
    description = "Build the AOT cache or class archive that makes pisup start faster.",
    footer = {"", "Example: pisup prepare"})
public final class PrepareCommand implements Subcommand {
  private static final Duration DUMP_LIMIT = Duration.ofMinutes(5);
  private static final int FIRST_JAVA_WITH_AOT = 25;
  private static final String AOT_CACHE = "classes.aot";
  private static final String HOOKS_AOT_CACHE = "hooks.aot";
  private static final String CLASS_ARCHIVE = "classes.jsa";

  @Option(names = "--installed", description = "Put it beside pisup's jars, not in the cache.")
  boolean installed;

  @Override
  public int run(Console console) throws Failure, IOException, InterruptedException {
    String launcher = System.getProperty("pisup.launcher");
    Path home = Path.of(System.getProperty("pisup.home")).toRealPath();
    Path java = Path.of(System.getProperty("java.home"), "bin", "java").toRealPath();
    Path folder =
        installed
            ? Files.createDirectories(home.resolve("archive"))
            : AtomicFiles.privateFolder(console.places().cache().resolve("archive"));
    removeAbandoned(folder);
    Path unfinished = folder.resolve(ProcessHandle.current().pid() + ".tmp");
    Path scratch = Files.createTempDirectory("pisup-prepare-").toRealPath();
    try {
      Rehearsal rehearsal = new Rehearsal(launcher, scratch, console.places());
      boolean aot = Runtime.version().feature() >= FIRST_JAVA_WITH_AOT;
      if (aot) {
        rehearsal.run(Rehearsal.Part.EVERYTHING, "-XX:AOTCacheOutput=../" + AOT_CACHE);
        rehearsal.run(Rehearsal.Part.HOOKS, "-XX:AOTCacheOutput=../" + HOOKS_AOT_CACHE);
      } else {
        rehearsal.run(Rehearsal.Part.EVERYTHING, "-XX:DumpLoadedClassList=../list");
        dump(java, home, scratch, console.places());
      }
      if (!Files.exists(scratch.resolve(aot ? AOT_CACHE : CLASS_ARCHIVE))) throw unable("");
      for (String name : List.of(AOT_CACHE, HOOKS_AOT_CACHE, CLASS_ARCHIVE)) {
        if (Files.exists(scratch.resolve(name))) {
          Files.move(scratch.resolve(name), unfinished, StandardCopyOption.REPLACE_EXISTING);
          Files.move(unfinished, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } else {
          Files.deleteIfExists(folder.resolve(name));
        }
      }
      link(folder.resolve("java"), java);
      link(folder.resolve("jar"), home.resolve("pisup.jar"));
    } finally {
      Files.deleteIfExists(unfinished);
      Folders.delete(scratch);
    }
    return 0;
  }

  private static void dump(Path java, Path home, Path scratch, Places places)
      throws Failure, IOException, InterruptedException {
    // Newer JVMs also list classes that were made while they ran, and number the others for those.
    Path list = scratch.resolve("list");
    Files.write(
        list,
        Files.readAllLines(list).stream()
            .filter(line -> !line.contains(" source: "))
            .map(line -> line.replaceFirst(" id: \\d+.*", ""))
            .distinct()
            .toList());
    List<String> dump =
        List.of(
            java.toString(),
            "-Xshare:dump",
            "-XX:+UseSerialGC",
            "-Xmx512m",
            "-XX:SharedClassListFile=" + list,
            "-XX:SharedArchiveFile=" + scratch.resolve(CLASS_ARCHIVE),
            "-cp",
            home.resolve("pisup.jar").toString());
    try (Processes processes = new Processes()) {
      Finished dumped = processes.run(Job.of(dump, places, DUMP_LIMIT));
      if (!dumped.succeeded()) throw unable("\n" + dumped.stderr().text());
    }
  }

  private static Failure unable(String details) {
    return new Failure(
        "this Java cannot build a class archive; pisup works without, but starts more slowly."
            + details);
  }

  /** A build ends with the session that started it, and may leave its file behind. */
  private static void removeAbandoned(Path folder) throws IOException {
    for (Path file : Walk.children(folder)) {
      String pid = Walk.nameOf(file).replace(".tmp", "");
      if (file.toString().endsWith(".tmp")
          && pid.matches("\\d{1,10}")
          && ProcessHandle.of(Long.parseLong(pid)).isEmpty()) Files.deleteIfExists(file);
    }
  }

  private static void link(Path link, Path target) throws IOException {
    Files.deleteIfExists(link);
    Files.createSymbolicLink(link, target);
  }
}
