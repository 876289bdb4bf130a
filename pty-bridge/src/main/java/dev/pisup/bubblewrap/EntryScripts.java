package dev.pisup.bubblewrap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pisup.config.Fingerprint;
import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.Decision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * The small files through which commands enter. They are named by their content, so each is written
 * once.
 */
final class EntryScripts {
  private static final String INSIDE = "PISUP_INSIDE";

  private final Path folder;

  /** No command can guess it, so none can pass for one that is inside already. */
  private final String token = "pisup-" + UUID.randomUUID();

  EntryScripts(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  /**
   * A script that runs its arguments after {@code command}, with these changes to the environment.
   */
  Path entrance(List<String> command, Map<String, String> variables, List<String> withheld)
      throws IOException {
    // The bridge puts pisup's address in that variable, and at the end of PATH.
    StringBuilder script =
        new StringBuilder(
            "#!/bin/sh\n[ $# -gt 0 ] || exit 126\nPATH=${PATH%:*.pisup-parent}\nunset PISUP_PARENT");
    withheld.stream()
        .filter(name -> name.matches("[A-Za-z_]\\w*"))
        .forEach(name -> script.append(' ').append(name));
    Map<String, String> all = new TreeMap<>(variables);
    all.put(INSIDE, token);

    all.forEach(
        (name, value) ->
            script.append("\nexport ").append(name).append('=').append(Quoting.always(value)));
    return save(script + "\nexec " + words(command) + " --chdir \"$PWD\" -- \"$@\"\n");
  }

  /**
   * A line before the command makes bash start again inside, with the same text; the bridge puts
   * pi's {@code shellCommandPrefix} after that line. Should the entrance be gone, nothing runs.
   */
  Decision.Execution forBash(Path entrance, String command) {
    String line =
        "[ \"${%s-}\" = %s ] || { . %s \"$BASH\" -c \"${BASH_EXECUTION_STRING:?}\"; exit 126; }\n"
            .formatted(INSIDE, token, Quoting.always(entrance.toString()));
    return new Decision.Execution(Map.of("command", line + command));
  }

  Path program(List<String> command) throws IOException {
    return save("#!/bin/sh\nexec " + words(command) + "\n");
  }

  Path save(String content) throws IOException {
    Path file = folder.resolve(Fingerprint.digest(content.getBytes(UTF_8)));
    synchronized (this) {
      if (Files.notExists(file))
        Files.setPosixFilePermissions(
            Files.writeString(file, content), PosixFilePermissions.fromString("rwx------"));
    }
    return file;
  }

  private static String words(List<String> command) {
    return command.stream().map(Quoting::always).collect(joining(" "));
  }
}
