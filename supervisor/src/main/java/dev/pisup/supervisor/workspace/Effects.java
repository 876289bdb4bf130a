package dev.pisup.supervisor.workspace;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.Quoting;
import dev.pisup.shell.readonly.Classifier;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Syntax;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.supervisor.agent.ToolCall;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one call runs, reads, writes and deletes, and what cannot be known of that. Each answer is
 * worked out once, against the disk as it is when it is first asked for.
 *
 * <p>The call of another extension's tool has {@link #parts}: the bash, write and edit calls that
 * it amounts to. The gate shows each to the features as a call of its own, after the call itself.
 */
public final class Effects {
  /** pi has no such tool, but other agents do. */
  public static final String DELETE_TOOL = "delete";

  /** A shorter command reaches no limit of the parser's, and is spared the search for one. */
  private static final int SURELY_PARSED_CHARS = 100_000;

  private static final String TOO_MANY_WORDS =
      Syntax.TOO_LARGE + "10,000 words for a command that may change something";

  private static final Set<String> READING_TOOLS =
      Set.of("read", "grep", "find", "ls", "tool_search");

  /**
   * A file that the call names, and so may read.
   *
   * @param sure otherwise the word may be mere text, or name a file in another folder or commit
   */
  public record Mention(Path file, Span span, boolean sure) {}

  /** A top-level field of a call's input, and the effects of the command that it holds. */
  public record CommandField(String name, Effects effects) {}

  private final ToolCall call;
  private final Places places;
  private final Optional<ShellCode> command;
  private final Optional<ToolCall> origin;
  private final ToolShapes.Shape shape;
  private final List<Effects> parts;
  private final boolean harmless;
  private final Optional<ToolGuess> guess;
  private final Expansion expansion = new Expansion();
  private int roomForWords;
  private @Nullable WorkingFolders folders;
  private @Nullable List<Finding> findings;
  private @Nullable List<ShellCode> code;
  private @Nullable List<FileChange> changes;
  private @Nullable List<FileChange> plainChanges;
  private @Nullable List<Mention> mentions;

  /** Within a session, {@link Workspace#effects} has the one that the gate made. */
  public Effects(ToolCall call, Places places) {
    this(call, places, ToolSettings.SECTION::defaults, Optional.empty());
  }

  Effects(
      ToolCall call, Places places, Supplier<ToolSettings> settings, Optional<ToolCall> origin) {
    this.call = call;
    this.origin = origin;
    this.places = new Places(places.environment(), call.cwd());
    Optional<String> text =
        call.isBash() && call.input().path("command").isTextual()
            ? Optional.of(call.command())
            : call.path()
                .filter(path -> call.tool().equals(DELETE_TOOL))
                .map(path -> "rm -r " + Quoting.ifNeeded(path.toString()));
    command =
        text.map(
            line ->
                new ShellCode(
                    line,
                    new PathResolver(call.cwd(), places.home()),
                    Optional.empty(),
                    Launchers.Place.HERE));
    boolean replaced = call.has(ToolCall.Trait.FOREIGN) && !READING_TOOLS.contains(call.tool());
    shape =
        origin.isEmpty() && (replaced || !isInPisTerms())
            ? ToolShapes.of(call, this.places, settings.get())
            : ToolShapes.Shape.NONE;
    parts =
        shape.parts().stream()
            .filter(part -> !isItself(part))
            .map(part -> new Effects(part.by(call.agent()), places, settings, Optional.of(call)))
            .toList();
    harmless =
        !isInPisTerms()
            && !shape.whole()
            && settings.get().passHarmless()
            && ToolShapes.isHarmless(call)
            && parts.stream().noneMatch(part -> part.call.path().isPresent() && part.mayChange());
    guess =
        isUnknownTool() || (harmless && call.has(ToolCall.Trait.READ_ONLY))
            ? Optional.of(new ToolGuess(call, this.places, shape.parts()))
            : Optional.empty();
  }

  private boolean isInPisTerms() {
    return command.isPresent() || call.target().isPresent() || READING_TOOLS.contains(call.tool());
  }

  /** A tool that has replaced one of pi's is judged as that, and may name more besides. */
  private boolean isItself(ToolCall part) {
    return part.isBash()
        ? call.isBash() && part.command().equals(call.command()) && part.cwd().equals(call.cwd())
        : call.target().isPresent() && part.target().equals(call.target());
  }

  /** The commands and files that another extension's tool names; none for pi's own. */
  public List<Effects> parts() {
    return parts;
  }

  /** Whether the call does nothing but its {@link #parts}. Otherwise those are a guess. */
  public boolean isOnlyItsParts() {
    return shape.whole() && !isInPisTerms();
  }

  /** The input without what the {@link #parts} hold. */
  public JsonNode restOfInput() {
    return shape.rest();
  }

  /** The call of which this is a part. */
  public Optional<ToolCall> origin() {
    return origin;
  }

  /** Where the command is, if the call is one shell command and nothing else. */
  public Optional<CommandField> commandField() {
    if (call.isBash() && command.isPresent()) return Optional.of(new CommandField("command", this));
    return shape
        .commandField()
        .filter(name -> isOnlyItsParts())
        .map(name -> new CommandField(name, parts.get(0)));
  }

  public ToolCall call() {
    return call;
  }

  /** The shell command that the call is, or amounts to. */
  public Optional<ShellCode> command() {
    return command;
  }

  /** The programs that the command itself starts, through wrappers too. */
  public List<Invocation> runs() {
    return command.map(ShellCode::runs).orElse(List.of());
  }

  /**
   * The command, then the code that it hands on: to ssh, a container, an interpreter or a script.
   * Of an unknown tool, what its input may have run.
   */
  public synchronized List<ShellCode> code() {
    if (code == null) {
      List<ShellCode> all = new ArrayList<>();
      command.ifPresent(
          outermost -> {
            roomForWords = ShellCode.MAX_WORDS - outermost.words();
            if (roomForWords < 0) all.add(outermost);
            else roomForWords = outermost.collect(all, 0, roomForWords);
          });
      guess.filter(one -> !harmless).ifPresent(one -> addGuessed(one.commands(), all));
      code = List.copyOf(all);
    }
    return code;
  }

  private void addGuessed(Stream<String> commands, List<ShellCode> all) {
    PathResolver where = new PathResolver(call.cwd(), places.home());
    roomForWords = ShellCode.MAX_WORDS;
    for (Iterator<String> lines = commands.iterator(); lines.hasNext() && roomForWords >= 0; ) {
      ShellCode one =
          new ShellCode(lines.next(), where, Optional.of(ShellCode.NOWHERE), Launchers.Place.HERE);
      roomForWords -= one.words();
      if (roomForWords >= 0) roomForWords = one.collect(all, 0, roomForWords);
    }
  }

  /**
   * Why the command is too large to be judged, if it is. It then has no {@link #changes} or {@link
   * #mentions}, and this is its only finding.
   */
  public synchronized Optional<String> limitPassed() {
    if (command.isEmpty()) return Optional.of(TOO_MANY_WORDS).filter(why -> hasTooManyWords());
    return hasTooManyWords() || call.command().length() >= SURELY_PARSED_CHARS
        ? findings().stream()
            .map(Finding::reason)
            .filter(reason -> reason.contains(Syntax.TOO_LARGE))
            .findFirst()
        : Optional.empty();
  }

  /** Why the command is not known to be read-only. */
  public synchronized List<Finding> findings() {
    if (findings == null) findings = command.map(this::findingsOf).orElse(List.of());
    return findings;
  }

  private List<Finding> findingsOf(ShellCode outermost) {
    List<Finding> all = new ArrayList<>(outermost.script().findings());
    boolean tooLarge = hasTooManyWords();
    VersionPins pins = new VersionPins(places);
    for (Invocation run : runs()) {
      if (tooLarge && !all.isEmpty()) break;
      pins.finding(run, () -> foldersOf(run))
          .filter(
              pin ->
                  Classifier.readsRemote(run)
                      || all.stream().noneMatch(other -> other.run().equals(Optional.of(run))))
          .ifPresent(all::add);
    }
    return tooLarge && !all.isEmpty()
        ? List.of(new Finding(TOO_MANY_WORDS, ShellCode.NOWHERE, Optional.empty()))
        : List.copyOf(all);
  }

  private boolean hasTooManyWords() {
    return (!code().isEmpty() || guess.isPresent()) && roomForWords < 0;
  }

  /** Whether pisup does not know the tool, which may then do anything. */
  public boolean isUnknownTool() {
    return !isInPisTerms() && !shape.whole() && !harmless;
  }

  /** False only for a call that is known to change nothing. */
  public boolean mayChange() {
    return isUnknownTool()
        || call.target().isPresent()
        || !findings().isEmpty()
        || (!harmless && parts.stream().anyMatch(Effects::mayChange));
  }

  /** As a call of pi's read tool. */
  public boolean neitherRunsNorChanges() {
    return command.isEmpty() && !mayChange();
  }

  /** Whether it may use this file while it runs; a call that names no one file may use any. */
  public boolean mayUse(Path file) {
    return call.path().map(path -> RealPaths.of(path).equals(RealPaths.of(file))).orElse(true);
  }

  /** The changes on this machine that can be seen. A program or an unknown tool may make more. */
  public synchronized List<FileChange> changes() {
    if (changes == null) changes = command.isPresent() ? changesOfCode().toList() : changesOfTool();
    return changes;
  }

  private Stream<FileChange> changesOfCode() {
    return localCode().flatMap(one -> one.changes(expansion).stream());
  }

  private List<FileChange> changesOfTool() {
    List<FileChange> guessed =
        guess.filter(one -> !harmless).stream().flatMap(ToolGuess::changes).toList();
    return Stream.of(
            call.path().filter(file -> call.target().isPresent()).stream()
                .map(file -> FileChange.of(FileEffect.Kind.WRITE, file)),
            guessed.stream(),
            wildcardChanges(guessed),
            // Code in another language often reads as a redirection to somewhere unknown.
            changesOfCode().filter(change -> !change.is(FileChange.Trait.OPEN_ENDED)))
        .flatMap(some -> some)
        .toList();
  }

  /**
   * Another extension's tool may take a path for a pattern, as those that replace across files do.
   */
  private Stream<FileChange> wildcardChanges(List<FileChange> guessed) {
    List<String> patterns =
        Stream.concat(
                parts.stream()
                    .filter(Effects::mayChange)
                    .flatMap(part -> part.call.path().stream()),
                guessed.stream().flatMap(change -> change.targets().stream()))
            .map(
                file ->
                    (file.startsWith(call.cwd()) ? call.cwd().relativize(file) : file).toString())
            .filter(path -> path.contains("*") || path.contains("{"))
            .toList();
    return expansion.of(patterns, call.cwd()).stream()
        .map(file -> FileChange.of(FileEffect.Kind.WRITE, file, FileChange.Trait.GUESSED));
  }

  /** Those of the {@link #changes} that the call itself spells out. */
  public synchronized List<FileChange> plainChanges() {
    if (plainChanges == null)
      plainChanges =
          changes().stream().filter(change -> !change.is(FileChange.Trait.GUESSED)).toList();
    return plainChanges;
  }

  public synchronized List<Mention> mentions() {
    if (mentions == null)
      mentions =
          Stream.concat(
                  command.isPresent() ? Stream.empty() : mentionsOfTool(),
                  localCode().flatMap(one -> one.mentions(expansion).stream()))
              .toList();
    return mentions;
  }

  private Stream<Mention> mentionsOfTool() {
    List<Path> sure =
        call.path()
            .map(Stream::of)
            .orElseGet(
                () ->
                    Stream.concat(
                        ToolShapes.named(call, places),
                        expansion.of(ToolShapes.wildcards(call), call.cwd()).stream()))
            .toList();
    return Stream.concat(
        sure.stream().map(file -> new Mention(file, ShellCode.NOWHERE, true)),
        guess.stream()
            .flatMap(ToolGuess::named)
            .map(file -> new Mention(file, ShellCode.NOWHERE, false)));
  }

  /** Whether the wildcards in what has been asked for so far reach too many files to list. */
  public synchronized boolean isCut() {
    return expansion.isCut();
  }

  /** The folders in which one of its {@link #runs} may start; none if that cannot be told. */
  public synchronized List<Path> foldersOf(Invocation run) {
    if (run.directory().equals(Directory.START)) return List.of(call.cwd());
    if (folders == null)
      folders = new WorkingFolders(command.orElseThrow(), call.cwd(), places.home());
    return folders.of(run);
  }

  private Stream<ShellCode> localCode() {
    boolean judged = limitPassed().isEmpty();
    return code().stream().filter(one -> one.place() == Launchers.Place.HERE && judged);
  }
}
