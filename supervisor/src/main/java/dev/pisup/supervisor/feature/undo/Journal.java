package dev.pisup.supervisor.feature.undo;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pisup.config.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A session's steps, oldest first, as they are stored.
 *
 * @param notes what the model has yet to be told
 */
record Journal(
    int version, List<Step> done, List<Step> undone, List<String> notes, @Nullable Draft draft) {
  private static final int VERSION = 1;

  Journal {
    Stream.of(done, undone, notes).forEach(Objects::requireNonNull);
  }

  /** A class of its own, so that a session without steps never pays for it. */
  private static final class Mapper {
    static final ObjectMapper JSON = new ObjectMapper();
  }

  /** Its lists may be changed before it is written back. */
  static Journal read(Path file, Predicate<Step> isStored) throws IOException {
    if (!Files.exists(file))
      return new Journal(VERSION, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), null);
    try {
      JsonNode json = Mapper.JSON.readTree(Files.readAllBytes(file));
      if (json.path("version").asInt() != VERSION)
        throw new IOException(file + " is not of this pisup's version; delete it to start afresh");
      Journal journal = Mapper.JSON.treeToValue(json, Journal.class);
      journal.done.removeIf(isStored.negate());
      journal.undone.removeIf(isStored.negate());
      return journal;
    } catch (JacksonException damaged) {
      throw new IOException(file + " is damaged; delete it to start afresh", damaged);
    }
  }

  void write(Path file) throws IOException {
    AtomicFiles.write(file, Mapper.JSON.writeValueAsBytes(this));
  }

  Journal with(@Nullable Draft next) {
    return new Journal(version, done, undone, notes, next);
  }

  static Optional<Step> last(List<Step> steps) {
    return steps.isEmpty() ? Optional.empty() : Optional.of(steps.get(steps.size() - 1));
  }
}
