package dev.pisup.supervisor.feature.quality.setup;

import dev.pisup.supervisor.toolchain.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Lists a project's own files. */
public final class ProjectFiles {

  private static final Set<String> NOT_OWN =
      Set.of(".git", ".plankton", "node_modules", ".venv", "venv", "_build");

  private ProjectFiles() {}

  /** Regular files that git does not ignore. Takes a real path. */
  public static List<Path> below(Path folder, Repository git)
      throws IOException, InterruptedException {
    return (git.isRepository() && folder.startsWith(git.top())
            ? git.files()
            : Walk.files(folder, NOT_OWN))
        .stream()
            .filter(
                file ->
                    file.startsWith(folder) && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
            .filter(
                file ->
                    NOT_OWN.stream()
                        .noneMatch(
                            name -> ("/" + folder.relativize(file)).contains("/" + name + "/")))
            .sorted()
            .toList();
  }
}
