package dev.pisup.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Which contents of a project's files the user has said yes to. Kept outside the project, in one
 * file for each worktree; a yes in one worktree holds for the same path and content in the others.
 */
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
    Path path = places.cwd().resolve(file.path()).normalize();
    if (digest(project, key(path)).equals(Optional.of(file.digest()))) return State.TRUSTED;
    List<Path> worktrees = new GitFolder(project).worktrees();
    Path holder =
        worktrees.stream()
            .filter(path::startsWith)
            .max(Orders.by(Path::getNameCount))
            .orElse(project);
    List<String> trusted = new ArrayList<>();
    digest(project, key(path)).ifPresent(trusted::add);
    worktrees.forEach(
        root -> digest(root, holder.relativize(path).toString()).ifPresent(trusted::add));
    if (trusted.isEmpty())
      homeRepository()
          .flatMap(top -> digest(top, top.relativize(path).toString()))
          .ifPresent(trusted::add);
    if (trusted.isEmpty()) return State.UNTRUSTED;
    return trusted.contains(file.digest()) ? State.TRUSTED : State.CHANGED;
  }

  public void trust(Collection<Fingerprint> files) throws IOException {
    new FileEditor(places)
        .editPrivate(
            store(project),
            present -> {
              if (JsonFile.of(present).root().node().path("version").asInt() > VERSION)
                throw new IOException(
                    store(project)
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

  /** Ends all trust in the project and its worktrees, and returns whether there was any. */
  public boolean revoke() throws IOException {
    boolean any = false;
    for (Path root : new GitFolder(project).worktrees()) any |= Files.deleteIfExists(store(root));
    for (Path top : homeRepository().stream().toList()) {
      List<Fingerprint> ours =
          files(UserFile.read(store(top)))
              .propertyStream()
              .map(entry -> new Fingerprint(top.resolve(entry.getKey()), ""))
              .filter(file -> file.path().startsWith(project))
              .toList();
      if (!ours.isEmpty()) new TrustStore(new Places(places.environment(), top)).trust(ours);
      any |= !ours.isEmpty();
    }
    return any;
  }

  /** Version 0.1.0 kept the trust of all folders in a repository of dotfiles under its top. */
  private Optional<Path> homeRepository() {
    return GitFolder.around(project).map(GitFolder::top).filter(top -> !top.equals(project));
  }

  private Optional<String> digest(Path root, String key) {
    return Optional.ofNullable(files(UserFile.read(store(root))).path(key).textValue());
  }

  /** A store that is damaged or of another version trusts nothing. */
  private static ObjectNode files(UserFile store) {
    JsonNode root = JsonFile.of(store).root().node();
    return root.path("version").asInt() == VERSION && root.path("files") instanceof ObjectNode files
        ? files
        : JsonNodeFactory.instance.objectNode();
  }

  private Path store(Path root) {
    return places
        .state()
        .resolve("trust")
        .resolve(Fingerprint.digest(RealPaths.of(root).toString().getBytes(UTF_8)) + ".json");
  }

  /** Links are not followed, so a link to a trusted project's file borrows nothing. */
  private String key(Path file) {
    return project.relativize(places.cwd().resolve(file).normalize()).toString();
  }
}
