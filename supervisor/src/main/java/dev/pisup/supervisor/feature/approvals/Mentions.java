package dev.pisup.supervisor.feature.approvals;

import static java.util.Objects.requireNonNull;

import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Command;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Observer;
import dev.pisup.shell.trace.Scope;
import dev.pisup.shell.trace.Tracer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The files that a command names in its arguments and redirections. */
final class Mentions implements Observer {
  /**
   * @param exists otherwise the word may be mere text, or name a file in another folder or commit
   */
  record Mention(Path file, Span span, boolean exists) {}

  /** Wildcards are matched against no more names than this. */
  private static final int MAX_NAMES = 20_000;

  private final List<Mention> found = new ArrayList<>();
  private final Path start;
  private final Path home;
  private int namesLeft = MAX_NAMES;

  private Mentions(Path start, Path home) {
    this.start = start;
    this.home = home;
  }

  static Mentions in(Script script, Path start, Path home) {
    Mentions mentions = new Mentions(start, home);
    Tracer.trace(script.syntax(), mentions);
    return mentions;
  }

  List<Mention> found() {
    return found;
  }

  boolean areAll() {
    return namesLeft >= 0;
  }

  @Override
  public void command(Command command, Scope scope) {
    for (Word target : scope.expand(command.redirects().stream().map(Redirect::target).toList()))
      add(target, scope.directory());
  }

  @Override
  public void invocation(Invocation run) {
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
    Optional<Path> pattern = directory.resolve(word, start, home);
    if (pattern.isEmpty()) return;
    List<Path> files = List.of(requireNonNull(pattern.get().getRoot()));
    for (Path name : pattern.get())
      files = files.stream().flatMap(folder -> matching(folder, name.toString())).toList();
    files.forEach(file -> found.add(new Mention(file, word.span(), true)));
    if (files.isEmpty()) found.add(new Mention(pattern.get(), word.span(), false));
  }

  private Stream<Path> matching(Path folder, String name) {
    String wanted = name.replaceAll("\\?|\\[[^\\]]*]", "*");
    Stream<Path> itself = Stream.of(folder.resolve(name)).filter(Files::exists);
    String[] entries = wanted.contains("*") && areAll() ? folder.toFile().list() : null;
    if (entries == null) return itself;
    namesLeft -= entries.length;
    if (!areAll()) return itself;
    return Stream.concat(
        itself,
        Arrays.stream(entries)
            .filter(
                entry ->
                    Wildcards.matches(wanted, entry)
                        && (name.startsWith(".") || !entry.startsWith(".")))
            .map(folder::resolve));
  }
}
