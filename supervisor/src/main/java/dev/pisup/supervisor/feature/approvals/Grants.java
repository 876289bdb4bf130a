package dev.pisup.supervisor.feature.approvals;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.FileEditor;
import dev.pisup.config.Fingerprint;
import dev.pisup.config.Json;
import dev.pisup.config.JsonFile;
import dev.pisup.config.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The grants of this session, and those of this project, which are kept in the state folder. */
final class Grants {
  private static final int VERSION = 1;

  private final Set<Grant> ofSession = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Project project;

  Grants(Project project) {
    this.project = project;
  }

  List<Grant> ofSession() {
    return List.copyOf(ofSession);
  }

  /**
   * Read each time, so that what another pisup revokes is gone here too. A damaged file grants
   * nothing.
   */
  List<Grant> ofProject() {
    Value root = JsonFile.read(file()).root();
    return root.node().path("version").asInt() == VERSION ? read(root) : List.of();
  }

  List<Grant> all() {
    return Stream.concat(ofSession().stream(), ofProject().stream()).toList();
  }

  void addForSession(List<Grant> grants) {
    ofSession.addAll(grants);
  }

  void endSession() {
    ofSession.clear();
  }

  void addForProject(List<Grant> grants) throws IOException {
    change(kept -> kept.addAll(grants));
  }

  void revoke(Grant grant) throws IOException {
    ofSession.remove(grant);
    if (ofProject().contains(grant)) change(kept -> kept.remove(grant));
  }

  private void change(Consumer<Set<Grant>> change) throws IOException {
    new FileEditor(project.places())
        .editPrivate(
            file(),
            present -> {
              JsonFile json = JsonFile.of(present);
              if (json.isBroken()) throw FileEditor.refusal(json.problems().get(0));
              if (json.root().node().path("version").asInt(VERSION) != VERSION)
                throw new IOException(file() + " is from a newer pisup");
              Set<Grant> grants = new LinkedHashSet<>(read(json.root()));
              change.accept(grants);
              ObjectNode root =
                  JsonNodeFactory.instance
                      .objectNode()
                      .put("version", VERSION)
                      .put("project", project.root().toString());
              ArrayNode list = root.putArray("grants");
              grants.forEach(
                  grant ->
                      list.addObject()
                          .put("kind", Value.word(grant.kind()))
                          .put("text", grant.text())
                          .put("folder", grant.folder()));
              return Json.print(root) + "\n";
            });
  }

  private static List<Grant> read(Value root) {
    return root.get("grants").items().stream()
        .flatMap(
            item ->
                item
                    .get("kind")
                    .choice(Grant.Kind.class)
                    .flatMap(
                        kind ->
                            item.get("text")
                                .string()
                                .map(
                                    text ->
                                        new Grant(
                                            kind, text, item.get("folder").string().orElse(""))))
                    .stream())
        .toList();
  }

  private Path file() {
    return project
        .places()
        .state()
        .resolve("grants")
        .resolve(Fingerprint.digest(project.root().toString().getBytes(UTF_8)) + ".json");
  }
}
