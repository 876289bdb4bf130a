package dev.pisup.features.formatting;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.pisup.config.FileEditor;
import dev.pisup.config.Places;
import dev.pisup.config.settings.Section;
import dev.pisup.features.formatting.Setup.FormatterFile;
import dev.pisup.features.toolchain.ConfigSearch;
import dev.pisup.features.toolchain.FormatSettings;
import dev.pisup.features.toolchain.Formatter;
import dev.pisup.features.toolchain.Formatters;
import dev.pisup.features.toolchain.Tool;
import dev.pisup.features.toolchain.ToolCommand;
import dev.pisup.features.toolchain.ToolFiles;
import dev.pisup.supervisor.settings.ConfigFile;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.settings.Declaration.Diagnosis;
import dev.pisup.supervisor.settings.Repair;
import dev.pisup.supervisor.settings.Trust.TrustRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What formatting reads from its users. */
public final class FormattingFiles implements Declaration {
  private static final String TOPIC = "Formatters";

  @Override
  public List<Section<?>> sections() {
    return List.of(FormatSettings.SECTION);
  }

  @Override
  public List<ConfigFile> files(Configs configs) {
    return Stream.concat(
            Autoformat.load(configs).files().stream(),
            Stream.of(FormatterFile.read(configs).file()))
        .toList();
  }

  @Override
  public List<TrustRequest> laterRequests(Configs configs) {
    return ToolFiles.requestsFor(commands(configs), configs.project());
  }

  @Override
  public List<String> replaces() {
    return List.of("pi-autoformat", "pi-formatter");
  }

  @Override
  public List<Repair> beforeRemoving(String extension, boolean everywhere, Configs configs) {
    FormatterFile file = FormatterFile.read(configs);
    if (!extension.equals("pi-formatter") || file.exists()) return List.of();
    Path path = file.file().file().path();
    String what =
        "Put {\"formatMode\": \"prompt\"} in "
            + configs.places().display(path)
            + ", so that files are still formatted in projects that configure no formatter";
    return List.of(
        Repair.editing(
            what,
            path,
            configs.places(),
            FileEditor.setting(List.of("formatMode"), TextNode.valueOf("prompt"))));
  }

  @Override
  public List<Diagnosis> diagnose(Configs configs) {
    Places places = configs.places();
    ConfigSearch search = new ConfigSearch(configs.project());
    Map<String, String> wantedBy = new TreeMap<>();
    commands(configs).forEach(command -> wantedBy.put(command.program(), "a chain"));
    Set<String> programs = new TreeSet<>(wantedBy.keySet());
    List<Formatter> all = new ArrayList<>(List.of(Formatters.TREEFMT, Formatters.TREEFMT_NIX));
    all.addAll(Formatters.CONFIGURED);
    for (Formatter formatter : all) {
      Tool tool = formatter.tool();
      programs.add(tool.program());
      if (tool.role() == Tool.Role.FORMATTER)
        search
            .nearest(tool.configs(), places.cwd())
            .ifPresent(config -> wantedBy.put(tool.program(), places.display(config)));
    }
    List<Diagnosis> findings = new ArrayList<>();
    for (String program : programs) {
      Optional<Diagnosis> found = search.diagnose(TOPIC, program, places.cwd());
      if (found.isPresent()) findings.add(found.get());
      else if (wantedBy.containsKey(program))
        findings.add(
            Diagnosis.warning(
                TOPIC,
                program + " is missing, and " + wantedBy.get(program) + " asks for it",
                "Install it in the project or on PATH."));
    }
    return findings;
  }

  private static List<ToolCommand> commands(Configs configs) {
    return Autoformat.load(configs).onceTrusted().chains().inUse().stream()
        .map(entry -> entry.in(configs.places().cwd()))
        .toList();
  }
}
