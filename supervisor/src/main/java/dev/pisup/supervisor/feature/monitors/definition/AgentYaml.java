package dev.pisup.supervisor.feature.monitors.definition;

import static dev.pisup.supervisor.feature.monitors.definition.MonitorReader.path;
import static dev.pisup.supervisor.feature.monitors.definition.MonitorReader.text;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.pisup.config.Problem;
import dev.pisup.config.UserFile;
import dev.pisup.config.Value;
import java.util.Optional;

/**
 * Reads an {@link AgentFile}. Apart from it, so that the YAML parser loads only when there is one.
 */
final class AgentYaml {
  private static final YAMLMapper YAML = new YAMLMapper();

  private AgentYaml() {}

  static AgentFile read(UserFile file) throws MonitorException {
    if (file.problem().isPresent()) throw new MonitorException(file.problem().get().toString());
    Value root = Value.of(file.path().toString(), tree(file));
    Value task = root.get("prompt").get("task");
    Value system = root.get("prompt").get("system");
    Optional<String> template = path(task.node().isObject() ? task.get("template") : task);
    AgentFile agent =
        new AgentFile(
            text(root.get("model")),
            template.orElse(""),
            system.node().isObject() ? Optional.empty() : text(system),
            system.node().isObject() ? path(system.get("template")) : Optional.empty(),
            root.get("output").get("schema").isPresent(),
            root.get("contextBlocks").items().stream()
                .flatMap(block -> path(block).stream())
                .toList());
    if (template.isEmpty()) root.report("it needs the name of a template in prompt.task.template");
    if (!root.problems().isEmpty()) throw new MonitorException(root.problems().get(0).toString());
    return agent;
  }

  private static JsonNode tree(UserFile file) throws MonitorException {
    try {
      return YAML.readTree(file.text());
    } catch (JsonProcessingException invalid) {
      int line = invalid.getLocation() == null ? 0 : invalid.getLocation().getLineNr();
      // The parser indents its excerpts of the file.
      String cause =
          invalid
              .getOriginalMessage()
              .lines()
              .filter(part -> !part.isBlank() && !part.startsWith(" "))
              .collect(joining(", "));
      throw new MonitorException(
          Problem.in(file.path(), line, "it is not valid YAML: " + cause).toString());
    }
  }
}
