package dev.pisup.policy.approvals;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.RealPaths;
import dev.pisup.shell.readonly.Classifier;
import dev.pisup.shell.syntax.Heredoc;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Directory;
import dev.pisup.shell.trace.FileEffects;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.FileChange;
import dev.pisup.supervisor.workspace.PathText;
import dev.pisup.supervisor.workspace.Project;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How well a rule or an exact grant fits one run: what stands in the way, and which further grants
 * it takes. One is used for one question.
 */
final class RuleFit {
  private static final int MAX_QUOTED_CHARS = 40;

  private final Effects effects;
  private final Allowances allowances;
  private final Project project;
  private final Set<Grant> missing = new LinkedHashSet<>();
  private Optional<String> obstacle = Optional.empty();

  RuleFit(Effects effects, Allowances allowances) {
    this.effects = effects;
    this.allowances = allowances;
    project = allowances.project();
  }

  boolean covers() {
    return obstacle.isEmpty() && missing.isEmpty();
  }

  /** The grants with which it would cover the run; empty if none would do. */
  Optional<List<Grant>> missing() {
    return obstacle.isPresent() ? Optional.empty() : Optional.of(List.copyOf(missing));
  }

  /** Completes "the rule does not cover". */
  String gap() {
    return obstacle.orElseGet(
        () ->
            missing.stream().map(grant -> grant.describe(project.places())).collect(joining(", ")));
  }

  /**
   * @param bound the folder outside the project in which the rule holds, if it is such a one
   */
  RuleFit ofRule(CommandRule rule, CommandSpelling spelling, Optional<Path> bound) {
    Invocation run = spelling.run();
    for (Redirect redirect : run.redirects())
      if (!redirect.writes() && !isFixedInput(redirect)) stop("this input");
    List<Path> folders = foldersOf(spelling);
    boolean edits = Classifier.onlyEditsInPlace(run);
    Set<Word> texts = spelling.texts();
    ofFolders(spelling, bound);
    for (Path folder : folders) {
      for (Word word : spelling.packages()) argument(run, word, folder, bound);
      for (Word word : PlainDownloads.outputs(run)) argument(run, word, folder, Optional.empty());
      for (Word word : edits ? List.<Word>of() : rule.filledIn(run))
        if (!texts.contains(word)) argument(run, word, folder, bound);
    }
    // A path that the rule itself spells out is allowed wherever it is.
    boolean open =
        edits || bound.isPresent() || rule.filledIn(run).stream().anyMatch(Word::isPattern);

    changesOf(run)
        .filter(change -> open || change.targets().stream().anyMatch(allowances::isWritable))
        .forEach(this::change);
    if (edits && folders.size() > 1) editsFromEach(run, folders);
    return this;
  }

  /** Looks only at where it runs. */
  RuleFit ofFolders(CommandSpelling spelling, Optional<Path> bound) {
    List<Path> folders = foldersOf(spelling);
    if (folders.isEmpty()) stop("a folder that is only known at run time");
    for (Path folder : folders) {
      if (bound.isEmpty()) reach(folder, bound);
      else if (!isIn(folder, bound)) stop(project.places().display(folder));
    }
    return this;
  }

  /** The folder, if it could be another project: not the home, nor settings or the system's. */
  Optional<Path> otherProject(Path folder) {
    Path home = RealPaths.of(project.places().home());
    return Optional.of(RealPaths.of(folder))
        .filter(
            real ->
                !project.contains(real)
                    && !home.startsWith(real)
                    && !project.root().startsWith(real)
                    && real.getNameCount() > 1
                    && !(real.startsWith(home)
                        && home.relativize(real).toString().startsWith(".")));
  }

  /** Even word for word, no grant covers a forced command or a write elsewhere. */
  RuleFit ofExact(Invocation run) {
    if (GrantableCommands.isForced(run)) stop("a forced command");
    changesOf(run).forEach(this::change);
    return this;
  }

  /** The folders in which the program may do its work; none if that cannot be told. */
  List<Path> foldersOf(CommandSpelling spelling) {
    List<Path> folders = effects.foldersOf(spelling.run());
    for (Word word : spelling.folders())
      folders =
          word.isSingle()
              ? folders.stream()
                  .flatMap(
                      folder ->
                          Directory.START.resolve(word, folder, project.places().home()).stream())
                  .toList()
              : List.of();
    return folders;
  }

  private static boolean isFixedInput(Redirect redirect) {
    return redirect.duplicates()
        || FileEffects.isStream(redirect.target())
        || redirect.heredoc().filter(Heredoc::quoted).isPresent()
        || (redirect.operator().equals("<<<") && redirect.target().literal().isPresent());
  }

  /** Any argument may name a file that the program writes, so none may lead elsewhere. */
  private void argument(Invocation run, Word word, Path folder, Optional<Path> bound) {
    Optional<String> text = word.text(project.places().home().toString());
    if (text.isEmpty()) stop("an argument that is only known at run time");
    else if (GrantableCommands.isRisky(run.program(), text.get()))
      stop(brief(text.get().split("=", -1)[0]));
    else if (word.isPattern()) {
      // git add follows no link, so only ".." could lead a wildcard elsewhere.
      boolean stays =
          run.program().equals("git")
              && run.words().get(1).is("add")
              && !text.get().matches("(?s).*[*?\\[].*/\\..*|(.*/)?\\.[^/]*[*?\\[].*");
      if (word.mayBeOption() || (!stays && text.get().matches("(?s).*[*?\\[].*/.*|(.*/)?\\.[^/]*")))
        stop(brief(text.get()));
      else name(text.get(), folder, bound);
    } else if (!FileEffects.isStream(word)) {
      String value = text.get().replaceFirst("^-[^=/]*=|^-[A-Za-z]+(?=[/.~])", "");
      name(value, folder, bound);
      for (String piece : value.split("[=,]|:(?!//)", -1)) name(piece, folder, bound);
    }
  }

  private void name(String name, Path folder, Optional<Path> bound) {
    if (name.startsWith("~") || !PathText.isValid(name)) stop(brief(name));
    else reach(folder.resolve(name), bound);
  }

  private void editsFromEach(Invocation run, List<Path> folders) {
    Set<Span> changed = changesOf(run).map(FileChange::span).collect(Collectors.toSet());
    for (Word word : run.arguments())
      if (changed.contains(word.span()))
        folders.forEach(folder -> argument(run, word, folder, Optional.empty()));
  }

  private Stream<FileChange> changesOf(Invocation run) {
    Span span = run.span();
    return effects.plainChanges().stream()
        .filter(change -> span.contains(change.span()) && !change.program().isEmpty());
  }

  /** A copy into a folder may land on a link in it that leads elsewhere. */
  private void change(FileChange change) {
    if (change.targets().isEmpty()) stop("a file that is only known at run time");
    List<Path> changed = change.is(FileChange.Trait.MERGES) ? change.targets() : change.files();
    if (changed.stream().anyMatch(allowances.scratch()::isWhole)) stop("a whole temporary folder");
    change.possibleFiles().forEach(file -> reach(file, Optional.empty()));
  }

  private void reach(Path path, Optional<Path> bound) {
    if (project.owns(path) || isIn(path, bound) || allowances.opens(path).isPresent()) return;
    allowances
        .scratchOffer(path)
        .ifPresentOrElse(
            missing::add, () -> stop(brief(project.places().display(RealPaths.of(path)))));
  }

  private static boolean isIn(Path path, Optional<Path> bound) {
    Path real = RealPaths.of(path);
    return bound.filter(top -> real.startsWith(top) && !Project.isInGit(real)).isPresent();
  }

  private void stop(String what) {
    if (obstacle.isEmpty()) obstacle = Optional.of(what);
  }

  private static String brief(String text) {
    return text.codePointCount(0, text.length()) <= MAX_QUOTED_CHARS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_CHARS)) + "…";
  }
}
