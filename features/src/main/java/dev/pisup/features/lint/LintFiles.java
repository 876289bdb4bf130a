package dev.pisup.features.lint;

import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.pisup.config.EnvironmentValues;
import dev.pisup.config.Problem;
import dev.pisup.config.settings.Section;
import dev.pisup.features.lint.check.RequiredTools;
import dev.pisup.features.lint.rules.HookScripts;
import dev.pisup.features.lint.rules.LintConfig;
import dev.pisup.features.lint.rules.LintConfig.LintSettings;
import dev.pisup.features.lint.setup.GitHooks;
import dev.pisup.features.toolchain.ToolFiles;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.ConfigFile;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.settings.Declaration.Diagnosis;
import dev.pisup.supervisor.settings.Repair;
import dev.pisup.supervisor.settings.Trust.TrustRequest;
import dev.pisup.supervisor.workspace.Git;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the quality gates read from their users. */
public final class LintFiles implements Declaration {
  @Override
  public List<Section<?>> sections() {
    return List.of(LintSettings.SECTION);
  }

  @Override
  public List<ConfigFile> files(Configs configs) {
    List<ConfigFile> files = new ArrayList<>();
    for (LintConfig rules : rules(configs).stream().toList()) {
      files.add(rules.source());
      for (Path script : HookScripts.files(rules.root()))
        files.add(ConfigFile.of(configs.file(script)).allowing(HookScripts.ALLOWS));
    }
    return files;
  }

  @Override
  public List<TrustRequest> laterRequests(Configs configs) {
    return rules(configs)
        .map(rules -> ToolFiles.requestsFor(RequiredTools.launchers(rules), configs.project()))
        .orElse(List.of());
  }

  @Override
  public List<String> replaces() {
    // Its repository, and the name in its manifest.
    return List.of("pi-plankton", "plankton-for-all", "plankton-pi");
  }

  @Override
  public List<Repair> beforeRemoving(String extension, boolean everywhere, Configs configs) {
    if (!everywhere || configs.isSet(LintSettings.SECTION, "autoInit")) return List.of();
    return List.of(
        new Repair(
            "Set lint.autoInit to true, so that each new project still gets .plankton/config.json and a pre-commit hook",
            configs.settingsFile(),
            () -> configs.saveSetting("lint.autoInit", BooleanNode.TRUE)));
  }

  @Override
  public List<Diagnosis> diagnose(Configs configs) throws InterruptedException {
    List<Diagnosis> findings = new ArrayList<>();
    rules(configs)
        .ifPresent(rules -> findings.addAll(RequiredTools.diagnose(rules, configs.project())));
    for (GitHooks.Inherited hook : gitHooks(configs).inherited())
      if (Files.notExists(root(configs).resolve(hook.script())))
        findings.add(
            Diagnosis.error(
                "Git hooks",
                configs.places().display(hook.file())
                    + " calls "
                    + hook.script()
                    + ", which is missing, so commits fail",
                "Run `pisup doctor --fix`."));
    return findings;
  }

  @Override
  public List<Repair> repairs(Configs configs) throws InterruptedException {
    GitHooks hooks = gitHooks(configs);
    return hooks.inherited().stream().map(hook -> hooks.repair(hook, root(configs))).toList();
  }

  @Override
  public List<Problem> variableProblems(EnvironmentValues values) {
    return Stream.concat(
            values
                .badFlags(
                    "HOOK_SKIP_PM",
                    "HOOK_SKIP_SUBPROCESS",
                    "PLANKTON_GIT_HOOKS",
                    "PLANKTON_STRICT_ALLOW_PROTECTED")
                .stream(),
            values.badCounts("HOOK_SUBPROCESS_TIMEOUT").stream())
        .toList();
  }

  private static GitHooks gitHooks(Configs configs) {
    return new GitHooks(Git.of(configs.project(), new Processes()), configs.places());
  }

  private static Path root(Configs configs) {
    return LintConfig.rootOf(configs.places()).orElse(configs.project().root());
  }

  private static Optional<LintConfig> rules(Configs configs) {
    return LintConfig.rootOf(configs.places())
        .map(
            root ->
                LintConfig.read(
                    root, configs.json(root.resolve(LintConfig.CONFIG)), configs.places()));
  }
}
