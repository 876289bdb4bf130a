package dev.pisup.config.settings;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * What a run of migrations did, or would do.
 *
 * @param finalVersion the version reached; in a preview, the target
 * @param config the resulting data, without its version key
 */
public record MigrationResult(
    Status status,
    int initialVersion,
    int targetVersion,
    int finalVersion,
    Timing timing,
    List<Step> steps,
    Optional<Failure> failure,
    ObjectNode config) {
  public enum Status {
    NOOP,
    MIGRATED,
    FAILED,
    PREVIEW
  }

  public enum StepStatus {
    APPLIED,
    PENDING,
    FAILED
  }

  public record Timing(Instant startedAt, Instant finishedAt) {}

  public record Step(
      String id,
      int fromVersion,
      int toVersion,
      StepStatus status,
      Timing timing,
      Optional<RuntimeException> error) {}

  public record Failure(String migrationId, int fromVersion, int toVersion, String message) {}

  public long count(StepStatus wanted) {
    return steps.stream().filter(step -> step.status() == wanted).count();
  }

  public String notice() {
    String range = range(initialVersion, finalVersion);
    return switch (status) {
      case NOOP -> "Migrations already up to date at version " + finalVersion + ".";
      case MIGRATED -> "Applied " + counted(StepStatus.APPLIED, "migration") + " " + range + ".";
      case PREVIEW ->
          "Migration preview: " + counted(StepStatus.PENDING, "pending") + " " + range + ".";
      case FAILED -> {
        Failure failed = failure.orElseThrow();
        String step = failed.migrationId() + " " + range(failed.fromVersion(), failed.toVersion());
        yield "Migration failed at " + step + ": " + failed.message();
      }
    };
  }

  private String counted(StepStatus wanted, String kind) {
    return count(wanted) + " " + kind + (count(wanted) == 1 ? " step" : " steps");
  }

  /** What {@code --preview-migrations} prints. */
  public String plan() {
    StringJoiner lines = new StringJoiner("\n").setEmptyValue("  (no migration steps)");
    for (Step step : steps) {
      String range = range(step.fromVersion(), step.toVersion());
      lines.add("  - [" + Value.word(step.status()) + "] " + step.id() + " " + range);
    }
    return "Migration preview (version " + initialVersion + " -> " + targetVersion + ")\n" + lines;
  }

  /** In pi-extension-config's shape. */
  public ObjectNode toJson() {
    ObjectNode json =
        Shape.NODES
            .objectNode()
            .put("status", Value.word(status))
            .put("direction", direction(initialVersion, targetVersion))
            .put("initialVersion", initialVersion)
            .put("targetVersion", targetVersion)
            .put("finalVersion", finalVersion);
    timed(json, timing)
        .put("appliedCount", count(StepStatus.APPLIED))
        .put("pendingCount", count(StepStatus.PENDING))
        .put("failedCount", count(StepStatus.FAILED))
        .putArray("warnings");
    json.set("config", config);
    ArrayNode list = json.putArray("steps");
    for (Step step : steps) {
      ObjectNode item =
          between(list.addObject().put("id", step.id()), step.fromVersion(), step.toVersion())
              .put("status", Value.word(step.status()));
      timed(item, step.timing());
      step.error().ifPresent(error -> describe(item.putObject("error"), error));
    }
    failure.ifPresent(
        failed ->
            between(
                    json.putObject("failure").put("migrationId", failed.migrationId()),
                    failed.fromVersion(),
                    failed.toVersion())
                .put("message", failed.message()));
    return json;
  }

  private static void describe(ObjectNode json, RuntimeException error) {
    String stack = Arrays.stream(error.getStackTrace()).map(String::valueOf).collect(joining("\n"));
    json.put("message", error.getMessage())
        .put("name", error.getClass().getSimpleName())
        .put("stack", stack);
  }

  private static ObjectNode between(ObjectNode json, int from, int to) {
    return json.put("fromVersion", from).put("toVersion", to).put("direction", direction(from, to));
  }

  private static ObjectNode timed(ObjectNode json, Timing timing) {
    return json.put("startedAt", timing.startedAt().toString())
        .put("finishedAt", timing.finishedAt().toString())
        .put("durationMs", Duration.between(timing.startedAt(), timing.finishedAt()).toMillis());
  }

  private static String direction(int from, int to) {
    return to < from ? "down" : "up";
  }

  private static String range(int from, int to) {
    return "(" + from + " -> " + to + ")";
  }
}
