package dev.pisup.features.monitors.definition;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.config.UserFile;
import dev.pisup.features.monitors.definition.AgentFile.AgentYaml;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds agent files and templates: the project's if trusted, then the user's, then pisup's. */
public final class SearchPath {
  static final String MONITORS = "monitors";
  private static final String AGENTS = "agents";
  private static final String TEMPLATES = "templates";

  /** Further files of one folder, and those that lie deeper, are not loaded. */
  static final int MAX_FILES = 500;

  private static final int MAX_DEPTH = 4;

  private final Configs configs;
  private final Places places;

  public SearchPath(Configs configs) {
    this.configs = configs;
    places = configs.places();
  }

  /** The nearest {@code .pi/NAME} from the working directory up to the top of its repository. */
  Optional<Path> inProject(String name) {
    return configs.project().upToRepository().stream()
        .map(folder -> folder.resolve(".pi").resolve(name))
        .filter(Files::isDirectory)
        .findFirst()
        .filter(found -> !found.equals(ofUser(name)));
  }

  Path ofUser(String name) {
    return places.agent().resolve(name);
  }

  Optional<UserFile> projectAgent(String name) {
    return inProject(AGENTS).flatMap(folder -> agentIn(folder, name));
  }

  public AgentFile agent(String name) throws MonitorException {
    Optional<UserFile> file =
        projectAgent(name)
            .filter(configs.trust()::isTrusted)
            .or(() -> agentIn(ofUser(AGENTS), name));
    if (file.isPresent()) return AgentYaml.read(file.get());
    Optional<AgentFile> bundled = AgentFile.bundled(name);
    if (bundled.isPresent()) return bundled.get();
    throw new MonitorException(
        "there is no %s.agent.yaml in %s, and no trusted one in .pi/agents"
            .formatted(name, places.display(ofUser(AGENTS))));
  }

  /**
   * Only a file inside one of the template folders is ever read, whatever the name or a link says.
   */
  public String template(String name) throws MonitorException {
    Optional<UserFile> file =
        projectTemplate(MONITORS, name)
            .filter(configs.trust()::isTrusted)
            .or(() -> inside(ofUser(MONITORS), name));
    if (file.isEmpty()) {
      Path bundled = Path.of(MONITORS).resolve(name).normalize();
      if (bundled.startsWith(MONITORS) && name.endsWith(".md")) {
        Optional<String> text = Bundled.find(bundled.toString());
        if (text.isPresent()) return text.get();
      }
      file =
          projectTemplate(TEMPLATES, name)
              .filter(found -> !hidesUsersTemplate(name) || configs.trust().isTrusted(found))
              .or(() -> inside(ofUser(TEMPLATES), name));
    }
    if (file.isPresent()) return textOf(file.get());
    throw new MonitorException(
        "there is no template %s inside %s or the other template folders; one in .pi/monitors must be trusted"
            .formatted(name, places.display(ofUser(MONITORS))));
  }

  static String textOf(UserFile file) throws MonitorException {
    if (file.problem().isPresent()) throw new MonitorException(file.problem().get().toString());
    return file.text();
  }

  /** Other tools use {@code .pi/templates} too, so only these of its files need trust. */
  List<Path> projectTemplatesThatHideTheUsers() {
    return inProject(TEMPLATES).stream()
        .flatMap(
            folder ->
                files(folder).stream()
                    .filter(file -> hidesUsersTemplate(folder.relativize(file).toString()))
                    .limit(MAX_FILES))
        .toList();
  }

  private boolean hidesUsersTemplate(String name) {
    return inside(ofUser(TEMPLATES), name).isPresent();
  }

  /** The files in and below a folder, the shallowest first, and then by name. */
  static List<Path> files(Path folder) {
    return Walk.find(
            folder,
            inner -> inner.getNameCount() - folder.getNameCount() < MAX_DEPTH,
            path -> !Files.isDirectory(path))
        .paths()
        .stream()
        .sorted(
            Comparator.comparingInt(Path::getNameCount).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private Optional<UserFile> agentIn(Path folder, String name) {
    return existing(folder.resolve(name + ".agent.yaml"));
  }

  /** A project's folder could itself be a link to the user's private files. */
  private Optional<UserFile> projectTemplate(String kind, String name) {
    return inProject(kind)
        .filter(
            folder ->
                RealPaths.of(folder).startsWith(RealPaths.of(folder.resolve("../..").normalize())))
        .flatMap(folder -> inside(folder, name));
  }

  private Optional<UserFile> inside(Path folder, String name) {
    Path file = folder.resolve(name).normalize();
    return RealPaths.of(file).startsWith(RealPaths.of(folder)) ? existing(file) : Optional.empty();
  }

  private Optional<UserFile> existing(Path path) {
    return Optional.of(configs.file(path)).filter(file -> file.state() != UserFile.State.ABSENT);
  }

  /** The monitors, templates and schemas that come with pisup. */
  public static final class Bundled {
    static final List<String> MONITORS =
        List.of("fragility", "hedge", "commit-hygiene", "unauthorized-action", "work-quality");

    private Bundled() {}

    /** A file such as {@code monitors/hedge/classify.md}; the name must be normalised. */
    static Optional<String> find(String name) {
      try (InputStream in = Bundled.class.getResourceAsStream("/dev/pisup/monitors/" + name)) {
        return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
      } catch (IOException damaged) {
        throw new UncheckedIOException(damaged);
      }
    }

    public static UserFile file(String name) {
      return UserFile.of(Path.of(name), text(name).getBytes(UTF_8));
    }

    public static String text(String name) {
      return find(name).orElseThrow();
    }
  }
}
