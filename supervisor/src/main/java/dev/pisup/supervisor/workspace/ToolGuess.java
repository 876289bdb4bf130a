package dev.pisup.supervisor.workspace;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.pisup.config.Places;
import dev.pisup.shell.Quoting;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.ToolShapes.Verb;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a tool that pisup does not know may read, change or run, going by all the names in its
 * input. It is less sure than the {@link ToolShapes.Shape#parts parts}, so a rule that it meets
 * only asks.
 */
final class ToolGuess {
  /** No longer text is a path. */
  private static final int MAX_PATH_CHARS = 4096;

  /** A path is tried from no more folders than this. */
  private static final int MAX_BASES = 8;

  private static final Pattern LIKE_PATH = Pattern.compile("[^\\s./]*[./]\\S*");

  /** The first words of the fields that a tool writes to, and of those that it only reads. */
  private static final Pattern OUTPUT = Pattern.compile("(?i)out|outfile|outdir|output|save");

  private static final Pattern INPUT = Pattern.compile("(?i)source|src|from|input|template");

  /** These tools put what they make at their destination. */
  private static final Set<String> MAKERS =
      Set.of("export extract unzip unpack convert dump generate render clone sync link".split(" "));

  /**
   * What holds for the fields of one object, and of those inside it.
   *
   * @param bases the folders from which a relative path may start
   * @param name that of the tool, with the actions that the input chooses
   * @param hasPayload whether something stands there that a file could be filled with
   * @param inShell false if it names another language
   */
  private record Context(List<Path> bases, String name, boolean hasPayload, boolean inShell) {
    boolean alters() {
      return ToolShapes.alters(name) || (hasPayload && !ToolShapes.queries(name));
    }
  }

  private final Places where;
  private final String tool;
  private final boolean runsAnyField;
  private final Set<Path> named = new LinkedHashSet<>();
  private final Set<FileChange> changes = new LinkedHashSet<>();
  private final Set<String> commands = new LinkedHashSet<>();

  /**
   * @param parts what is known of the call, and is left out here
   */
  ToolGuess(ToolCall call, Places where, List<ToolCall> parts) {
    this.where = where;
    tool = ToolShapes.ownName(call);
    runsAnyField =
        parts.stream().noneMatch(ToolCall::isBash)
            && (ToolShapes.namesShell(tool)
                || (ToolShapes.isPlain(tool) && Verb.of(tool) == Verb.RUN));
    Context top = new Context(List.of(where.cwd()), tool, false, true);
    boolean proxied = ToolShapes.innerTool(call).isPresent();
    JsonNode own =
        proxied
            ? ToolShapes.unwrapped(ToolShapes.first(call.input(), "args", "arguments"))
            : call.input();
    walk("", own, top);
    // With an address beside it, even the path of `get` is where a download goes.
    if (!(proxied ? ToolShapes.endsInLooking(tool) : ToolShapes.looks(call))
        || ToolShapes.isElsewhere(own.path("url").asText()))
      files(own.path("path").asText(), top).forEach(file -> changes.add(change(file, top)));
    // A tool such as git or npm stands for the program of that name.
    if (ToolShapes.wordsOf(tool).size() == 1)
      addRun(tool, own, ToolShapes.first(own, "command", "subcommand"));

    Set<Path> known = new HashSet<>();
    for (ToolCall part : parts) {
      if (part.isBash()) commands.remove(part.command());
      part.path().ifPresent(named::remove);
      if (!part.tool().equals("read")) part.path().ifPresent(known::add);
    }
    changes.removeIf(change -> known.containsAll(change.targets()));
  }

  /** The files that it may read. */
  Stream<Path> named() {
    return named.stream();
  }

  Stream<FileChange> changes() {
    return changes.stream();
  }

  /** The shell code that it may run. */
  Stream<String> commands() {
    return commands.stream().map(ToolInput::bashIn).filter(command -> !command.isBlank());
  }

  private void walk(String field, JsonNode value, Context around) {
    JsonNode node = ToolField.PROSE_WORD.ends(field) ? value : ToolShapes.unwrapped(value);
    if (node.isObject()) walkObject(field, node, inside(node, around));
    else if (node.isArray()) {
      if (isCommand(field, around)) commands.add(line(node));
      node.forEach(item -> walk(field, item, around));
    } else if (node.isTextual()) {
      if (isCommand(field, around)) commands.add(node.asText());
      if (!ToolField.PROSE_WORD.ends(field) || field.matches("(?i)files?[_-]?pattern"))
        addFile(field, node.asText(), around);
    }
  }

  private void walkObject(String field, JsonNode object, Context context) {
    boolean mapsFiles = ToolField.FILE_WORD.ends(field) && !ToolShapes.queries(context.name);
    boolean hasOwnName = !ToolField.PATH.in(object).isEmpty();
    object.forEachEntry(
        (key, value) -> {
          boolean likePath = LIKE_PATH.matcher(key).matches();
          if (likePath ? mapsFiles || context.alters() : mapsFiles && !hasOwnName)
            files(key, context).forEach(file -> changes.add(change(file, context)));
          if (value.isTextual()
              && (ToolField.PROGRAM.is(key)
                  || ToolField.SCRIPT_WORD.ends(key)
                  || key.equals("file"))) addRun(value.asText(), object, MissingNode.getInstance());
          walk(
              ToolField.SCRIPT_WORD.ends(field) && value.isTextual() ? field : key, value, context);
        });
  }

  private Context inside(JsonNode object, Context outer) {
    Set<Path> bases = new LinkedHashSet<>(outer.bases);
    StringBuilder name = new StringBuilder(outer.name);
    boolean hasPayload = outer.hasPayload;
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = field.getKey();
      String text = field.getValue().asText();
      if (ToolInput.OPERATION.contains(key) && text.matches("[\\w-]{1,40}"))
        name.append(' ').append(text);
      hasPayload |= ToolField.PAYLOAD_WORD.ends(key) && !field.getValue().isBoolean();
      if (ToolField.isBase(key) || ToolField.FOLDER_WORD.ends(key) || ToolField.FOLDER.is(key))
        files(text, outer).forEach(bases::add);
      // A new name may count from the folder of the old one.
      else if (Verb.of(tool) == Verb.MOVE && (ToolField.PATH.is(key) || ToolField.SOURCE.is(key)))
        files(text, outer).flatMap(file -> Stream.ofNullable(file.getParent())).forEach(bases::add);
    }
    return new Context(
        bases.stream().limit(MAX_BASES).toList(),
        name.toString(),
        hasPayload,
        ToolField.LANGUAGE
            .textIn(object)
            .map(key -> ToolShapes.namesShell(object.path(key).asText()))
            .orElse(outer.inShell));
  }

  private boolean isCommand(String field, Context context) {
    return context.inShell
        && (ToolField.SCRIPT_WORD.ends(field)
            || (runsAnyField
                && (ToolShapes.isTerminal(tool) || !ToolField.TALK_WORD.ends(field))
                && !ToolInput.INCIDENTAL.contains(field)
                && !ToolInput.OPERATION.contains(field)));
  }

  /** The program with the object's arguments, if there are any. */
  private void addRun(String program, JsonNode object, JsonNode subcommand) {
    String arguments =
        Stream.concat(
                Stream.of(subcommand), ToolField.ARGUMENTS.in(object).stream().map(object::path))
            .map(ToolGuess::line)
            .filter(words -> !words.isEmpty())
            .collect(joining(" "));
    if (!arguments.isEmpty()) commands.add(program + " " + arguments);
  }

  private static String line(JsonNode words) {
    return words.isArray()
        ? words
            .valueStream()
            .filter(JsonNode::isValueNode)
            .map(word -> Quoting.ifNeeded(word.asText()))
            .collect(joining(" "))
        : words.asText();
  }

  private void addFile(String field, String text, Context context) {
    if (ToolField.isBase(field)) return;
    String first = ToolShapes.wordsOf(field).stream().findFirst().orElse("");
    boolean isFile =
        ToolShapes.isFileUri(text)
            || ToolField.FILE_WORD.ends(field)
            || ToolField.PATH.is(field)
            || first.startsWith("file");
    boolean isPlace = ToolField.PLACE_WORD.ends(field) || ToolField.PLACE_WORD.is(first);
    boolean onFiles = ToolShapes.worksOnFiles(tool);
    if (isFile || (isPlace && onFiles)) files(text, context).forEach(named::add);

    boolean isOnlyRead = INPUT.matcher(first).matches() && Verb.of(context.name) != Verb.MOVE;
    boolean fits =
        isFile
            || isPlace
            || ToolField.FOLDER_WORD.ends(field)
            || ((onFiles || context.hasPayload) && LIKE_PATH.matcher(text).matches());
    if (OUTPUT.matcher(first).matches()
        || (fits && !isOnlyRead && context.alters())
        || (isPlace && ToolShapes.wordsOf(context.name).stream().anyMatch(MAKERS::contains)))
      files(text, context).forEach(file -> changes.add(change(file, context)));
  }

  private Stream<Path> files(String text, Context context) {
    if (text.length() > MAX_PATH_CHARS || text.contains("\n") || ToolShapes.isElsewhere(text))
      return Stream.empty();
    return Stream.of(text, text.replaceFirst("^@", ""))
        .distinct()
        .map(TextNode::valueOf)
        .flatMap(
            path ->
                context.bases.stream()
                    .flatMap(
                        base -> ToolShapes.paths(path, new Places(where.environment(), base))));
  }

  private static FileChange change(Path file, Context context) {
    return Verb.of(context.name) == Verb.DELETE
        ? FileChange.of(
            FileEffect.Kind.REMOVE, file, FileChange.Trait.GUESSED, FileChange.Trait.RECURSIVE)
        : FileChange.of(FileEffect.Kind.WRITE, file, FileChange.Trait.GUESSED);
  }
}
