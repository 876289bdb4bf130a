package dev.pisup.features.monitors;

import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.pisup.config.Places;
import dev.pisup.config.settings.InProject;
import dev.pisup.config.settings.Section;
import dev.pisup.config.settings.Setting;
import dev.pisup.features.monitors.definition.Catalog;
import dev.pisup.features.monitors.definition.Monitor;
import dev.pisup.features.monitors.definition.MonitorException;
import dev.pisup.features.monitors.prompt.ClassifierPrompt;
import dev.pisup.features.monitors.store.MonitorRules;
import dev.pisup.features.monitors.store.Patterns;
import dev.pisup.supervisor.settings.ConfigFile;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.settings.Declaration.Diagnosis;
import dev.pisup.supervisor.settings.Repair;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** What monitors read from their users. */
public final class MonitorFiles implements Declaration {

  @Override
  public List<Section<?>> sections() {
    return List.of(MonitorSettings.SECTION);
  }

  @Override
  public List<ConfigFile> files(Configs configs) {
    return new Catalog(configs).files();
  }

  @Override
  public boolean protects(Path file, Project project) {
    Places places = project.places();
    String path = file.toString().toLowerCase(Locale.ROOT) + "/";
    return path.contains("/.pi/monitors/")
        || file.startsWith(places.agent().resolve("monitors"))
        || (path.endsWith(".agent.yaml/")
            && (path.contains("/.pi/agents/") || file.startsWith(places.agent())));
  }

  @Override
  public List<String> replaces() {
    return List.of("pi-behavior-monitors");
  }

  @Override
  public List<Repair> beforeRemoving(String extension, boolean everywhere, Configs configs) {
    if (configs.isSet(MonitorSettings.SECTION, "bundled")) return List.of();
    return List.of(
        new Repair(
            "Set monitors.bundled to true, so that the bundled monitors stay on (each check is a call to a model)",
            configs.settingsFile(),
            () -> configs.saveSetting("monitors.bundled", BooleanNode.TRUE)));
  }

  @Override
  public List<Diagnosis> diagnose(Configs configs) {
    String advice = "`pisup monitors guide` describes the files.";
    return new Catalog(configs)
        .monitors().stream()
            .flatMap(monitor -> problems(monitor, configs).stream())
            .map(problem -> Diagnosis.warning("Monitors", problem, advice))
            .toList();
  }

  /** What would keep a monitor from working, found by making its prompt without a conversation. */
  public static List<String> problems(Monitor monitor, Configs configs) {
    List<String> problems = new ArrayList<>();
    Consumer<String> report = problem -> problems.add("[" + monitor.name() + "] " + problem);
    if (new Patterns(monitor, configs.places()).read(report).isEmpty())
      report.accept(Patterns.noneIn(monitor));
    new MonitorRules(monitor, configs.places()).read(report);
    tryPrompt(monitor, configs, report);
    return problems;
  }

  static void tryPrompt(Monitor monitor, Configs configs, Consumer<String> report) {
    try {
      ClassifierPrompt.of(monitor, configs, Map.of("iteration", 0), report);
    } catch (MonitorException unusable) {
      report.accept(unusable.getMessage());
    }
  }

  /** The {@code monitors} section. */
  public record MonitorSettings(
      @Setting(
              value = "Whether the bundled monitors are on when a session starts.",
              project = InProject.FALSE_AT_ONCE)
          boolean bundled,
      @Setting(value = "The names of monitors that start each session dismissed.")
          List<String> dismissed,
      @Setting(
              value =
                  "The `provider/model` for monitors that name none. Otherwise the session's model.")
          Optional<String> model,
      @Setting(
              value = "Whether to keep each classifier call in a trace file.",
              project = InProject.FALSE_AT_ONCE)
          boolean trace) {
    static final Section<MonitorSettings> SECTION =
        new Section<>("monitors", new MonitorSettings(false, List.of(), Optional.empty(), true));
  }
}
