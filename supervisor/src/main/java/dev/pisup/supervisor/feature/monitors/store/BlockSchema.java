package dev.pisup.supervisor.feature.monitors.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.pisup.config.FileEditor;
import dev.pisup.config.Json;
import dev.pisup.config.JsonFile;
import dev.pisup.config.Problem;
import dev.pisup.config.RealPaths;
import dev.pisup.config.UserFile;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The JSON Schema of a file in {@code .project}. The validator loads when this class is first used.
 *
 * @param report hears of a schema that cannot be used, which then lets everything through
 */
record BlockSchema(Path file, Consumer<String> report) {
  /** RE2 takes linear time, whatever pattern a project has written. */
  private static final SchemaRegistryConfig CONFIG =
      SchemaRegistryConfig.builder()
          .regularExpressionFactory(
              regex -> text -> com.google.re2j.Pattern.compile(regex).matcher(text).find())
          .build();

  /** Refuses a change that adds a fault. Those that the file has already do not count. */
  void check(UserFile present, String changed) throws IOException, Json.Invalid {
    JsonNode before =
        present.text().isBlank()
            ? JsonNodeFactory.instance.objectNode()
            : Json.tree(present.text());
    List<String> added;
    try {
      Schema schema =
          SchemaRegistry.withDefaultDialect(
                  SpecificationVersion.DRAFT_7,
                  registry -> registry.schemas(this::source).schemaRegistryConfig(CONFIG))
              .getSchema(SchemaLocation.of(file.toUri().toString()));
      added = new ArrayList<>(faults(schema, Json.tree(changed)));
      added.removeAll(Set.copyOf(faults(schema, before)));
    } catch (RuntimeException | StackOverflowError unusable) {
      report.accept(
          "Findings are not checked, because "
              + file
              + " cannot be used: "
              + Objects.requireNonNullElse(
                  unusable.getMessage(), "it refers to itself without end"));
      return;
    }
    if (!added.isEmpty())
      throw FileEditor.refusal(
          Problem.in(
              present.path(), 0, "it would not fit " + file.getFileName() + ": " + added.get(0)));
  }

  private static List<String> faults(Schema schema, JsonNode tree) {
    return schema.validate(tree).stream().map(Object::toString).toList();
  }

  /** A {@code $ref} reaches only the files in the schema's folder, so nothing is ever fetched. */
  private String source(String address) {
    Path folder = requireNonNull(file.getParent());
    Optional<Path> path =
        Optional.of(address)
            .filter(text -> text.startsWith("file:"))
            .map(URI::create)
            .map(Path::of)
            .filter(
                found ->
                    RealPaths.of(found).startsWith(RealPaths.of(folder)) && Files.exists(found));
    if (path.isEmpty()) throw new IllegalArgumentException(address + " is no file in " + folder);
    JsonFile json = JsonFile.read(path.get());
    if (json.isBroken()) throw new IllegalArgumentException(json.problems().get(0).toString());
    return Json.line(json.root().node());
  }
}
