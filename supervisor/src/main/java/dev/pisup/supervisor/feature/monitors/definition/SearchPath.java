package dev.pisup.supervisor.feature.monitors.definition;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.config.UserFile;
import dev.pisup.supervisor.settings.Configs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds agent files and templates: the project's if trusted, then the user's, then pisup's. */
public final class SearchPath {
  static final String MONITORS = "monitors";
  private static final String AGENTS = "agents";
  private static final String TEMPLATES = "templates";

  /** Further files of one folder, and those that lie deeper, are not looked at. */
  private static final int MAX_FILES = 500;

  private static final int MAX_DEPTH = 4;

  private final Configs configs;
  private final Places places;

  public SearchPath(Configs configs) {
    this.configs = configs;
    places = configs.places();
  }

  /** The nearest {@code .pi/NAME} from the working directory up to the top of its repository. */
  Optional<Path> inProject(String name) {
    for (Path folder = places.cwd(); folder != null; folder = folder.getParent()) {
      Path candidate = folder.resolve(".pi").resolve(name);
      if (Files.isDirectory(candidate))
        return Optional.of(candidate).filter(found -> !found.equals(ofUser(name)));
      if (Files.exists(folder.resolve(".git"))) break;
    }
    return Optional.empty();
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
    return AgentFile.bundled(name)
        .orElseThrow(
            () ->
                new MonitorException(
                    "there is no "
                        + name
                        + ".agent.yaml in "
                        + places.display(ofUser(AGENTS))
                        + ", and no trusted one in .pi/agents"));
  }

  /**
   * Only a file inside one of the template folders is ever read, whatever the name or a link says.
   */
  public String template(String name) throws MonitorException {
    Optional<UserFile> own =
        inProject(MONITORS)
            .flatMap(folder -> insideProject(folder, name))
            .filter(configs.trust()::isTrusted)
            .or(() -> inside(ofUser(MONITORS), name));
    if (own.isEmpty()) {
      Path bundled = Path.of(MONITORS).resolve(name).normalize();
      if (bundled.startsWith(MONITORS) && name.endsWith(".md")) {
        Optional<String> text = Bundled.find(bundled.toString());
        if (text.isPresent()) return text.get();
      }
    }
    UserFile file =
        own.or(
                () ->
                    inProject(TEMPLATES)
                        .flatMap(folder -> insideProject(folder, name))
                        .filter(
                            found -> !hidesUsersTemplate(name) || configs.trust().isTrusted(found)))
            .or(() -> inside(ofUser(TEMPLATES), name))
            .orElseThrow(
                () ->
                    new MonitorException(
                        "there is no template "
                            + name
                            + " inside "
                            + places.display(ofUser(MONITORS))
                            + " or the other template folders; one in .pi/monitors must be trusted"));
    if (file.problem().isPresent()) throw new MonitorException(file.problem().get().toString());
    return file.text();
  }

  /** Other tools use {@code .pi/templates} too, so only these of its files need trust. */
  List<Path> projectTemplatesThatHideTheUsers() {
    return inProject(TEMPLATES).stream()
        .flatMap(
            folder ->
                files(folder).stream()
                    .filter(file -> hidesUsersTemplate(folder.relativize(file).toString())))
        .toList();
  }

  private boolean hidesUsersTemplate(String name) {
    return inside(ofUser(TEMPLATES), name).isPresent();
  }

  /** The files in and below a folder, by name. */
  static List<Path> files(Path folder) {
    if (!Files.isDirectory(folder)) return List.of();
    // With the dot, a folder that is itself a link is entered.
    try (Stream<Path> all = Files.walk(folder.resolve("."), MAX_DEPTH)) {
      return all.filter(path -> !Files.isDirectory(path))
          .map(Path::normalize)
          .limit(MAX_FILES)
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return List.of();
    }
  }

  private Optional<UserFile> agentIn(Path folder, String name) {
    return existing(folder.resolve(name + ".agent.yaml"));
  }

  /** A project's folder could itself be a link to the user's private files. */
  private Optional<UserFile> insideProject(Path folder, String name) {
    Path base = folder.resolve("../..").normalize();
    return RealPaths.of(folder).startsWith(RealPaths.of(base))
        ? inside(folder, name)
        : Optional.empty();
  }

  private Optional<UserFile> inside(Path folder, String name) {
    Path file = folder.resolve(name).normalize();
    return RealPaths.of(file).startsWith(RealPaths.of(folder)) ? existing(file) : Optional.empty();
  }

  private Optional<UserFile> existing(Path path) {
    return Optional.of(configs.file(path)).filter(file -> file.state() != UserFile.State.ABSENT);
  }
}
