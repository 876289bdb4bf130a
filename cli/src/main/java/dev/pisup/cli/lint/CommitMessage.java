package dev.pisup.cli.lint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** The check of the commit-msg hook. */
final class CommitMessage {
  private static final Pattern ATTRIBUTION =
      Pattern.compile("(?i)\\b(co-authored-by|generated[ -]by|ai assistant)\\b");

  private CommitMessage() {}

  /** The first words in the file that a message may not say. */
  static Optional<String> attribution(Path file) throws IOException {
    if (!Files.isRegularFile(file)) throw new IOException("There is no file " + file + ".");
    // Git drops its own comments, and the diff that `commit -v` puts below the scissors.
    String message =
        Files.readString(file, ISO_8859_1)
            .replaceFirst("(?ms)^# -+ >8 -+$.*", "")
            .replaceAll("(?m)^#.*", "");
    return ATTRIBUTION.matcher(message).results().findFirst().map(found -> found.group());
  }
}
