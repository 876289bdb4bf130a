package dev.pisup.supervisor.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.agent.ToolCall;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts the calls of other agents' and extensions' tools into pi's terms, which all features know.
 * The tools' names are here, and their fields in {@link ToolField}. {@link ToolGuess} covers what
 * fits no shape.
 */
public final class ToolShapes {
  /** What a tool's name says that it does. Of two in one name, the first here counts. */
  enum Verb {
    DELETE("delete remove rm"),
    MOVE("move rename mv relocate"),
    CHANGE("write save create edit editor multiedit replace patch append insert"),
    RUN("bash sh zsh shell exec execute run command commands cmd terminal process job monitor"),
    READ("read view"),
    /** These words say nothing by themselves, and leave the others' meaning as it is. */
    NONE(
        "file files fs to in into str string text based tool multi apply search notebook background bg interactive start control smart");

    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<String> words;

    Verb(String words) {
      this.words = Set.of(words.split(" "));
    }

    static Verb of(String tool) {
      List<String> named = wordsOf(tool);
      return Stream.of(values())
          .filter(verb -> named.stream().anyMatch(verb.words::contains))
          .findFirst()
          .orElse(NONE);
    }
  }

  /** To-do lists and questions to the user, in lower case and without separators. */
  private static final Set<String> HARMLESS =
      Set.of(
          "todo",
          "todos",
          "todoread",
          "todowrite",
          "writetodos",
          "readtodos",
          "managetodolist",
          "updateplan",
          "question",
          "questionnaire",
          "askuser",
          "askquestion",
          "askuserquestion",
          "askfollowupquestion");

  /** Names of tools that look at files, in lower case and without separators. */
  private static final Pattern LOOKING =
      Pattern.compile(
          "(start|directory)?(read|view|get|grep|glob|search|find|list|ls|tree)(many|multiple|text|media|files?|contents?|dir|directory|search|info|withsizes)*");

  /** Words in the names of tools that can type into a running program. */
  private static final Set<String> TERMINALS =
      Set.of("bash sh zsh shell exec terminal process stdin tmux pty keys".split(" "));

  private static final Set<String> SHELLS = Set.of("bash", "sh", "zsh", "shell");

  /** Words in the names of tools whose destination is a file. */
  private static final Set<String> COPIES = Set.of("copy", "cp", "download");

  /** Besides the verbs, these words suggest a change, though not which. */
  private static final Set<String> ALTERS =
      Set.of(
          "apply fix format modify set touch update put store overwrite rewrite truncate trash unlink erase mkdir chmod symlink refactor restore revert scaffold"
              .split(" "));

  /** Words in the names of tools that are not expected to change what they are given. */
  private static final Set<String> QUERIES =
      Set.of("read view get list ls search find grep glob tree info stat show describe".split(" "));

  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:");
  private static final Pattern FILE_URI =
      Pattern.compile("(?is)file:(?://[^/]*(?=/)|//)?([^?#]*).*");

  /** With only these fields, pi-mcp-adapter's {@code mcp} lists and describes tools. */
  private static final Set<String> MCP_LOOKUP =
      Set.of(
          "search",
          "describe",
          "instructions",
          "server",
          "regex",
          "includeSchemas",
          "limit",
          "offset");

  /** Besides the tools, whose calls are judged, a script can reach only the paid {@code models}. */
  private static final Pattern BEYOND_TOOLS =
      Pattern.compile("(?<![\\w/.-])(models|globalThis)\\b(?![/-])");

  private static final Pattern WORD_BREAK = Pattern.compile("[^A-Za-z0-9]+|(?<=[a-z])(?=[A-Z])");

  private ToolShapes() {}

  /**
   * What a call amounts to.
   *
   * @param parts one for each command or file that it names
   * @param whole whether it does nothing else; otherwise the parts are a guess, and can only
   *     restrict it
   * @param rest the input without what the parts hold
   * @param commandField the top-level field whose text is the command, if that is the only part
   */
  public record Shape(
      List<ToolCall> parts, boolean whole, JsonNode rest, Optional<String> commandField) {
    static final Shape NONE =
        new Shape(List.of(), false, MissingNode.getInstance(), Optional.empty());
  }

  /** A tool that a user has described. Its fields are dotted paths into its input. */
  public record Custom(String name, List<String> pathFields, Optional<String> patchField) {
    /** The files that a call to it writes. */
    public Stream<Path> written(ToolCall call, Places where) {
      Function<String, JsonNode> at = field -> dotted(call.input(), field);
      return Stream.concat(
          pathFields.stream().flatMap(field -> paths(at.apply(field), where)),
          patchField
              .map(at)
              .map(JsonNode::asText)
              .filter(patch -> patch.strip().endsWith("*** End Patch"))
              .stream()
              .flatMap(patch -> Patches.calls(call.id(), patch, where).stream())
              .flatMap(change -> change.target().stream()));
    }
  }

  /** The parts of another agent's call, if its tool's name says plainly what it does. */
  public static List<ToolCall> of(String id, String name, JsonNode input, Places where) {
    return isPlain(name) ? new ToolInput(id, name).read(input, where).parts() : List.of();
  }

  static Shape of(ToolCall call, Places where, ToolSettings settings) {
    for (ToolSettings.Described tool : settings.shapes())
      if (Globs.matchesWord(tool.tool().strip(), call.tool())) {
        Shape shape = described(tool, call, where);
        if (!shape.parts().isEmpty()) return shape;
      }
    Shape shape =
        new ToolInput(call.id(), looks(call) ? ownName(call) : innerTool(call).orElse(call.tool()))
            .read(call.input(), where);
    boolean adds = wordsOf(call.tool()).stream().anyMatch(Set.of("append", "insert")::contains);
    return isPlain(call.tool()) && !adds
        ? shape
        : new Shape(shape.parts(), false, shape.rest(), Optional.empty());
  }

  private static Shape described(ToolSettings.Described tool, ToolCall call, Places where) {
    ObjectNode usual = JsonNodeFactory.instance.objectNode();
    JsonNode rest = call.input().deepCopy();
    tool.fields()
        .forEach(
            (name, field) -> {
              JsonNode value = dotted(call.input(), field);
              if (!value.isMissingNode()) usual.set(name, value);
              if (rest instanceof ObjectNode object) object.remove(field);
            });
    Shape shape = new ToolInput(call.id(), Verb.CHANGE, "").read(usual, where);
    // Without its content, a change can only be shown by the whole input.
    List<ToolCall> parts =
        shape.parts().stream()
            .map(
                part ->
                    part.isPlain()
                        ? part
                        : ToolInput.opaque(
                            call.id(), part.path().orElseThrow(), call.input(), part.cwd()))
            .toList();
    return new Shape(
        parts,
        ToolInput.isIncidental(shape.rest()),
        rest,
        shape.commandField().map(tool.fields()::get).filter(call.input()::has));
  }

  /**
   * Whether it changes nothing and reaches nothing outside, or only through calls that are judged.
   */
  static boolean isHarmless(ToolCall call) {
    JsonNode input = call.input();
    return call.has(ToolCall.Trait.READ_ONLY)
        || HARMLESS.contains(String.join("", wordsOf(call.tool())))
        || (call.tool().equals("mcp")
            && input.propertyStream().allMatch(field -> MCP_LOOKUP.contains(field.getKey())))
        || (call.tool().equals("codemode")
            && call.has(ToolCall.Trait.BUILT_IN)
            && !BEYOND_TOOLS.matcher(input.path("code").asText()).find());
  }

  /** Whether its name says that it only looks at files. That is no reason to let it pass. */
  static boolean looks(ToolCall call) {
    return LOOKING.matcher(String.join("", wordsOf(ownName(call)))).matches();
  }

  /** The same of a name that may start with its server's, as {@code fs_read_file} does. */
  static boolean endsInLooking(String name) {
    List<String> words = wordsOf(name);
    return !alters(name)
        && IntStream.range(0, words.size())
            .anyMatch(
                at -> LOOKING.matcher(String.join("", words.subList(at, words.size()))).matches());
  }

  /** Without the MCP server that pi puts before it, and behind a proxy that of the inner tool. */
  static String ownName(ToolCall call) {
    return innerTool(call).orElse(call.tool()).replaceFirst("^mcp__.*__", "");
  }

  /** Whether the name of a tool or of its action suggests a change. */
  static boolean alters(String name) {
    return Set.of(Verb.DELETE, Verb.MOVE, Verb.CHANGE).contains(Verb.of(name))
        || wordsOf(name).stream().anyMatch(ALTERS::contains);
  }

  static boolean queries(String name) {
    return !alters(name) && wordsOf(name).stream().anyMatch(QUERIES::contains);
  }

  /** Whether a field with a loose name, such as {@code target}, means a file to this tool. */
  static boolean worksOnFiles(String tool) {
    return isPlain(tool)
        || wordsOf(tool).stream().anyMatch(Set.of("file", "files", "fs")::contains);
  }

  /** The files and folders in the top-level fields of its input, whatever it does with them. */
  static Stream<Path> named(ToolCall call, Places where) {
    return Stream.concat(
            ToolField.PATH.in(call.input()).stream(),
            looks(call) ? Stream.of("include", "dir_path") : Stream.empty())
        .flatMap(field -> paths(call.input().path(field), where));
  }

  /**
   * The wildcards by which a tool such as {@code read_many_files} chooses the files that it reads.
   */
  static List<String> wildcards(ToolCall call) {
    if (!looks(call) || Verb.of(call.tool()) != Verb.READ) return List.of();
    return Stream.concat(
            ToolField.PATH.in(call.input()).stream(),
            Stream.of("include", "pattern", "patterns", "glob", "globs"))
        .map(call.input()::path)
        .flatMap(named -> named.isArray() ? named.valueStream() : Stream.of(named))
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .filter(text -> PathText.isValid(text) && text.matches("(?s).*[*?\\[{(].*"))
        .toList();
  }

  static boolean isTerminal(String tool) {
    return wordsOf(tool).stream().anyMatch(TERMINALS::contains);
  }

  static boolean namesShell(String name) {
    return wordsOf(name).stream().anyMatch(SHELLS::contains);
  }

  static boolean copies(String tool) {
    return wordsOf(tool).stream().anyMatch(COPIES::contains);
  }

  /** The MCP tool that a call to a proxy names. With an action, pi-mcp-adapter ignores the name. */
  static Optional<String> innerTool(ToolCall call) {
    return Optional.ofNullable(call.input().path("tool").textValue())
        .filter(
            tool ->
                call.tool().startsWith("mcp")
                    && !tool.isEmpty()
                    && !call.input().hasNonNull("action"));
  }

  /**
   * The names by which a rule may mean the call's tool. A proxy's {@code db_query} is also {@code
   * mcp__db__query}, as pi would name it.
   */
  public static List<String> names(ToolCall call) {
    Set<String> names = new LinkedHashSet<>(List.of(call.tool()));
    String server = call.input().path("server").asText(call.tool().replaceFirst("^mcp_*", ""));
    for (String inner : innerTool(call).stream().toList())
      for (String tool : List.of(inner, inner.replace('-', '_'), inner.replace('_', '-'))) {
        names.add(tool);
        if (!server.isEmpty()) names.add("mcp__" + server + "__" + inner);
        for (int at = 1; at < tool.length(); at++)
          if (inner.charAt(at) == '_' || inner.charAt(at) == '-') {
            String owner = tool.substring(0, at);
            if (server.isEmpty() || wordsOf(server).equals(wordsOf(owner)))
              names.add("mcp__" + owner + "__" + inner.substring(at + 1).replace('-', '_'));
          }
      }
    return List.copyOf(names);
  }

  /**
   * What a yes to this call may be extended to, each as the tool's name and what narrows it. Empty
   * if only to the very same call.
   */
  public static List<String> scopes(Effects effects, Places places) {
    ToolCall call = effects.call();
    String tool = call.tool();
    if (effects.parts().stream().anyMatch(part -> part.call().isBash())) return List.of();
    if (isTerminal(tool)
        && ToolField.TYPED.in(call.input()).stream().anyMatch(call.input()::hasNonNull))
      return List.of();
    Optional<String> inner = innerTool(call);
    if (inner.isPresent()) {
      String server = call.input().path("server").asText();
      return List.of(tool + " " + (server.isEmpty() ? "" : server + "/") + inner.get());
    }
    if (tool.startsWith("mcp__")) return List.of(tool);
    if (Set.of("mcp", "mcpScript", "powershell").contains(tool)) return List.of();
    List<String> files =
        effects.parts().stream()
            .filter(Effects::mayChange)
            .flatMap(part -> part.call().path().stream())
            .map(file -> tool + " " + places.display(RealPaths.of(file)))
            .distinct()
            .toList();
    // What such a tool is given may be code that it runs.
    if (!files.isEmpty())
      return wordsOf(tool).stream().anyMatch(Verb.RUN.words::contains) ? List.of() : files;
    if (!isPlain(tool)) return List.of(tool);
    // A grant for the whole of such a tool would cover the commands of its other calls.
    return Stream.ofNullable(call.input().path("action").textValue())
        .map(action -> tool + " " + action)
        .toList();
  }

  /**
   * {@code run_command} is plain. {@code npm} and {@code ssh_exec} may mean something else by a
   * command.
   */
  static boolean isPlain(String tool) {
    Verb verb = Verb.of(tool);
    return verb != Verb.NONE
        && wordsOf(tool).stream()
            .allMatch(word -> verb.words.contains(word) || Verb.NONE.words.contains(word));
  }

  static List<String> wordsOf(String name) {
    return WORD_BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static JsonNode dotted(JsonNode input, String field) {
    return input.at("/" + field.replace("~", "~0").replace("/", "~1").replace('.', '/'));
  }

  /** A path or a list of them, each a string or an object with a {@code path}. */
  public static Stream<Path> paths(JsonNode named, Places where) {
    return (named.isArray() ? named.valueStream() : Stream.of(named))
        .map(one -> one.isObject() ? one.path("path") : one)
        .filter(one -> one.isTextual() && !one.asText().isBlank())
        .flatMap(path -> readings(path.asText()))
        .filter(PathText::isValid)
        .map(where::resolve)
        .distinct();
  }

  /** Tools differ: some decode a {@code file:} URI, some cut its scheme off, and some know none. */
  private static Stream<String> readings(String path) {
    Matcher uri = FILE_URI.matcher(path);
    if (!uri.matches()) return Stream.of(path);
    String escaped = uri.group(1).replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return Stream.concat(
        Stream.of(URLDecoder.decode(escaped, UTF_8), path.replaceFirst("(?i)^file:(//)?", "")),
        Stream.of(path).filter(text -> text.contains("..")));
  }

  static boolean isFileUri(String text) {
    return text.regionMatches(true, 0, "file:", 0, "file:".length());
  }

  /** An address on the web or in some other store. */
  static boolean isElsewhere(String text) {
    return SCHEME.matcher(text).lookingAt() && !isFileUri(text);
  }

  /** The first of these that is there. A name may be a path, as in {@code preToolUse/toolName}. */
  public static JsonNode first(JsonNode object, String... names) {
    for (String name : names) {
      JsonNode found = object.at("/" + name);
      if (!found.isMissingNode() && !found.isNull()) return found;
    }
    return MissingNode.getInstance();
  }

  /** Some agents send an object or a list as a string. */
  public static JsonNode unwrapped(JsonNode value) {
    try {
      JsonNode inner =
          value.asText().startsWith("{") || value.asText().startsWith("[")
              ? Json.tree(value.asText())
              : value;
      return inner.isContainerNode() ? inner : value;
    } catch (Json.Invalid plainText) {
      return value;
    }
  }
}
