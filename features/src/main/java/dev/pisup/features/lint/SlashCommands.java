package dev.pisup.features.lint;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.pisup.features.lint.LintJudge.ActiveGuards;
import dev.pisup.features.lint.rules.ConfigKeys;
import dev.pisup.features.lint.rules.Delegation;
import dev.pisup.features.lint.rules.HookScripts;
import dev.pisup.features.lint.rules.LanguageKey;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.features.lint.setup.GitHooks;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.settings.Configs;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The four {@code /plankton-} commands. */
record SlashCommands(
    Agent agent,
    Configs configs,
    ActiveGuards inForce,
    LintScheduler checker,
    LintStats stats,
    GitHooks gitHooks) {
  private interface Action {
    String run(LintConfig rules, String argument) throws IOException, InterruptedException;
  }

  List<Command> all() {
    return List.of(
        command(
            "status",
            "Show the quality gates and their counters",
            (rules, nothing) -> status(rules)),
        command("lint", "Format and lint a file", this::lint),
        command("toggle", "Turn a language's linting on or off", this::toggle),
        command("correction", "Choose the model that corrects violations", this::chooseModel));
  }

  private Command command(String name, String description, Action action) {
    return new Command(
        "plankton-" + name,
        description,
        argument -> {
          try {
            agent.notice(Agent.Level.INFO, action.run(rules(), argument));
          } catch (IOException failed) {
            agent.notice(Agent.Level.WARNING, String.valueOf(failed.getMessage()));
          }
        });
  }

  private LintConfig rules() throws IOException {
    String absent = "There is no " + LintConfig.CONFIG + ". Run `pisup lint init`, then /reload.";
    return inForce.rules().orElseThrow(() -> new IOException(absent));
  }

  private String status(LintConfig rules) throws InterruptedException {
    Delegation delegation = rules.delegation();
    return String.join(
        "\n",
        "Root: " + rules.root(),
        "Config: "
            + configs.places().display(rules.file())
            + (configs.trust().isTrusted(rules.source().file())
                ? ", trusted"
                : ", not trusted, so nothing is linted"),
        "Linting: " + rules.fault().orElse(rules.lints() ? "on" : "off (hook_enabled)"),
        "Own scripts: "
            + HookScripts.files(rules.root()).size()
            + "; git hooks: "
            + gitHooks.describe(),
        "Languages: " + LanguageKey.keys(rules.languages().enabled()),
        "Protected files: " + rules.protectedNames().size(),
        "Package managers: " + rules.managers().describe(),
        "Correction: "
            + (delegation.isOn() ? "on" : "off")
            + ", delegate "
            + delegation.delegate()
            + ", model "
            + delegation.model().orElse("by tier"),
        "Counters: " + stats.describe());
  }

  private String lint(LintConfig rules, String path) throws IOException, InterruptedException {
    if (path.isEmpty()) throw new IOException("Name a file: /plankton-lint FILE");
    return checker.onRequest(
        rules,
        configs.places().resolve(path.replaceFirst("^@", "").replaceFirst("^\"(.*)\"$", "$1")));
  }

  private String toggle(LintConfig rules, String name) throws IOException {
    LanguageKey language = LanguageKey.named(name.toLowerCase(Locale.ROOT)).orElse(null);
    if (language == null)
      throw new IOException("Name one of: " + LanguageKey.keys(List.of(LanguageKey.values())));
    configs.save(rules.file(), ConfigKeys.toggling(language));
    return "Linting of "
        + language.key()
        + " is "
        + (rules().languages().enabled().contains(language) ? "on." : "off.");
  }

  private String chooseModel(LintConfig rules, String model) throws IOException {
    if (model.isEmpty())
      throw new IOException("Name a model, or haiku, sonnet or opus: /plankton-correction MODEL");
    configs.save(
        rules.file(),
        ConfigKeys.setting(ConfigKeys.MODEL, JsonNodeFactory.instance.textNode(model)));
    return "The correction model is "
        + model
        + "."
        + (rules.delegation().isOn()
            ? ""
            : " Correction is off; phases.subprocess_delegation turns it on.");
  }
}
