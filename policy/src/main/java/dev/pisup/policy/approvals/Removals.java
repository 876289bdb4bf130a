package dev.pisup.policy.approvals;

import dev.pisup.config.RealPaths;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Outputs;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.guards.Guards;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.FileChange;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The uses of {@code rm} and {@code mv} that a grant can cover: no folder leaves the project by
 * them.
 */
record Removals(Effects effects, Allowances allowances, NoloRules nolo) {
  private static final Grant IN_PROJECT = Grant.of(Grant.Kind.REMOVAL, "");
  private static final Pattern RECURSIVE = Pattern.compile("-[fv]*[rR][fv]*");
  private static final Pattern MILD = Pattern.compile("--|-[fnqv]+");

  /** Empty if none may. Whether the files may be changed at all is for {@link RuleFit} to say. */
  Optional<List<Grant>> grantsFor(CommandSpelling spelling) {
    Invocation run = spelling.run();
    List<Word> words = run.words();
    int start = words.get(0).is("git") && words.size() > 1 && words.get(1).is("rm") ? 2 : 1;
    if (words.get(start - 1).literal().filter(Set.of("rm", "rmdir", "mv")::contains).isEmpty())
      return Optional.empty();
    List<Word> arguments = words.subList(start, words.size());
    boolean recursive = arguments.stream().anyMatch(word -> matches(RECURSIVE, word));
    boolean isPlaced = effects.foldersOf(run).size() == 1;
    List<FileChange> changes =
        effects.plainChanges().stream()
            .filter(change -> run.span().contains(change.span()) && !change.program().isEmpty())
            .toList();
    if (changes.isEmpty()
        || !arguments.stream().allMatch(word -> isClear(word, recursive, isPlaced))
        || !changes.stream().allMatch(this::isUnprotected)) return Optional.empty();
    boolean staysInside =
        changes.stream()
            .flatMap(change -> change.possibleFiles().stream())
            .allMatch(this::isInside);
    List<Grant> grants = new ArrayList<>();
    for (FileChange change : changes)
      for (Path file : change.targets()) {
        boolean removes = change.kind() == FileEffect.Kind.REMOVE;
        boolean crosses = removes && run.program().equals("mv") && !staysInside;
        if (crosses && (isInside(file) ? !Files.isRegularFile(file) : Files.isDirectory(file)))
          return Optional.empty();
        Optional<Grant> grant =
            isInside(file)
                ? Optional.of(IN_PROJECT).filter(any -> !recursive)
                : inScratch(file, recursive);
        if (grant.isEmpty()
            || (!removes && change.sources().stream().anyMatch(Files::isSymbolicLink)))
          return Optional.empty();
        grants.add(grant.get());
      }
    return Optional.of(grants.stream().distinct().toList());
  }

  /**
   * @param isPlaced whether it is sure where the command runs
   */
  private boolean isClear(Word word, boolean recursive, boolean isPlaced) {
    if (word.mayBeOption()) return matches(MILD, word) || matches(RECURSIVE, word);
    return !(recursive && word.isPattern())
        && word.text(allowances.project().places().home().toString())
            .filter(text -> isPlaced || text.startsWith("/"))
            .isPresent();
  }

  private boolean isUnprotected(FileChange change) {
    ToolCall call = effects.call();
    return !change.is(FileChange.Trait.OPEN_ENDED)
        && change.possibleFiles().stream()
            .noneMatch(
                file ->
                    Guards.isSensitive(file)
                        || nolo.block(ToolCall.write(call.id(), file, "", call.cwd())).isPresent()
                        || (isInside(file) && nolo.objection(file).isPresent()));
  }

  /** Not in a worktree that the agent has made, which undo does not cover. */
  private boolean isInside(Path file) {
    Project project = allowances.project();
    return project.owns(file)
        && Stream.of(RealPaths.of(file), RealPaths.ofEntry(file))
            .allMatch(path -> project.rootOf(path).equals(Optional.of(project.root())));
  }

  /** Had {@code mktemp} failed, a path below its folder would start at the root. */
  private Optional<Grant> inScratch(Path file, boolean recursive) {
    if (recursive && file.toString().startsWith(Outputs.SCRATCH_FILE + "/"))
      return Optional.empty();
    ScratchFolders scratch = allowances.scratch();
    return scratch
        .above(RealPaths.of(file))
        .filter(root -> scratch.above(RealPaths.ofEntry(file)).isPresent())
        .map(root -> Grant.of(Grant.Kind.REMOVAL, root));
  }

  private static boolean matches(Pattern pattern, Word word) {
    return word.literal().filter(pattern.asMatchPredicate()).isPresent();
  }
}
