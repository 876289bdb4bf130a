package dev.pisup.supervisor.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.FileEditor;
import dev.pisup.config.JsonFile;
import dev.pisup.config.Places;
import dev.pisup.config.Problem;
import dev.pisup.config.Value;
import dev.pisup.supervisor.workspace.Walk;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An extension that pi is set to load, found from its settings and folders without running it.
 *
 * @param name its package's name, or else its file's
 * @param path where its code is, unless pi manages that
 * @param settings the {@code settings.json} that decides whether it loads
 * @param entry how that file names it, or would
 * @param filter the patterns that choose among a package's extensions
 */
public record PiExtension(
    String name,
    Optional<Path> path,
    Origin origin,
    Path settings,
    String entry,
    List<String> filter) {
  public enum Origin {
    PACKAGE,
    LISTED,
    DISCOVERED
  }

  private static final Pattern REMOTE = Pattern.compile("(npm|git|https?|ssh):.*|git@.*");
  private static final Pattern SCRIPT = Pattern.compile("\\.[cm]?[jt]s$");

  /** A folder with none of these holds an extension's settings, not its code. */
  private static final List<String> ENTRY_POINTS = List.of("index.ts", "index.js", "package.json");

  /** Of a folder of extensions, no more entries are looked at. */
  private static final int MAX_ENTRIES = 500;

  public static List<PiExtension> installed(Configs configs) {
    return folders(configs).flatMap(folder -> in(folder, configs)).toList();
  }

  /** Why some of pi's settings cannot be read, so that the extensions listed there are missed. */
  public static List<Problem> unreadable(Configs configs) {
    return folders(configs)
        .map(folder -> configs.json(folder.resolve("settings.json")))
        .filter(JsonFile::isBroken)
        .map(file -> file.problems().get(0))
        .toList();
  }

  private static Stream<Path> folders(Configs configs) {
    return Stream.of(configs.places().agent(), configs.places().cwd().resolve(".pi")).distinct();
  }

  private static Stream<PiExtension> in(Path folder, Configs configs) {
    Path settings = folder.resolve("settings.json");
    Value root = configs.json(settings).root();
    List<String> entries = root.get("extensions").strings().orElse(List.of());
    List<PiExtension> found = new ArrayList<>();
    for (Value item : root.get("packages").items()) {
      boolean plain = !item.node().isObject();
      Optional<List<String>> filter = plain ? Optional.empty() : item.get("extensions").strings();
      if (filter
          .filter(patterns -> patterns.stream().allMatch(pattern -> pattern.startsWith("-")))
          .isPresent()) continue;
      (plain ? item : item.get("source"))
          .string()
          .flatMap(
              source -> named(configs, Origin.PACKAGE, settings, source, filter.orElse(List.of())))
          .ifPresent(found::add);
    }
    for (String entry : entries)
      if (!isExclusion(entry))
        named(configs, Origin.LISTED, settings, entry, List.of()).ifPresent(found::add);
    Walk.children(folder.resolve("extensions")).stream()
        .sorted()
        .limit(MAX_ENTRIES)
        .filter(PiExtension::isCode)
        .filter(
            path ->
                entries.stream()
                    .noneMatch(
                        entry ->
                            isExclusion(entry)
                                && ("/" + entry.substring(1) + "/")
                                    .contains("/" + path.getFileName() + "/")))
        .forEach(
            path ->
                named(
                        configs,
                        Origin.DISCOVERED,
                        settings,
                        folder.relativize(path).toString(),
                        List.of())
                    .ifPresent(found::add));
    return found.stream();
  }

  /** Its name and that of its file or folder, in lower case and without a scope. */
  List<String> bareNames() {
    return Stream.concat(Stream.of(lastPart(name)), path.stream().map(PiExtension::fileName))
        .map(text -> text.toLowerCase(Locale.ROOT))
        .toList();
  }

  /**
   * Keeps pi from loading it. No code is deleted: a copied extension's folder may hold the config
   * that pisup reads.
   */
  Repair removal(Places places) {
    String file = places.display(settings);
    if (origin == Origin.DISCOVERED) {
      String pattern =
          "!"
              + entry.replaceAll("[*?\\[\\]{}()]", "[$0]")
              + (path.filter(Files::isDirectory).isPresent() ? "/**" : "");
      return change(
          "Add \"" + pattern + "\" to \"extensions\" in " + file,
          "extensions",
          places,
          list -> list.add(pattern));
    }
    String key = origin == Origin.PACKAGE ? "packages" : "extensions";
    return change(
        "Take " + entry + " out of \"" + key + "\" in " + file,
        key,
        places,
        list -> list.removeIf(this::isEntry));
  }

  /** Keeps pi from loading those of a package's extensions that the patterns exclude. */
  Repair narrowing(List<String> exclusions, Places places) {
    String what =
        "Give "
            + entry
            + " the \"extensions\" filter "
            + String.join(" ", exclusions)
            + " in "
            + places.display(settings);
    return change(
        what,
        "packages",
        places,
        list -> {
          for (int at = 0; at < list.size(); at++) {
            if (!isEntry(list.get(at))) continue;
            ObjectNode narrowed =
                list.get(at) instanceof ObjectNode given
                    ? given
                    : list.objectNode().put("source", entry);
            Stream.concat(filter.stream(), exclusions.stream())
                .forEach(narrowed.putArray("extensions")::add);
            list.set(at, narrowed);
          }
        });
  }

  private boolean isEntry(JsonNode item) {
    return (item.isObject() ? item.path("source") : item).asText().equals(entry);
  }

  private Repair change(String what, String key, Places places, Consumer<ArrayNode> change) {
    return Repair.editing(
        what,
        settings,
        places,
        present -> {
          ArrayNode list =
              JsonFile.of(present).root().node().path(key) instanceof ArrayNode given
                  ? given.deepCopy()
                  : JsonNodeFactory.instance.arrayNode();
          change.accept(list);
          return FileEditor.setting(List.of(key), list).apply(present);
        });
  }

  private static boolean isExclusion(String entry) {
    return entry.startsWith("!") || entry.startsWith("-");
  }

  private static Optional<PiExtension> named(
      Configs configs, Origin origin, Path settings, String entry, List<String> filter) {
    if (REMOTE.matcher(entry).matches()) {
      // A git ref may hold slashes.
      String address =
          entry
              .replaceFirst("^npm:", "")
              .replaceFirst("(/[^/@#]+/[^/@#]+|:[^/@#]+/[^/@#]+)[@#].*", "$1");
      String name = lastPart(address).replaceFirst("(\\.git)?([@#].*)?$", "");
      return Optional.of(new PiExtension(name, Optional.empty(), origin, settings, entry, filter));
    }
    try {
      Path path =
          new Places(configs.places().environment(), settings.resolveSibling(""))
              .resolve(entry.replaceFirst("^\\+", ""));
      String name =
          configs
              .json(path.resolve("package.json"))
              .root()
              .get("name")
              .string()
              .orElse(fileName(path));
      return Optional.of(new PiExtension(name, Optional.of(path), origin, settings, entry, filter));
    } catch (InvalidPathException notAPath) {
      return Optional.empty();
    }
  }

  /** The name of the checkout, where the path leads to an entry point inside one. */
  private static String fileName(Path path) {
    return lastPart(
        SCRIPT
            .matcher(path.toString())
            .replaceFirst("")
            .replaceFirst("(/src|/dist|/extensions)?/index$|/packages/host$", ""));
  }

  private static boolean isCode(Path path) {
    return SCRIPT.matcher(path.toString()).find()
        || ENTRY_POINTS.stream().map(path::resolve).anyMatch(Files::exists);
  }

  private static String lastPart(String name) {
    String bare = name.replaceFirst("/+$", "");
    return bare.substring(bare.lastIndexOf('/') + 1);
  }
}
