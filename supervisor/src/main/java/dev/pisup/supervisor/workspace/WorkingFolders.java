package dev.pisup.supervisor.workspace;

import dev.pisup.config.Orders;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.syntax.Pipeline;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Where a command may really run. The parser follows the path on which every {@code cd} succeeds,
 * but after {@code cd a;} or {@code b && cd a;} the next command runs either way.
 */
final class WorkingFolders {
  private static final Set<String> MOVES = Set.of("cd", "pushd", "popd");

  private final ShellCode code;
  private final Path start;
  private final Path home;

  /** Where the first two moves start. */
  private final List<Integer> moves;

  /** For each folder of the line, where the first run in it starts. */
  private final Map<Directory, Integer> entered = new LinkedHashMap<>();

  /** After the first move, the commands whose failure does not stop the next, by their ends. */
  private final List<Tree.Site> unchained;

  WorkingFolders(ShellCode code, Path start, Path home) {
    this.code = code;
    this.start = start;
    this.home = home;
    for (Invocation run : code.runs())
      entered.merge(run.directory(), run.span().start(), Math::min);
    moves =
        code.runs().stream()
            .filter(run -> MOVES.contains(run.program()))
            .map(move -> move.span().start())
            .sorted()
            .limit(2)
            .toList();
    unchained =
        code.script().sites().stream()
            .filter(site -> !moves.isEmpty() && end(site) > moves.get(0))
            .filter(
                site -> site.pipeline().link() != Pipeline.Link.AND || site.pipeline().negated())
            .sorted(Orders.by(WorkingFolders::end))
            .toList();
  }

  /** Empty if that cannot be told. */
  List<Path> of(Invocation run) {
    Optional<Path> meant = folder(run.directory());
    if (meant.isEmpty()) return List.of();
    Path folder = meant.get();
    // To cd, "link/.." is the folder that holds the link.
    if (!folder.equals(folder.normalize())
        && !RealPaths.of(folder).equals(RealPaths.of(folder.normalize()))) return List.of();
    int from = run.span().start();
    if (runsOnlyAfterEveryMove(run.command(), from)) return List.of(folder);

    // After a failed move the next starts from elsewhere, so several must lead to what is there.
    boolean oneMove =
        moves.stream().filter(move -> move <= from).count() == 1 && run.wrapper().isEmpty();
    if ((!oneMove && !Files.isDirectory(folder)) || folder.toString().contains("/../"))
      return List.of();
    List<Optional<Path>> passed =
        entered.entrySet().stream()
            .filter(entry -> entry.getValue() <= from)
            .map(entry -> folder(entry.getKey()))
            .distinct()
            .toList();
    return passed.contains(Optional.<Path>empty())
        ? List.of()
        : Stream.concat(passed.stream().flatMap(Optional::stream), Stream.of(folder)).toList();
  }

  /** Whether nothing but {@code &&} stands between the first move and the command. */
  private boolean runsOnlyAfterEveryMove(SimpleCommand command, int from) {
    List<Tree.Site> own = code.sitesOf(command).toList();
    return !own.isEmpty()
        && unchained.stream()
            .takeWhile(site -> end(site) <= from)
            .allMatch(
                site ->
                    isInEarlierSubstitution(site, from)
                        || own.stream().anyMatch(one -> one.pipeline().equals(site.pipeline())));
  }

  private static boolean isInEarlierSubstitution(Tree.Site site, int from) {
    return site.parent()
        .filter(
            parent ->
                (parent.command() instanceof SimpleCommand && end(parent) <= from)
                    || isInEarlierSubstitution(parent, from))
        .isPresent();
  }

  private static int end(Tree.Site site) {
    return site.command().span().end();
  }

  private Optional<Path> folder(Directory directory) {
    return directory.resolve(Word.of(ShellCode.NOWHERE, "."), start, home);
  }
}
