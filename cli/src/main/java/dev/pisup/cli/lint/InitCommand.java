package dev.pisup.cli.lint;

import dev.pisup.ansi.text.Visible;
import dev.pisup.cli.Console;
import dev.pisup.cli.Declarations;
import dev.pisup.cli.Failure;
import dev.pisup.cli.Subcommand;
import dev.pisup.config.Places;
import dev.pisup.supervisor.feature.quality.QualityFiles;
import dev.pisup.supervisor.feature.quality.rules.Rules;
import dev.pisup.supervisor.feature.quality.setup.GitHooks;
import dev.pisup.supervisor.feature.quality.setup.Init;
import dev.pisup.supervisor.feature.quality.setup.Repository;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Finding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code pisup lint init}. */
@Command(
    name = "init",
    description = "Write .plankton/config.json for this project, and install the pre-commit hook.",
    footer = {"", "Example: pisup lint init"})
final class InitCommand implements Subcommand {
  @Option(
      names = "--commit-msg",
      description = "Also install the commit-msg hook, which rejects every Co-authored-by line.")
  boolean commitMessage;

  @Override
  public int run(Console console) throws Failure, InterruptedException {
    Places places = console.places();
    Path root = Init.rootFor(places).orElse(places.cwd());
    if (root.equals(places.home()) && Rules.rootOf(places).isEmpty())
      throw new Failure(
          "A config in your home folder would apply to every project. Run this in one of them.");
    Configs configs = Declarations.configs(console);
    try (Processes processes = new Processes()) {
      List<String> lines =
          new ArrayList<>(
              new Init(configs, new Repository(places, processes))
                  .run(
                      root,
                      commitMessage
                          ? List.of(GitHooks.Kind.values())
                          : List.of(GitHooks.Kind.PRE_COMMIT)));
      new QualityFiles()
          .diagnose(configs).stream()
              .filter(finding -> finding.level() != Finding.Level.OK)
              .forEach(finding -> lines.add(finding.text() + "."));

      lines.forEach(line -> console.out().println(Visible.line(line)));
      return 0;
    } catch (IOException failed) {
      throw new Failure(root + " could not be set up: " + failed.getMessage());
    }
  }
}
