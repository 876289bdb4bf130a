package dev.pisup.supervisor.toolchain;

import dev.pisup.config.Places;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Works out which files a call has changed. */
public final class Touches {
  /** Differs once a file has been written or replaced. */
  private record Stamp(FileTime modified, long size, String identity) {}

  private final Places places;
  private final Consumer<String> warn;
  private final Map<String, Map<Path, Optional<Stamp>>> before = new ConcurrentHashMap<>();

  public Touches(Places places, Consumer<String> warn) {
    this.places = places;
    this.warn = warn;
  }

  /** Notes the state of what a command may write, so that a branch not taken counts for nothing. */
  public void callStarts(ToolCall call, TouchRules rules) {
    if (!call.isBash()) return;
    Map<Path, Optional<Stamp>> stamps = new LinkedHashMap<>();
    Globs.Matches watched = Globs.find(rules.snapshotGlobs(), call.cwd());
    if (watched.isCut())
      warn.accept(
          "snapshotGlobs reach too many files, so only the first "
              + watched.files().size()
              + " are watched. Narrow them.");
    Stream.concat(ShellWrites.of(call, rules.shell(), places).stream(), watched.files().stream())
        .forEach(file -> stamps.put(file, stamp(file)));
    before.put(call.id(), stamps);
  }

  /** Another extension can block an allowed call, which then never reports its end. */
  public void allCallsEnded() {
    before.clear();
  }

  /** Nothing for a call that failed. The files need not exist. */
  public List<Path> of(ToolResult result, TouchRules rules) {
    ToolCall call = result.call();
    Map<Path, Optional<Stamp>> stamps =
        Objects.requireNonNullElse(before.remove(call.id()), Map.of());
    if (result.failed()) return List.of();
    if (call.target().isPresent()) return List.of(call.target().get());
    if (!call.isBash())
      return resolve(
          rules.customTools().stream()
              .filter(tool -> tool.name().equals(call.tool()))
              .flatMap(tool -> tool.paths(call.input()).stream()));
    String command = call.command().strip();
    boolean isWrapper =
        rules.wrappers().stream()
            .anyMatch(
                prefix ->
                    command.startsWith(prefix)
                        && (command.length() == prefix.length()
                            || Character.isWhitespace(command.charAt(prefix.length()))));
    // Past the limit, a file that is new cannot be told from one that was not looked at before.
    Globs.Matches watched = Globs.find(rules.snapshotGlobs(), call.cwd());
    Stream<Path> changed =
        Stream.concat(
                stamps.keySet().stream(),
                watched.isCut() ? Stream.empty() : watched.files().stream())
            .filter(file -> !stamp(file).equals(stamps.getOrDefault(file, Optional.empty())));
    return Stream.concat(
            changed, resolve(isWrapper ? result.output().lines() : Stream.empty()).stream())
        .distinct()
        .toList();
  }

  /** Paths as another extension or a program writes them. */
  public List<Path> resolve(Stream<String> paths) {
    return paths
        .map(String::strip)
        .filter(path -> !path.isEmpty() && PathText.isValid(path))
        .map(places::resolve)
        .toList();
  }

  private static Optional<Stamp> stamp(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Optional.of(
          new Stamp(
              attributes.lastModifiedTime(),
              attributes.size(),
              String.valueOf(attributes.fileKey())));
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
