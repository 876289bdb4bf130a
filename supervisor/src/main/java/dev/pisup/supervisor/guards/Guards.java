package dev.pisup.supervisor.guards;

import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.ShellCode;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Looks at a call with the built-in guards. Nothing is run, and no file is read. */
public final class Guards {
  private final GuardSettings settings;
  private final Places places;

  public Guards(GuardSettings settings, Places places) {
    this.settings = settings;
    this.places = places;
  }

  /** Whether a file of this name holds credentials. */
  public static boolean isSensitive(Path file) {
    return SensitiveFiles.isSensitive(file);
  }

  /** The first alarm of each guard that is on, the gravest first. */
  public List<Alarm> inspect(ToolCall call) {
    return inspect(new Effects(call, places));
  }

  /** As {@link #inspect(ToolCall)}, for a call whose effects are known. */
  public List<Alarm> inspect(Effects effects) {
    ToolCall call = effects.call();
    Stream<Alarm> alarms =
        Stream.concat(
            effects.code().stream().flatMap(this::inspect),
            call.target().stream().flatMap(file -> inspectChange(call, file)));
    Map<Guard, Alarm> first = new EnumMap<>(Guard.class);
    alarms
        .filter(alarm -> settings.has(alarm.guard()))
        .forEach(alarm -> first.putIfAbsent(alarm.guard(), alarm));
    return List.copyOf(first.values());
  }

  private Stream<Alarm> inspect(ShellCode code) {
    Stream<Alarm> onMachine =
        code.place() == Launchers.Place.CONTAINER
            ? Stream.empty()
            : Stream.of(
                    Wipes.in(code),
                    Disks.in(code),
                    ModeChanges.in(code),
                    ForkBombs.in(code),
                    ifOn(Guard.SENSITIVE_FILES, () -> SensitiveFiles.in(code, places)))
                .flatMap(found -> found);
    return Stream.of(
            onMachine,
            ifOn(Guard.SQL, () -> Databases.in(code)),
            ifOn(Guard.SECRETS, () -> WrittenSecrets.in(code)))
        .flatMap(found -> found);
  }

  private Stream<Alarm> ifOn(Guard guard, Supplier<Stream<Alarm>> search) {
    return settings.has(guard) ? search.get() : Stream.empty();
  }

  private Stream<Alarm> inspectChange(ToolCall call, Path file) {
    return Stream.of(
            Disks.isDisk(RealPaths.of(file))
                ? Optional.of(
                    new Alarm(Guard.CATASTROPHES, Disks.DEVICE_OVERWRITE, ShellCode.NOWHERE))
                : Optional.<Alarm>empty(),
            WrittenSecrets.in(call).map(kind -> new Alarm(Guard.SECRETS, kind, ShellCode.NOWHERE)),
            Optional.of(file)
                .filter(SensitiveFiles::isSensitive)
                .map(
                    path ->
                        new Alarm(
                            Guard.SENSITIVE_FILES,
                            places.display(path.normalize()),
                            ShellCode.NOWHERE)))
        .flatMap(Optional::stream);
  }
}
