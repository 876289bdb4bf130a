package dev.pisup.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;

/** Which contents of a project's files the user has said yes to. Kept outside the project. */
public final class TrustStore {
  public enum State {
    TRUSTED,
    UNTRUSTED,
    /** Other content was trusted at this path. */
    CHANGED
  }

  private static final int VERSION = 1;

  private final Places places;
  private final Path project;

  public TrustStore(Places places) {
    this.places = places;
    project = places.project();
  }

  /** Reads the store each time, so that {@code pisup trust} reaches a running session. */
  public State state(Fingerprint file) {
    JsonNode trusted = files(UserFile.read(store())).path(key(file.path()));
    if (!trusted.isTextual()) return State.UNTRUSTED;
    return trusted.asText().equals(file.digest()) ? State.TRUSTED : State.CHANGED;
  }

  public void trust(Collection<Fingerprint> files) throws IOException {
    new FileEditor(places)
        .editPrivate(
            store(),
            present -> {
              if (JsonFile.of(present).root().node().path("version").asInt() > VERSION)
                throw new IOException(
                    store()
                        + " is from a newer pisup; upgrade, or run `pisup trust --revoke` first");
              ObjectNode trusted = files(present);
              for (Fingerprint file : files) {
                if (file.digest().isEmpty()) trusted.remove(key(file.path()));
                else trusted.put(key(file.path()), file.digest());
              }
              ObjectNode record =
                  trusted
                      .objectNode()
                      .put("version", VERSION)
                      .put("project", RealPaths.of(project).toString());
              return Json.print(record.set("files", trusted)) + "\n";
            });
  }

  /** Ends all trust in the project, and returns whether there was any. */
  public boolean revoke() throws IOException {
    return Files.deleteIfExists(store());
  }

  /** A store that is damaged or of another version trusts nothing. */
  private static ObjectNode files(UserFile store) {
    JsonNode root = JsonFile.of(store).root().node();
    return root.path("version").asInt() == VERSION && root.path("files") instanceof ObjectNode files
        ? files
        : JsonNodeFactory.instance.objectNode();
  }

  private Path store() {
    return places
        .state()
        .resolve("trust")
        .resolve(Fingerprint.digest(RealPaths.of(project).toString().getBytes(UTF_8)) + ".json");
  }

  /** Links are not followed, so a link to a trusted project's file borrows nothing. */
  private String key(Path file) {
    return project.relativize(places.cwd().resolve(file).normalize()).toString();
  }
}
