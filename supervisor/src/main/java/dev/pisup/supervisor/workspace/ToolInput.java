package dev.pisup.supervisor.workspace;

import static dev.pisup.supervisor.workspace.ToolShapes.unwrapped;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Places;
import dev.pisup.shell.Quoting;
import dev.pisup.shell.Script;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.ToolShapes.Shape;
import dev.pisup.supervisor.workspace.ToolShapes.Verb;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the commands, files and patches in one input, at any depth, by the names of its fields. */
final class ToolInput {
  /** Fields that choose among a tool's operations. */
  static final List<String> OPERATION = List.of("type", "action", "operation", "op", "command");

  private static final Set<String> STARTS = Set.of("start", "run", "exec", "execute");
  private static final Set<String> VIEWS = Set.of("view", "read");
  private static final Set<String> CHANGES =
      Set.of(
          "create",
          "create_file",
          "write",
          "edit",
          "update",
          "update_file",
          "replace",
          "str_replace");

  /** Fields that have no bearing on what is run or written. */
  static final Set<String> INCIDENTAL =
      Set.of(
          "name",
          "label",
          "title",
          "description",
          "explanation",
          "reason",
          "summary",
          "justification",
          "timeout",
          "timeout_ms",
          "timeoutMs",
          "background",
          "run_in_background",
          "is_background",
          "isBackground",
          "notify",
          "yield_time_ms",
          "max_output_tokens",
          "offset",
          "limit",
          "view_range",
          "replace_all",
          "replaceAll");

  private final String id;
  private final Verb verb;
  private final String tool;
  private final List<ToolCall> parts = new ArrayList<>();

  /**
   * Whether the tool may read it otherwise, as by giving a shell the text that was taken for JSON.
   */
  private boolean ambiguous;

  ToolInput(String id, String tool) {
    this(id, Verb.of(tool), tool);
  }

  ToolInput(String id, Verb verb, String tool) {
    this.id = id;
    this.verb = verb;
    this.tool = tool;
  }

  Shape read(JsonNode input, Places where) {
    String bare = verb == Verb.RUN ? "commands" : verb == Verb.READ ? "paths" : "patch";
    JsonNode rest =
        take(
            input.isTextual() || (input.isArray() && !bare.equals("patch"))
                ? JsonNodeFactory.instance.objectNode().set(bare, input)
                : input,
            where);
    boolean runs = parts.stream().anyMatch(ToolCall::isBash);
    boolean fitsName = runs == (verb == Verb.RUN || verb == Verb.MOVE);
    Optional<String> field =
        ToolField.COMMAND.in(input).stream()
            .filter(
                name ->
                    parts.size() == 1
                        && parts.get(0).isBash()
                        && parts.get(0).command().equals(input.path(name).textValue()))
            .findFirst();
    return new Shape(
        List.copyOf(parts),
        !parts.isEmpty() && fitsName && !ambiguous && isIncidental(rest),
        rest,
        field);
  }

  static boolean isIncidental(JsonNode rest) {
    return !rest.isArray()
        && rest.propertyStream()
            .allMatch(field -> INCIDENTAL.contains(field.getKey()) || field.getValue().isNull());
  }

  /** A change to a file, in a form that only its tool understands. */
  static ToolCall opaque(String id, Path file, JsonNode input, Path cwd) {
    return new ToolCall(id, "edit", input, cwd, Optional.of(file))
        .with(Set.of(ToolCall.Trait.FOREIGN));
  }

  /** A read or a deletion. */
  static ToolCall onFile(String id, String tool, Path file, Path cwd) {
    return new ToolCall(
        id,
        tool,
        JsonNodeFactory.instance.objectNode().put("path", file.toString()),
        cwd,
        Optional.of(file));
  }

  /** Adds the parts that it names, and returns what is left of it. */
  private JsonNode take(JsonNode node, Places outer) {
    if (node.isArray()) {
      ArrayNode left = JsonNodeFactory.instance.arrayNode();
      node.valueStream()
          .map(item -> take(item, outer))
          .filter(item -> !isUsedUp(item))
          .forEach(left::add);
      return left;
    }
    if (!(node instanceof ObjectNode object)) return node;
    ObjectNode rest = object.objectNode().setAll(object);
    int before = parts.size();
    Optional<String> folder =
        ToolField.FOLDER.textIn(rest).filter(name -> PathText.isValid(rest.path(name).asText()));
    Places where =
        folder
            .map(name -> new Places(outer.environment(), outer.resolve(rest.path(name).asText())))
            .orElse(outer);
    listMappedFiles(rest);
    if (!takeMove(rest, where)) takeFiles(rest, where);
    List<String> outputs = new ArrayList<>(ToolField.OUTPUT.in(rest));
    if (ToolShapes.copies(tool)) outputs.addAll(ToolField.DESTINATION.in(rest));
    for (String name : outputs)
      for (Path file : files(rest.path(name), where))
        ambiguous |= parts.add(opaque(id, file, object, where.cwd()));
    takePatches(rest, where);
    takeCommands(rest, where);
    for (String name : rest.propertyStream().map(Map.Entry::getKey).toList()) {
      int found = parts.size();
      JsonNode left = take(unwrapped(rest.path(name)), where);
      ambiguous |= parts.size() > found && rest.path(name).isTextual();
      if (parts.size() > found && isUsedUp(left)) rest.remove(name);
      else if (parts.size() > found) rest.set(name, left);
    }
    if (ToolShapes.isTerminal(tool)) addTyped(rest, where);
    if (parts.size() > before) folder.ifPresent(rest::remove);
    return rest;
  }

  private static boolean isUsedUp(JsonNode left) {
    return left.isContainerNode() && left.isEmpty();
  }

  private void takeCommands(ObjectNode rest, Places where) {
    int before = parts.size();
    List<String> names = new ArrayList<>(ToolField.COMMAND.in(rest));
    Optional<Boolean> inShell =
        ToolField.LANGUAGE
            .textIn(rest)
            .map(name -> ToolShapes.namesShell(rest.path(name).asText()));
    if (verb == Verb.RUN || inShell.orElse(false)) names.add("script");
    if (inShell.orElse(verb == Verb.RUN && ToolShapes.namesShell(tool))) names.add("code");
    List<String> programs = ToolField.PROGRAM.in(rest);
    if (verb == Verb.RUN || !ToolField.ARGUMENTS.in(rest).isEmpty()) names.addAll(0, programs);
    for (String name : names) {
      JsonNode value = name.equals("commands") ? unwrapped(rest.path(name)) : rest.path(name);
      if (name.equals("commands") && value.isArray()) {
        ambiguous |= rest.path(name).isTextual();
        ArrayNode each = rest.putArray(name);
        value.forEach(
            one -> each.add(one.isObject() ? one : rest.objectNode().set("command", one)));
        continue;
      }
      String command = line(value);
      if (command.isBlank()) continue;
      ambiguous |= programs.contains(name) && !Quoting.ifNeeded(command).equals(command);
      rest.remove(name);
      for (String field : ToolField.ARGUMENTS.in(rest)) {
        String arguments = line(rest.path(field));
        if (arguments.isEmpty()) continue;
        rest.remove(field);
        ambiguous |= !field.equals("args");
        command += " " + arguments;
      }
      if (!command.stripLeading().startsWith("*** Begin Patch"))
        parts.add(ToolCall.bash(id, command, where.cwd()));
      // Codex also applies a patch that comes as a command.
      if (command.contains("*** Begin Patch") || command.contains("apply_patch"))
        parts.addAll(Patches.calls(id, command, where));
    }
    if (parts.size() > before) takeOperation(rest, STARTS);
  }

  /**
   * Text that is not bash is meant for another program, but some of its lines may reach a shell.
   */
  private void addTyped(ObjectNode rest, Places where) {
    for (String name : ToolField.TYPED.in(rest)) {
      JsonNode value = rest.path(name);
      String command =
          bashIn(
              (value.isArray() ? value.valueStream() : Stream.of(value))
                  .filter(JsonNode::isTextual)
                  .map(JsonNode::asText)
                  .collect(joining("\n")));
      if (!command.isBlank()) ambiguous |= parts.add(ToolCall.bash(id, command, where.cwd()));
    }
  }

  /** The text if it is bash, and otherwise those of its lines that are. */
  static String bashIn(String text) {
    String lines = text.replace('\r', '\n');
    return isBash(lines) ? lines : lines.lines().filter(ToolInput::isBash).collect(joining("\n"));
  }

  private static boolean isBash(String text) {
    return Script.parse(text).problem().isEmpty();
  }

  /** A text as it is, or a list of words quoted. */
  private String line(JsonNode value) {
    if (value.isTextual()) return value.asText();
    if (!value.isArray() || !value.valueStream().allMatch(JsonNode::isValueNode)) return "";
    List<String> words = value.valueStream().map(JsonNode::asText).toList();
    List<String> quoted = words.stream().map(Quoting::ifNeeded).toList();
    ambiguous |= !quoted.equals(words);
    return String.join(" ", quoted);
  }

  private void takePatches(ObjectNode rest, Places where) {
    for (String name : ToolField.PATCH.in(rest)) {
      List<ToolCall> changes = Patches.calls(id, rest.path(name).asText(), where);
      if (changes.isEmpty()) changes = Patches.unified(id, rest.path(name).asText(), where);
      if (parts.addAll(changes)) rest.remove(name);
    }
  }

  private boolean takeMove(ObjectNode rest, Places where) {
    List<String> fields =
        Stream.of(ToolField.SOURCE, ToolField.DESTINATION)
            .flatMap(end -> end.textIn(rest).stream())
            .toList();
    List<Path> ends =
        fields.stream().flatMap(name -> ToolShapes.paths(rest.path(name), where)).toList();
    if (verb != Verb.MOVE || ends.size() != 2) return false;
    parts.add(
        ToolCall.bash(
            id,
            ends.stream()
                .map(end -> Quoting.ifNeeded(end.toString()))
                .collect(joining(" ", "mv ", "")),
            where.cwd()));
    rest.remove(fields);
    return true;
  }

  private void takeFiles(ObjectNode rest, Places where) {
    ObjectNode whole = rest.objectNode().setAll(rest);
    for (String name : ToolField.PATH.in(rest))
      if (rest.path(name).valueStream().anyMatch(JsonNode::isObject) && rest.path(name).isArray())
        rest.set(name, asObjects(rest.path(name)));
    List<String> usual =
        ToolField.PATH.in(rest).stream()
            .filter(name -> !files(rest.path(name), where).isEmpty())
            .toList();
    List<String> fields = usual.isEmpty() ? looseFileFields(rest, where) : usual;
    if (fields.isEmpty()) return;
    Path cwd = where.cwd();
    Optional<Function<Path, ToolCall>> part = change(rest, cwd);
    if (part.isEmpty()) {
      if (takeOperation(rest, Set.of("delete_file"))
          || verb == Verb.DELETE
          || (rest.size() == 2 && takeOperation(rest, Set.of("delete"))))
        part = Optional.of(file -> onFile(id, Effects.DELETE_TOOL, file, cwd));
      else if (verb == Verb.READ || takeOperation(rest, VIEWS))
        part = Optional.of(file -> onFile(id, "read", file, cwd));
      else if (verb == Verb.CHANGE) {
        part = Optional.of(file -> opaque(id, file, whole, cwd));
        takeOperation(rest, Set.of("insert", "append", "undo_edit"));
        takeOperation(rest, CHANGES);
      } else return;
    }
    // Which of several fields the tool reads cannot be told.
    ambiguous |= fields.size() > 1 || usual.isEmpty();
    ambiguous |= fields.stream().map(rest::path).anyMatch(ToolInput::holdsUri);
    fields.stream()
        .flatMap(name -> files(rest.remove(name), where).stream())
        .distinct()
        .map(part.get())
        .forEach(parts::add);
  }

  /** Those that name a file only by a {@code file:} URI, or by what the tool is called. */
  private List<String> looseFileFields(ObjectNode rest, Places where) {
    boolean expected =
        Set.of(Verb.CHANGE, Verb.DELETE, Verb.READ).contains(verb) && ToolShapes.worksOnFiles(tool);
    return rest.propertyStream()
        .map(Map.Entry::getKey)
        .filter(name -> !ToolField.PROSE_WORD.ends(name) && !ToolField.isBase(name))
        .filter(
            name ->
                holdsUri(rest.path(name))
                    || (expected
                        && (ToolField.PLACE_WORD.is(name) || ToolField.FILE_WORD.ends(name))
                        && !ToolShapes.isElsewhere(rest.path(name).asText())))
        .filter(name -> !files(rest.path(name), where).isEmpty())
        .toList();
  }

  private static boolean holdsUri(JsonNode value) {
    return (value.isArray() ? value.valueStream() : Stream.of(value))
        .anyMatch(one -> ToolShapes.isFileUri(one.asText()));
  }

  /** Turns {@code files: {NAME: CONTENT}} into the usual list. */
  private void listMappedFiles(ObjectNode rest) {
    if (verb != Verb.CHANGE
        || !ToolShapes.worksOnFiles(tool)
        || !(rest.path("files") instanceof ObjectNode byName)
        || !ToolField.PATH.in(byName).isEmpty()) return;
    ArrayNode list = rest.putArray("files");
    byName.forEachEntry(
        (name, value) -> {
          ObjectNode file = list.addObject();
          if (value instanceof ObjectNode fields) file.setAll(fields);
          else file.set(value.isArray() ? "edits" : "content", value);
          file.put(file.has("path") ? "target_path" : "path", name);
        });
  }

  /** Cline's lists mix paths with objects that hold one. */
  private static ArrayNode asObjects(JsonNode list) {
    ArrayNode objects = JsonNodeFactory.instance.arrayNode();
    list.forEach(one -> objects.add(one.isTextual() ? objects.objectNode().set("path", one) : one));
    return objects;
  }

  /** pi's own tools drop a leading {@code @}, and others may or may not. */
  private static List<Path> files(JsonNode named, Places where) {
    if (!(named.isArray() ? named.valueStream() : Stream.of(named)).allMatch(JsonNode::isTextual))
      return List.of();
    Stream<Path> bare =
        named.asText().startsWith("@")
            ? ToolShapes.paths(
                JsonNodeFactory.instance.textNode(named.asText().substring(1)), where)
            : Stream.empty();
    return Stream.concat(ToolShapes.paths(named, where), bare).toList();
  }

  /** The write or the edit that these fields spell out. */
  private Optional<Function<Path, ToolCall>> change(ObjectNode rest, Path cwd) {
    Optional<String> content =
        ToolField.CONTENT
            .textIn(rest)
            .or(() -> text(rest, List.of("text")).filter(name -> verb == Verb.CHANGE));
    if (content.isPresent()) {
      String text = rest.remove(content.get()).asText();
      takeOperation(rest, CHANGES);
      return Optional.of(file -> ToolCall.write(id, file, text, cwd));
    }
    Optional<String> diff = text(rest, List.of("diff", "patch"));
    if (diff.isPresent() && takeOperation(rest, Set.of("create_file"))) {
      String text = Patches.side(rest.remove(diff.get()).asText(), '+');
      return Optional.of(file -> ToolCall.write(id, file, text, cwd));
    }
    List<ToolCall.Replacement> edits = new ArrayList<>();
    if (diff.isPresent() && edits.addAll(Patches.replacements(rest.path(diff.get()).asText())))
      rest.remove(diff.get());
    takeReplacement(rest, edits);
    JsonNode several = unwrapped(rest.path("edits")).deepCopy();
    List<ToolCall.Replacement> listed = new ArrayList<>();
    if (several.isArray()
        && several
            .valueStream()
            .allMatch(
                one ->
                    one instanceof ObjectNode edit
                        && takeReplacement(edit, listed)
                        && isIncidental(edit))) {
      edits.addAll(listed);
      rest.remove("edits");
    }
    if (edits.isEmpty()) return Optional.empty();
    takeOperation(rest, CHANGES);
    return Optional.of(file -> ToolCall.edit(id, file, edits, cwd));
  }

  private static boolean takeReplacement(ObjectNode rest, List<ToolCall.Replacement> edits) {
    Optional<String> old = ToolField.OLD.textIn(rest);
    Optional<String> fresh = ToolField.NEW.textIn(rest);
    return old.isPresent()
        && fresh.isPresent()
        && edits.add(
            new ToolCall.Replacement(
                rest.remove(old.get()).asText(), rest.remove(fresh.get()).asText()));
  }

  private static boolean takeOperation(ObjectNode rest, Set<String> values) {
    Optional<String> field =
        OPERATION.stream().filter(name -> values.contains(rest.path(name).asText())).findFirst();
    field.ifPresent(rest::remove);
    return field.isPresent();
  }

  /** The first of these fields that holds a text. */
  private static Optional<String> text(JsonNode object, List<String> names) {
    return names.stream().filter(name -> object.path(name).isTextual()).findFirst();
  }
}
