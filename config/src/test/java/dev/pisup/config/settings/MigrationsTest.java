package dev.pisup.config.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Json;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationsTest {
  private static final Migration RENAME =
      Migration.of("rename", data -> moved(data, "a", "b"), data -> moved(data, "b", "a"));
  private static final Migration AGAIN =
      Migration.of("again", data -> moved(data, "b", "c"), data -> moved(data, "c", "b"));

  @Test
  void stepsRunUpInOrderAndDownInReverse() throws Exception {
    MigrationResult up = of(RENAME, AGAIN).run(data("{\"a\": 1}"), 2, data -> {});
    MigrationResult down = of(RENAME, AGAIN).run(data("{\"c\": 1, \"v\": 2}"), 0, data -> {});

    assertThat(up.config()).isEqualTo(data("{\"c\": 1}"));
    assertThat(up.notice()).isEqualTo("Applied 2 migration steps (0 -> 2).");
    assertThat(down.config()).isEqualTo(data("{\"a\": 1}"));
    assertThat(down.steps()).map(MigrationResult.Step::id).containsExactly("again", "rename");
  }

  @Test
  void aPreviewRunsNoStep() throws Exception {
    Migration never =
        RENAME.validated(
            data -> {
              throw new AssertionError();
            });
    MigrationResult preview = of(AGAIN, never, AGAIN).preview(data("{\"v\": 1}"), 3);

    assertThat(preview.plan())
        .isEqualTo(
            "Migration preview (version 1 -> 3)\n  - [pending] rename (1 -> 2)\n  - [pending] again (2 -> 3)");
    assertThat(preview.notice()).isEqualTo("Migration preview: 2 pending steps (1 -> 3).");
    assertThat(of().preview(data("{}"), 0).plan()).endsWith("\n  (no migration steps)");
  }

  @Test
  void theResultHasTheDocumentedFields() throws Exception {
    String timing =
        "\"startedAt\": \"1970-01-01T00:00:00Z\", \"finishedAt\": \"1970-01-01T00:00:00Z\", \"durationMs\": 0";
    String json = of(RENAME).run(data("{\"a\": 1}"), 1, data -> {}).toJson().toString();

    assertThat(data(json))
        .isEqualTo(
            data(
                """
        {"status": "migrated", "direction": "up", "initialVersion": 0, "targetVersion": 1, "finalVersion": 1, TIMING,
         "appliedCount": 1, "pendingCount": 0, "failedCount": 0, "warnings": [], "config": {"b": 1},
         "steps": [{"id": "rename", "fromVersion": 0, "toVersion": 1, "direction": "up", "status": "applied", TIMING}]}"""
                    .replace("TIMING", timing)));
  }

  @Test
  void aFailureStopsTheRunAndNamesItsStep() throws Exception {
    Migration inPlace = Migration.of("bad", data -> data.put("x", 1), data -> data);
    Migration oneWay = new Migration("one-way", RENAME.up(), Optional.empty(), data -> {});
    Consumer<ObjectNode> refuse =
        data -> {
          throw new IllegalArgumentException("no");
        };
    MigrationResult stopped = of(RENAME, inPlace, AGAIN).run(data("{\"a\": 1}"), 3, data -> {});

    assertThat(stopped.notice())
        .isEqualTo("Migration failed at bad (1 -> 2): it changed its input in place");
    assertThat(stopped.finalVersion()).isEqualTo(1);
    assertThat(stopped.toJson().at("/steps/1/error/name").asText())
        .isEqualTo("IllegalStateException");
    assertThat(of(oneWay).run(data("{\"v\": 1}"), 0, data -> {}).notice())
        .endsWith("one-way (1 -> 0): it cannot go down");
    assertThat(of(RENAME.validated(refuse)).run(data("{}"), 1, data -> {}).notice())
        .endsWith("rename (0 -> 1): no");
    assertThat(of(RENAME).run(data("{}"), 1, refuse).notice()).contains("final-parse");
    assertThat(of(RENAME).run(data("{\"v\": 2}"), 1, data -> {}).notice())
        .contains("at unknown (2 -> 1)");
  }

  @ParameterizedTest
  @CsvSource({"-1, 0", "0.5, 1", "0, 2", "0, -1"})
  void anImpossibleVersionOrTargetIsAnError(String version, int target) {
    assertThatThrownBy(() -> of(RENAME).preview(data("{\"v\": " + version + "}"), target))
        .isInstanceOf(IllegalArgumentException.class);
  }

  static ObjectNode moved(ObjectNode data, String from, String to) {
    ObjectNode copy = data.deepCopy();
    if (copy.has(from)) copy.set(to, copy.remove(from));
    return copy;
  }

  private static Migrations of(Migration... steps) {
    return new Migrations(List.of(steps), "v", Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
  }

  private static ObjectNode data(String json) throws Json.Invalid {
    return (ObjectNode) Json.tree(json);
  }
}
