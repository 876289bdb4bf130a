package dev.pisup.policy.sandbox;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Places;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.settings.Configs;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code /sandbox} prints. */
record SandboxReport(Configs configs, SandboxState state, HostApprovals hosts) {
  String text() {
    if (!state.isChosen())
      return "Commands are not confined in this mode. `/yolo sandbox` confines them.";
    SandboxBounds bounds = state.bounds();
    Places places = configs.places();
    Map<String, List<?>> rows = new LinkedHashMap<>();
    rows.put(
        "Writable",
        Stream.of(configs.project().roots(), List.of(Path.of("/tmp")), bounds.writable())
            .flatMap(List::stream)
            .map(places::display)
            .toList());
    rows.put(
        "Hidden",
        bounds.hidden().stream()
            .filter(mount -> mount.access() == CommandSandbox.Access.HIDE)
            .map(mount -> places.display(mount.path()))
            .toList());
    rows.put("Hosts", hosts.all());
    rows.put("Your ports that commands reach", configs.get(SandboxSettings.SECTION).hostPorts());
    rows.put(
        "Ports inside that you reach",
        state.session().map(session -> session.sandbox.ports()).orElse(List.of()));
    rows.put("Runs outside without asking", configs.get(SandboxSettings.SECTION).outside());
    rows.put("Denied", state.notes.recent());
    return rows.entrySet().stream()
        .map(
            row ->
                row.getKey()
                    + ": "
                    + (row.getValue().isEmpty()
                        ? "none"
                        : row.getValue().stream().map(String::valueOf).collect(joining(", "))))
        .collect(joining("\n"));
  }
}
