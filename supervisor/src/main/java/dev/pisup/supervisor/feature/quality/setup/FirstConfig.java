package dev.pisup.supervisor.feature.quality.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.supervisor.feature.quality.rules.LanguageKey;
import dev.pisup.supervisor.feature.quality.rules.Rules;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The config for a project, chosen from the files that it has. */
final class FirstConfig {
  private static final List<String> ELIXIR_CONFIGS =
      List.of(".formatter.exs", ".credo.exs", ".sobelow-conf", ".sobelow-skips");
  private static final Map<String, List<String>> ALLOWED_SUBCOMMANDS =
      new TreeMap<>(
          Map.of(
              "npm",
              List.of("audit", "view", "pack", "publish", "whoami", "login"),
              "pip",
              List.of("download"),
              "yarn",
              List.of("audit", "info"),
              "pnpm",
              List.of("audit", "info"),
              "poetry",
              List.of(),
              "pipenv",
              List.of()));

  private FirstConfig() {}

  static ObjectNode of(List<Path> files) {
    Set<LanguageKey> used =
        files.stream().flatMap(file -> LanguageKey.of(file).stream()).collect(Collectors.toSet());
    Set<String> names =
        files.stream().map(file -> String.valueOf(file.getFileName())).collect(Collectors.toSet());
    ObjectNode config = JsonNodeFactory.instance.objectNode();
    ObjectNode languages = config.putObject("languages");
    // A project with no such file yet has ruled nothing out.
    for (LanguageKey language : LanguageKey.values())
      languages.put(language.key(), used.isEmpty() || used.contains(language));
    if (languages.path("typescript").asBoolean())
      languages
          .putObject("typescript")
          .put("enabled", true)
          .put("js_runtime", "auto")
          .put("biome_nursery", "warn")
          .put("biome_unsafe_autofix", true)
          .put("oxlint_tsgolint", true)
          .put("semgrep", true);
    if (languages.path("elixir").asBoolean())
      languages
          .putObject("elixir")
          .put("enabled", true)
          .put("credo", true)
          .put("sobelow", true)
          .put("liveview_checks", true)
          .put("deps_audit", true)
          .put("xref_warnings", true)
          .put("mix_compile_warnings", false);
    Stream.concat(Rules.PROTECTED_NAMES.stream(), ELIXIR_CONFIGS.stream())
        .forEach(config.putArray("protected_files")::add);
    Rules.EXCLUSIONS.forEach(config.putArray("security_linter_exclusions")::add);
    config.putObject("phases").put("auto_format", true).put("subprocess_delegation", false);
    config
        .putObject("subprocess")
        .put("settings_file", Rules.SETTINGS_FILE)
        .put("delegate_cmd", "pi");
    ObjectNode managers = config.putObject("package_managers");
    managers.set("python", manager("uv", names, "uv.lock", "poetry.lock Pipfile.lock"));
    managers.set(
        "javascript",
        manager("bun", names, "bun.lock bun.lockb", "package-lock.json pnpm-lock.yaml yarn.lock"));
    ObjectNode allowed = managers.putObject("allowed_subcommands");
    ALLOWED_SUBCOMMANDS.forEach((program, words) -> words.forEach(allowed.putArray(program)::add));
    return config;
  }

  /**
   * It is enforced where its lock file is the only one, and preferred where there are others too.
   */
  private static JsonNode manager(
      String name, Set<String> names, String ownLocks, String otherLocks) {
    if (Stream.of(ownLocks.split(" ")).noneMatch(names::contains))
      return JsonNodeFactory.instance.booleanNode(false);
    return JsonNodeFactory.instance.textNode(
        Stream.of(otherLocks.split(" ")).anyMatch(names::contains) ? name + ":warn" : name);
  }
}
