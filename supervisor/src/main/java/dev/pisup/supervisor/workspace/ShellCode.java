package dev.pisup.supervisor.workspace;

import dev.pisup.shell.Script;
import dev.pisup.shell.nested.LikelyValues;
import dev.pisup.shell.nested.NestedCommands;
import dev.pisup.shell.syntax.Command;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Syntax;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.FileEffects;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Launchers;
import dev.pisup.shell.trace.Observer;
import dev.pisup.shell.trace.Scope;
import dev.pisup.shell.trace.Tracer;
import dev.pisup.supervisor.workspace.FileChange.Trait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Shell code that a call runs: its command, or code that the command hands on. */
public final class ShellCode {
  /** Stands for no one part of a command. */
  public static final Span NOWHERE = new Span(0, 0);

  /** Code that is handed on more often, or in more pieces, is not looked at. */
  private static final int MAX_DEPTH = 4;

  private static final int MAX_PIECES = 1000;

  /**
   * Each word of a command that may change something is compared with other words and with the
   * disk. Past this many, that would take longer than anyone waits.
   */
  static final int MAX_WORDS = 10_000;

  private final Script script;
  private final List<Invocation> runs;
  private final List<FileEffect> effects;
  private final Map<Span, List<Tree.Site>> sites = new HashMap<>();

  /** By a program and a flag, where the runs stand that have it. */
  private final Map<List<String>, List<Span>> flagged = new HashMap<>();

  private final int words;
  private final boolean matchesDots;
  private final PathResolver where;
  private final Optional<Span> origin;
  private final Launchers.Place place;

  ShellCode(String code, PathResolver where, Optional<Span> origin, Launchers.Place place) {
    script = Script.parse(code);
    runs =
        script.invocations().stream()
            .filter(run -> run.wrapper().filter(NestedCommands::onlyChecksSyntax).isEmpty())
            .toList();
    effects = script.fileEffects();
    words =
        Math.max(
            script.sites().stream().mapToInt(site -> Tree.words(site.command()).size()).sum(),
            Math.max(
                effects.size(),
                runs.stream()
                    .mapToInt(run -> run.words().size() + run.assignments().size())
                    .sum()));
    matchesDots = code.contains("dotglob") || code.contains("GLOBIGNORE");
    this.where = where;
    this.origin = origin;
    this.place = place;
  }

  public Script script() {
    return script;
  }

  public List<Invocation> runs() {
    return runs;
  }

  /**
   * Its changes to files as they are written; {@link Effects#changes} has them as they turn out.
   */
  public List<FileEffect> effects() {
    return effects;
  }

  /** Where a command stands in the code; nowhere if it is inside a word, as with {@code sh -c}. */
  public synchronized Stream<Tree.Site> sitesOf(SimpleCommand command) {
    if (sites.isEmpty())
      for (Tree.Site site : script.sites())
        sites.computeIfAbsent(site.command().span(), key -> new ArrayList<>(1)).add(site);
    return sites.getOrDefault(command.span(), List.of()).stream()
        .filter(site -> site.command().equals(command));
  }

  /** As they are written or as loops, braces and wrappers repeat them, whichever is more. */
  int words() {
    return words;
  }

  public PathResolver where() {
    return where;
  }

  public Launchers.Place place() {
    return place;
  }

  /** Whether it is read from what the command hands on, which is a guess. */
  public boolean isNested() {
    return origin.isPresent();
  }

  /** The part of the call's command that stands for a part of this code. */
  public Span inCommand(Span span) {
    return origin.orElse(span);
  }

  /**
   * Adds this code and all that it hands on.
   *
   * @param room how many words of that may still be added
   * @return the room that is left, which is negative if some code was left out for want of it
   */
  int collect(List<ShellCode> all, int depth, int room) {
    all.add(this);
    if (depth == MAX_DEPTH) return room;
    int left = room;
    LikelyValues values = new LikelyValues(script, runs);
    for (Invocation run : runs) {
      for (String code :
          Stream.concat(NestedCommands.code(run, runs).stream(), values.code(run)).toList()) {
        if (all.size() >= MAX_PIECES) return left;
        Launchers.Place next = Launchers.place(run).orElse(Launchers.Place.HERE);
        PathResolver there =
            next == Launchers.Place.REMOTE ? where.elsewhere() : where.in(run.directory());
        boolean stays = place == Launchers.Place.CONTAINER || next == Launchers.Place.HERE;
        ShellCode inner =
            new ShellCode(code, there, Optional.of(inCommand(run.span())), stays ? place : next);
        left = inner.isUnparsed() ? -1 : left - inner.words;
        if (left >= 0) left = inner.collect(all, depth + 1, left);
        if (left < 0) return left;
      }
    }
    return left;
  }

  private boolean isUnparsed() {
    return script.problem().filter(one -> one.message().startsWith(Syntax.TOO_LARGE)).isPresent();
  }

  List<FileChange> changes(Expansion expansion) {
    List<FileChange> changes = new ArrayList<>();
    // Wildcards are opened up now, and would match otherwise after shopt, a copy or a move.
    boolean shifted = runs.stream().anyMatch(run -> run.program().equals("shopt"));
    Set<Path> made = new HashSet<>();
    for (FileEffect effect : effects) {
      FileChange change = change(effect, expansion, shifted, made);
      changes.add(change);
      shifted |= !effect.sources().isEmpty();
      if (effect.kind() == FileEffect.Kind.MAKE_DIRECTORY) made.addAll(change.targets());
    }
    for (Invocation run : runs)
      for (Word word : cleared(run))
        changes.add(
            new FileChange(
                FileEffect.Kind.WRITE,
                run.program(),
                inCommand(run.span()),
                paths(word, run.directory(), expansion),
                List.of(),
                Set.of(Trait.GUESSED, Trait.RECURSIVE)));
    return changes;
  }

  /** The folders of which a run changes or deletes some files, and only the disk says which. */
  private static List<Word> cleared(Invocation run) {
    boolean isGit = run.program().equals("git");
    List<Word> words = isGit ? FileEffects.gitSubcommand(run) : run.arguments();
    List<String> texts = words.stream().map(Word::display).toList();
    List<Word> operands = words.stream().filter(word -> !word.prefix().startsWith("-")).toList();
    if (operands.isEmpty()) return List.of();
    if (run.program().equals("rsync") && texts.stream().anyMatch(text -> text.startsWith("--del")))
      return List.of(operands.get(operands.size() - 1));
    if (isGit
        && texts.get(0).equals("clean")
        && texts.stream().noneMatch(text -> text.matches("-\\w*n\\w*|--dry-run")))
      return operands.size() > 1
          ? operands.subList(1, operands.size())
          : List.of(Word.of(run.span(), "."));
    if (!isGit || !texts.get(0).equals("checkout")) return List.of();
    return texts.contains("--")
        ? words.subList(texts.indexOf("--") + 1, words.size())
        : operands.stream().filter(word -> word.is(".")).toList();
  }

  /**
   * The arguments that the program matches against file names by itself, so that quotes do not stop
   * that.
   */
  private static List<Word> ownPatterns(Invocation run) {
    List<Word> patterns = new ArrayList<>();
    boolean pathspecs = false;
    String previous = "";
    for (Word word : run.arguments()) {
      String text = word.literal().orElse("");
      String pattern = text.replaceFirst("^(?:--include=|--i?glob=|:\\(.*?\\))?(?:\\*\\*?/)?", "");
      if (pathspecs
          || previous.matches("-i?(?:name|path|wholename)|-g|--i?glob|--include")
          || text.matches("(?s)--(?:include|i?glob)=.*"))
        patterns.add(word.withParts(List.of(new Part.Text(word.span(), pattern, false))));
      pathspecs |= run.program().equals("git") && text.matches("--|diff|add|log|show|blame");
      previous = text;
    }
    return patterns.stream().filter(Word::isPattern).toList();
  }

  /** The files that it names in its arguments and redirections. */
  List<Effects.Mention> mentions(Expansion expansion) {
    List<Effects.Mention> found = new ArrayList<>();
    Tracer.trace(
        script.syntax(),
        new Observer() {
          @Override
          public void command(Command command, Scope scope) {
            for (Word target :
                scope.expand(command.redirects().stream().map(Redirect::target).toList()))
              add(target, scope.directory());
          }

          @Override
          public void invocation(Invocation run) {
            for (Word pattern : ownPatterns(run))
              for (Path file : paths(pattern, run.directory(), expansion))
                found.add(new Effects.Mention(file, inCommand(pattern.span()), false));
            for (Word word : run.arguments()) {
              add(word, run.directory());
              // As in --file=NAME, and git's HEAD:NAME.
              for (char separator : new char[] {'=', ':'}) {
                int at = word.prefix().indexOf(separator);
                if (at >= 0) add(word.drop(at + 1), run.directory());
              }
            }
          }

          private void add(Word word, Directory directory) {
            for (Path file : paths(word, directory, expansion))
              found.add(
                  new Effects.Mention(
                      file, inCommand(word.span()), !isNested() && Files.exists(file)));
          }
        });
    return found;
  }

  private FileChange change(
      FileEffect effect, Expansion expansion, boolean shifted, Set<Path> made) {
    Word target = effect.target();
    List<Path> targets = paths(target, effect.directory(), expansion);
    List<Word> words = Stream.concat(Stream.of(target), effect.sources().stream()).toList();
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    if (isNested()) traits.add(Trait.GUESSED);
    if (targets.isEmpty() || ((shifted || expansion.isCut()) && target.isPattern()))
      traits.add(Trait.OPEN_ENDED);
    if (effect.sources().size() > 1
        || target.display().endsWith("/")
        || targets.stream().anyMatch(path -> made.contains(path) || Files.isDirectory(path)))
      traits.add(Trait.INTO_FOLDER);
    if (words.stream().anyMatch(word -> word.source().matches("(?s).*/['\"]?"))
        || hasFlag(effect, "-\\w*T\\w*|--no-target-directory")) traits.add(Trait.MERGES);
    boolean recursive =
        switch (effect.kind()) {
          case REMOVE -> !Set.of("rmdir", "unlink").contains(effect.program());
          case ATTRIBUTES -> hasFlag(effect, "-\\w*R\\w*|--recursive");
          case COPY_TO -> effect.program().equals("git");
          default -> false;
        };
    if (recursive) traits.add(Trait.RECURSIVE);
    List<Path> sources =
        effect.sources().stream()
            .flatMap(word -> paths(word, effect.directory(), expansion).stream())
            .toList();
    return new FileChange(
        effect.kind(), effect.program(), inCommand(target.span()), targets, sources, traits);
  }

  private boolean hasFlag(FileEffect effect, String flag) {
    return (!effect.sources().isEmpty() || effect.kind() == FileEffect.Kind.ATTRIBUTES)
        && flagged
            .computeIfAbsent(
                List.of(effect.program(), flag), key -> spansWith(effect.program(), flag))
            .stream()
            .anyMatch(span -> span.contains(effect.target().span()));
  }

  private List<Span> spansWith(String program, String flag) {
    Predicate<String> isFlag = Pattern.compile(flag).asMatchPredicate();
    return runs.stream()
        .filter(run -> run.program().equals(program))
        .filter(run -> run.arguments().stream().map(Word::display).anyMatch(isFlag))
        .map(Invocation::span)
        .toList();
  }

  private List<Path> paths(Word word, Directory directory, Expansion expansion) {
    expansion.matchesDots |= matchesDots;
    return expansion.of(word, one -> directory.resolve(one, where.start(), where.home()));
  }
}
