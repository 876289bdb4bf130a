package dev.pisup.features.monitors.definition;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.JsonFile;
import dev.pisup.config.Problem;
import dev.pisup.config.UserFile;
import dev.pisup.features.monitors.definition.SearchPath.Bundled;
import dev.pisup.supervisor.settings.ConfigFile;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Walk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The monitors in force, from the project, the user's folder and pisup, and the files behind them.
 */
public final class Catalog {
  private static final String ENDING = ".monitor.json";

  private final Configs configs;
  private final Map<String, Monitor> monitors = new LinkedHashMap<>();
  private final List<ConfigFile> files = new ArrayList<>();
  private final List<String> overrides = new ArrayList<>();

  /** By agent, a monitor that names it, trusted or not. */
  private final Map<String, String> agents = new LinkedHashMap<>();

  public Catalog(Configs configs) {
    this.configs = configs;
    SearchPath search = new SearchPath(configs);
    Path usersFolder = search.ofUser(SearchPath.MONITORS);
    search.inProject(SearchPath.MONITORS).ifPresent(folder -> scan(folder, Monitor.Tier.PROJECT));
    scan(usersFolder, Monitor.Tier.USER);
    for (String name : Bundled.MONITORS) {
      UserFile file = Bundled.file(SearchPath.MONITORS + "/" + name + ENDING);
      load(JsonFile.of(file), Monitor.Tier.BUNDLED, usersFolder);
    }
    search.projectTemplatesThatHideTheUsers().forEach(this::addTemplate);
    agents.forEach(
        (agent, monitor) -> {
          List<String> allows =
              List.of("choose the model and the prompt of the monitor " + monitor);
          search
              .projectAgent(agent)
              .ifPresent(file -> files.add(ConfigFile.of(file).allowing(allows)));
        });
  }

  public List<Monitor> monitors() {
    return List.copyOf(monitors.values());
  }

  public List<ConfigFile> files() {
    return List.copyOf(files);
  }

  /** A sentence for each monitor that hides another of its name. */
  public List<String> overrides() {
    return List.copyOf(overrides);
  }

  private void scan(Path folder, Monitor.Tier tier) {
    List<Path> wanted =
        SearchPath.files(folder).stream()
            .filter(path -> !Walk.nameOf(path).startsWith("."))
            .filter(
                path ->
                    isMonitorIn(folder, path)
                        || (tier == Monitor.Tier.PROJECT && !Walk.nameOf(path).endsWith(".json")))
            .toList();
    int loaded = Math.min(wanted.size(), SearchPath.MAX_FILES);
    for (Path path : wanted.subList(0, loaded)) {
      if (isMonitorIn(folder, path)) load(configs.json(path), tier, folder);
      else addTemplate(path);
    }
    if (loaded < wanted.size()) reportLeftOut(wanted.subList(loaded, wanted.size()));
  }

  private static boolean isMonitorIn(Path folder, Path file) {
    return Walk.nameOf(file).endsWith(ENDING) && folder.equals(file.getParent());
  }

  private void reportLeftOut(List<Path> paths) {
    Path first = paths.get(0);
    String message =
        "pisup loads %d files from this folder, and left out %s; remove some"
            .formatted(
                SearchPath.MAX_FILES,
                paths.size() == 1 ? "this one" : "this one and " + (paths.size() - 1) + " more");
    files.add(ConfigFile.of(JsonFile.broken(configs.file(first), Problem.in(first, 0, message))));
  }

  private void addTemplate(Path path) {
    files.add(ConfigFile.of(configs.file(path)).allowing(List.of("serve as a monitor's prompt")));
  }

  private void load(JsonFile json, Monitor.Tier tier, Path folder) {
    if (json.isBroken()) {
      files.add(ConfigFile.of(json));
      return;
    }
    try {
      Monitor monitor = MonitorReader.read(json.root(), tier, folder);
      if (monitor.classifier() instanceof Monitor.Delegated delegated)
        agents.putIfAbsent(delegated.agent(), monitor.name());
      ConfigFile file =
          ConfigFile.of(json).allowing(tier == Monitor.Tier.PROJECT ? allows(monitor) : List.of());
      if (tier != Monitor.Tier.BUNDLED) files.add(file);
      if (configs.trust().applies(file)) add(monitor, json.path());
    } catch (MonitorReader.Unusable unusable) {
      Problem problem =
          Problem.in(json.path(), unusable.line, requireNonNull(unusable.getMessage()));
      files.add(ConfigFile.of(JsonFile.broken(json.file(), problem)));
    }
  }

  private void add(Monitor monitor, Path file) {
    Monitor winner = monitors.putIfAbsent(monitor.name(), monitor);
    if (winner == null) return;
    String folder = configs.places().display(winner.folder());
    String hidden = monitor.isBundled() ? "the bundled one" : configs.places().display(file);
    overrides.add("The monitor " + winner.name() + " in " + folder + " replaces " + hidden + ".");
  }

  private static List<String> allows(Monitor monitor) {
    String shows =
        "show the conversation to "
            + (monitor.classifier() instanceof Monitor.Inline inline ? inline.model() : "a model");
    String does =
        switch (monitor.event()) {
          case COMMAND -> " when you type /" + monitor.name();
          case TOOL_CALL -> " before tool calls, and block them";
          default -> " at " + Monitor.word(monitor.event()) + ", and steer the agent";
        };
    return Stream.concat(
            Stream.of(shows + does),
            monitor.actions().values().stream()
                .flatMap(action -> action.write().stream())
                .map(write -> "write findings to " + write.path())
                .distinct()
                .sorted())
        .toList();
  }
}
