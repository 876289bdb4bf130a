package dev.pisup.supervisor.toolchain;

import dev.pisup.supervisor.process.Finished;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads from its output which files a tool that takes every kind of file has not handled. */
public final class Declined {
  private static final Pattern UNMATCHED =
      Pattern.compile("no formatter for path:? +\"?(.*?)\"?\\s*$", Pattern.MULTILINE);
  private static final Pattern NIX_COULD_NOT =
      Pattern.compile(
          "emitted 0 files for processing|cannot connect to socket|error: build of|error: unable to start any build"
              + "|not available on the requested hostPlatform|failed to create walker|not inside the tree root");

  private Declined() {}

  public static List<Path> files(ToolCommand command, List<Path> files, Finished run) {
    String stderr = run.stderr().plainText();
    if (command.program().equals("nix")
        && NIX_COULD_NOT.matcher(stderr + run.stdout().text()).find()) return files;
    Set<Path> named =
        UNMATCHED
            .matcher(stderr)
            .results()
            .map(match -> match.group(1))
            .filter(PathText::isValid)
            .map(name -> command.folder().resolve(name).normalize())
            .collect(Collectors.toSet());
    return files.stream().filter(named::contains).toList();
  }
}
