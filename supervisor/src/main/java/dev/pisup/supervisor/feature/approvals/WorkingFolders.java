package dev.pisup.supervisor.feature.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Pipeline;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Where a command may really run. The parser follows the path on which every {@code cd} succeeds,
 * but after {@code cd a;} or {@code b && cd a;} the next command runs either way.
 */
record WorkingFolders(Script script, Path start, Path home) {
  private static final Set<String> MOVES = Set.of("cd", "pushd", "popd");

  /** Empty if that cannot be told. */
  List<Path> of(Invocation run) {
    if (run.directory().equals(Directory.START)) return List.of(start);
    Optional<Path> meant = folder(run);
    if (meant.isEmpty()) return List.of();
    Path folder = meant.get();
    // To cd, "link/.." is the folder that holds the link.
    if (!RealPaths.of(folder).equals(RealPaths.of(folder.normalize()))) return List.of();
    List<Invocation> earlier =
        script.invocations().stream()
            .filter(other -> other.span().start() <= run.span().start())
            .toList();
    if (runsOnlyAfterEveryMove(run, earlier)) return List.of(folder);
    List<Optional<Path>> passed = earlier.stream().map(this::folder).distinct().toList();
    if (!Files.isDirectory(folder)
        || folder.toString().contains("/../")
        || passed.contains(Optional.<Path>empty())) return List.of();
    return Stream.concat(passed.stream().flatMap(Optional::stream), Stream.of(folder)).toList();
  }

  /** Whether nothing but {@code &&} stands between the first move and the run. */
  private boolean runsOnlyAfterEveryMove(Invocation run, List<Invocation> earlier) {
    int from =
        earlier.stream()
            .filter(other -> MOVES.contains(other.program()))
            .mapToInt(move -> move.span().start())
            .min()
            .orElse(run.span().start());
    List<Tree.Site> sites = script.sites();
    return sites.stream().anyMatch(site -> site.command().equals(run.command()))
        && sites.stream()
            .filter(
                site ->
                    site.command().span().end() > from
                        && site.command().span().end() <= run.span().start())
            .map(Tree.Site::pipeline)
            .allMatch(
                pipeline ->
                    pipeline.commands().contains(run.command())
                        || (pipeline.link() == Pipeline.Link.AND && !pipeline.negated()));
  }

  private Optional<Path> folder(Invocation run) {
    return run.directory().resolve(Word.of(run.span(), "."), start, home);
  }
}
