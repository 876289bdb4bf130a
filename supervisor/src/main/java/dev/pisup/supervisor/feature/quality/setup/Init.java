package dev.pisup.supervisor.feature.quality.setup;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Json;
import dev.pisup.config.JsonEdit;
import dev.pisup.config.JsonFile;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.feature.quality.rules.LanguageKey;
import dev.pisup.supervisor.feature.quality.rules.Rules;
import dev.pisup.supervisor.settings.Configs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Sets a project up, writing only what is missing. */
public final class Init {
  private static final List<String> MARKERS =
      List.of(
          ".git",
          "package.json",
          "pyproject.toml",
          "uv.lock",
          "mix.exs",
          "Cargo.toml",
          "go.mod",
          "deno.json",
          "bun.lock",
          "bun.lockb",
          "pnpm-lock.yaml",
          "yarn.lock",
          "package-lock.json");

  private final Configs configs;
  private final Repository git;

  public Init(Configs configs, Repository git) {
    this.configs = configs;
    this.git = git;
  }

  /** The folder that has a config, or else the nearest that looks like a project. */
  public static Optional<Path> rootFor(Places places) {
    return Rules.rootOf(places)
        .or(
            () ->
                Stream.iterate(places.cwd(), Objects::nonNull, Path::getParent)
                    // A config in the home folder would apply to every project below it.
                    .takeWhile(folder -> !folder.equals(places.home()))
                    .filter(
                        folder ->
                            MARKERS.stream()
                                .anyMatch(marker -> Files.exists(folder.resolve(marker))))
                    .findFirst());
  }

  /** Returns lines for the user. A config that it writes is trusted. */
  public List<String> run(Path root, List<GitHooks.Kind> hooks)
      throws IOException, InterruptedException {
    Path real = RealPaths.of(root);
    Path config = root.resolve(Rules.CONFIG);
    List<String> lines = new ArrayList<>();
    if (Files.exists(config, LinkOption.NOFOLLOW_LINKS))
      lines.add("Kept " + configs.places().display(config) + ".");
    else {
      String text = Json.print(FirstConfig.of(ProjectFiles.below(real, git))) + "\n";
      configs.save(config, present -> text);
      Rules rules = Rules.read(root, JsonFile.read(config), configs.places());
      lines.add("Plankton initialized at " + root + ".");
      lines.add(
          "Languages: "
              + LanguageKey.keys(rules.languages().enabled())
              + ". Package managers: "
              + rules.managers().describe()
              + ".");
      lines.add(
          "Correction by a second model is off, because it costs money (phases.subprocess_delegation).");
    }
    if (Files.notExists(root.resolve(Rules.SETTINGS_FILE), LinkOption.NOFOLLOW_LINKS))
      AtomicFiles.write(
          root.resolve(Rules.SETTINGS_FILE),
          Json.print(
                  JsonEdit.nest(
                      List.of("plankton", "subprocess_isolated"),
                      JsonNodeFactory.instance.booleanNode(true)))
              + "\n");
    for (GitHooks.Kind kind : hooks)
      lines.add(new GitHooks(git, configs.places()).install(kind, real));
    return lines;
  }
}
