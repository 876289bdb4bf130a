package dev.pisup.supervisor.feature.monitors.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.FileEditor;
import dev.pisup.config.Json;
import dev.pisup.config.JsonEdit;
import dev.pisup.config.JsonFile;
import dev.pisup.config.Places;
import dev.pisup.config.Problem;
import dev.pisup.config.UserFile;
import dev.pisup.config.Value;
import dev.pisup.supervisor.feature.monitors.definition.Monitor;
import dev.pisup.supervisor.feature.monitors.definition.MonitorException;
import dev.pisup.supervisor.feature.monitors.definition.Ruling;
import dev.pisup.supervisor.feature.monitors.prompt.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Adds what a monitor found to the file that its action names. */
public record Findings(Monitor monitor, Places places) {
  /**
   * @param report hears of a schema that cannot be used, when the finding is written unchecked
   */
  public void write(Monitor.Write write, Ruling ruling, Instant now, Consumer<String> report)
      throws MonitorException {
    Map<String, String> slots =
        Map.of(
            "finding_id",
            monitor.name() + "-" + Long.toString(now.toEpochMilli(), Character.MAX_RADIX),
            "description",
            ruling.description(),
            "severity",
            ruling.severity(),
            "monitor_name",
            monitor.name(),
            "timestamp",
            now.toString());
    ObjectNode finding = JsonNodeFactory.instance.objectNode();
    write.fields().forEach((key, value) -> finding.put(key, Text.fill(value, slots)));
    Optional<Path> schema = write.schema().map(places::resolve).filter(Files::exists);
    new Shelf(monitor, places)
        .edit(
            places.resolve(write.path()),
            present -> {
              String text = merged(present, write, finding);
              if (schema.isPresent()) new BlockSchema(schema.get(), report).check(present, text);
              return text;
            });
  }

  private static String merged(UserFile present, Monitor.Write write, ObjectNode finding)
      throws IOException, Json.Invalid {
    String text = FileEditor.jsonText(present);
    Value list = JsonFile.of(present).root().get(write.array());
    if (list.isPresent() && !list.node().isArray())
      throw FileEditor.refusal(
          Problem.in(
              present.path(), list.line(), "\"" + write.array() + "\" must be a list, in [ ]"));
    ArrayNode items = finding.arrayNode().addAll(list.node().valueStream().toList());
    OptionalInt same =
        IntStream.range(0, items.size())
            .filter(at -> write.upserts() && items.get(at).path("id").equals(finding.get("id")))
            .findFirst();
    if (same.isPresent()) items.set(same.getAsInt(), finding);
    else items.add(finding);
    return JsonEdit.set(text, List.of(write.array()), items);
  }
}
