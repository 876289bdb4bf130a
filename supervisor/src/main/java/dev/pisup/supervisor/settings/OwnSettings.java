package dev.pisup.supervisor.settings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Problem;
import dev.pisup.config.TrustStore;
import dev.pisup.config.UserFile;
import dev.pisup.config.settings.Layer;
import dev.pisup.config.settings.Reading;
import dev.pisup.config.settings.Section;
import dev.pisup.config.settings.SettingKey;
import dev.pisup.config.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One reading of {@code pisup.config.json} and the {@code PISUP_*} variables. */
final class OwnSettings {
  static final String NAME = "pisup";

  /** Names a section and a key, unlike {@code PISUP_PI}. */
  private static final Pattern VARIABLE = Pattern.compile("PISUP_.+_.+");

  /** Empty when nothing is set, which saves reflecting on every section. */
  private final Optional<Reading> reading;

  private final Configs configs;

  OwnSettings(Configs configs) {
    this.configs = configs;
    boolean untouched =
        Arrays.stream(Layer.values())
                .allMatch(layer -> stored(layer).state() == UserFile.State.ABSENT)
            && configs.places().environment().keySet().stream()
                .noneMatch(VARIABLE.asMatchPredicate());
    reading =
        untouched
            ? Optional.empty()
            : Optional.of(
                new Settings(
                        configs.format(),
                        configs.places(),
                        configs::file,
                        file -> configs.trust().state(file) == TrustStore.State.TRUSTED)
                    .current());
  }

  <T extends Record> T get(Section<T> section) {
    return reading.map(values -> values.get(section)).orElse(section.defaults());
  }

  boolean isSet(String key) {
    return reading
        .filter(
            values -> !values.origins(configs.format().schema().key(key).orElseThrow()).isEmpty())
        .isPresent();
  }

  List<Problem> variableProblems() {
    // This one names the file for a trace of the screen, and is no slip for monitors.trace.
    return reading.map(Reading::variableProblems).orElse(List.of()).stream()
        .filter(problem -> !problem.source().equals("PISUP_TRACE"))
        .toList();
  }

  List<String> doubtful() {
    return reading.map(Reading::doubtful).orElse(List.of());
  }

  List<ConfigFile> files() {
    return Arrays.stream(Layer.values())
        .map(
            layer ->
                reading
                    .map(values -> describe(values, layer))
                    .orElseGet(() -> ConfigFile.of(stored(layer))))
        .toList();
  }

  private UserFile stored(Layer layer) {
    return configs.file(layer.file(NAME, configs.places()));
  }

  private static ConfigFile describe(Reading reading, Layer layer) {
    Map<SettingKey, JsonNode> gated = layer == Layer.PROJECT ? reading.needingTrust() : Map.of();
    boolean isPolicy = gated.keySet().stream().anyMatch(key -> key.about().restricts());
    return new ConfigFile(
        reading.stored(layer),
        reading.file(layer).state(),
        reading.file(layer).problems(),
        gated.entrySet().stream()
            .flatMap(entry -> allows(entry.getKey(), entry.getValue()))
            .toList(),
        isPolicy ? ConfigFile.Role.POLICY : ConfigFile.Role.RESTRICTIONS);
  }

  private static Stream<String> allows(SettingKey key, JsonNode value) {
    if (key.about().joins())
      return value.valueStream().map(item -> "add " + item + " to " + key.name());
    if (value.isObject())
      return value
          .propertyStream()
          .map(entry -> "set " + key.name() + "." + entry.getKey() + " to " + entry.getValue());
    return Stream.of("set " + key.name() + " to " + value);
  }
}
