package dev.pisup.supervisor.feature.quality.lint;

import dev.pisup.config.Places;
import dev.pisup.supervisor.feature.quality.rules.LanguageKey;
import dev.pisup.supervisor.feature.quality.rules.LanguageOption;
import dev.pisup.supervisor.feature.quality.rules.Rules;
import dev.pisup.supervisor.settings.Finding;
import dev.pisup.supervisor.toolchain.Surroundings;
import dev.pisup.supervisor.toolchain.ToolCommand;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Which programs a config calls for, told without running any. */
public final class Needs {
  private static final String TOPIC = "Linters";

  private Needs() {}

  /** The launchers, whose files {@code pisup trust} does not find by itself. */
  public static List<ToolCommand> launchers(Rules rules) {
    List<String> lines = new ArrayList<>();
    if (rules.languages().enabled().contains(LanguageKey.ELIXIR)) lines.add("mix");
    if (rules.languages().enabled().contains(LanguageKey.TYPESCRIPT))
      Optional.ofNullable(Subject.BIOME_LAUNCHERS.get(rules.languages().jsRuntime()))
          .ifPresent(words -> lines.add(words.get(0) + " biome"));
    return lines.stream()
        .map(line -> ToolCommand.of(List.of(line.split(" ")), rules.root()))
        .toList();
  }

  public static List<Finding> diagnose(Rules rules, Places places) {
    Map<String, LanguageKey> programs = new TreeMap<>();
    Linters.ALL.forEach(linter -> programs.put(Fixers.program(linter.line()), linter.language()));
    if (rules.formats()) programs.put("shfmt", LanguageKey.SHELL);
    if (Files.exists(rules.root().resolve(".semgrep.yml")) && rules.has(LanguageOption.SEMGREP))
      programs.put("semgrep", LanguageKey.TYPESCRIPT);
    if (Files.exists(rules.root().resolve(".jscpd.json")))
      programs.put(
          "jscpd",
          rules.languages().enabled().contains(LanguageKey.PYTHON)
              ? LanguageKey.PYTHON
              : LanguageKey.TYPESCRIPT);
    programs.values().retainAll(rules.languages().enabled());
    Surroundings surroundings = new Surroundings(places);
    return programs.entrySet().stream()
        .map(
            need ->
                surroundings
                    .ownCopy(need.getKey(), rules.root())
                    .or(() -> places.program(need.getKey()))
                    .map(found -> Finding.ok(TOPIC, need.getKey() + ": " + places.display(found)))
                    .orElseGet(
                        () ->
                            Finding.warning(
                                TOPIC,
                                need.getKey()
                                    + " is missing, so its checks of "
                                    + need.getValue().key()
                                    + " files are skipped",
                                "Install it in the project or on PATH, or turn the language off in "
                                    + Rules.CONFIG
                                    + ".")))
        .toList();
  }
}
