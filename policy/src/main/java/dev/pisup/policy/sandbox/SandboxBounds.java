package dev.pisup.policy.sandbox;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.GitFolder;
import dev.pisup.config.RealPaths;
import dev.pisup.policy.approvals.PathRule;
import dev.pisup.policy.approvals.RuleSettings;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.CommandSandbox.Access;
import dev.pisup.supervisor.process.CommandSandbox.Mount;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Git;
import dev.pisup.supervisor.workspace.Project;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a confined command may read and write. It works without a sandbox, for {@code pisup check}.
 */
final class SandboxBounds {
  private final Configs configs;
  private final Project project;
  private final Git git;

  /** Fixed on entering the mode, so that no file that a command changes can widen them. */
  private final SandboxSettings fixed;

  private final UserSecrets secrets;
  private final List<String> withheld;
  private @Nullable GitSetup setup;
  private @Nullable List<Path> names;
  private @Nullable List<Path> nested;
  private ProjectSurvey survey = ProjectSurvey.EMPTY;
  private boolean surveyed;

  /** The commits at which the refs stood before any command ran. */
  private List<String> tips = List.of();

  SandboxBounds(Configs configs, Processes processes) {
    this.configs = configs;
    project = configs.project();
    git = Git.of(project, processes);
    fixed = configs.get(SandboxSettings.SECTION);
    secrets = new UserSecrets(configs.places());
    withheld = UserSecrets.variables(configs.places().environment());
  }

  /** The user, or a command outside, may have changed the project. */
  synchronized void refresh() {
    setup = null;
    names = null;
    surveyed = false;
    // The project is walked while the model thinks.
    Threads.start("sandbox-survey", this::survey);
  }

  synchronized GitSetup gitSetup() {
    if (setup == null) setup = uninterrupted(() -> GitSetup.read(git, project));
    return setup;
  }

  synchronized ProjectSurvey survey() {
    if (!surveyed || survey.isStale()) {
      List<PathRule> rules =
          rules(
              Stream.concat(
                      configs.get(RuleSettings.SECTION).deny().reads().stream(),
                      configs.get(SandboxSettings.SECTION).hide().stream())
                  .toList());
      survey =
          uninterrupted(() -> survey.next(project, git, rules, rules(fixed.read()), mountable()));
      surveyed = true;
    }
    return survey;
  }

  /**
   * Those that were there when the mode began. One that a test makes later is the command's own.
   */
  synchronized List<Path> nestedRepositories() {
    if (nested == null) {
      nested = survey().repositories();
      tips =
          uninterrupted(() -> git.textOrNothing("rev-parse", "--all")).lines().distinct().toList();
    }
    return nested.stream().filter(Files::exists).toList();
  }

  GuardedFiles.Names guarded() {
    List<GitFolder> repositories =
        Stream.concat(
                project.roots().stream(),
                nestedRepositories().stream().map(entry -> requireNonNull(entry.getParent())))
            .map(project::gitFolderOf)
            .toList();
    List<Path> roots = Stream.concat(project.roots().stream(), sharedGit().stream()).toList();
    Stream<Path> inGit =
        GuardedNames.inGit(repositories).stream()
            .filter(name -> roots.stream().anyMatch(name::startsWith));
    return new GuardedFiles.Names(
        Stream.concat(inWorkTree().stream(), inGit).toList(),
        GuardedNames.piFolders(project),
        GuardedNames.installed(project),
        roots);
  }

  /** Whether a change to this file would be put aside, or is one to git's own folder. */
  boolean isGuarded(Path real) {
    return project.rootOf(real).filter(root -> Project.isInGit(root.relativize(real))).isPresent()
        || (GuardedNames.piFolders(project).contains(real.getParent()) && !Files.isDirectory(real))
        || Stream.concat(inWorkTree().stream(), GuardedNames.installed(project).stream())
            .anyMatch(real::startsWith);
  }

  /** Whether removing this folder takes a guarded file with it. */
  boolean holdsGuarded(Path folder) {
    return mountable().stream().anyMatch(name -> name.startsWith(folder) && Files.exists(name));
  }

  /** git's folder, which for a worktree or a submodule lies elsewhere. */
  Optional<Path> sharedGit() {
    Path common = RealPaths.of(project.gitFolder().common());
    return Optional.of(common)
        .filter(
            folder ->
                Files.isDirectory(folder.resolve("objects"))
                    && Files.exists(folder.resolve("HEAD"))
                    && !RealPaths.of(configs.places().home()).startsWith(folder));
  }

  Git git() {
    return git;
  }

  /**
   * @param writesGit whether the command runs git to change something
   * @param released what the user has let this command change, although it is guarded
   */
  CommandSandbox.Bounds of(boolean writesGit, List<Path> released) {
    List<Mount> mounts = new ArrayList<>();
    // In a repository of dotfiles a commit would seem to work, and be lost with the home folder's
    // layer.
    project
        .repository()
        .filter(top -> !top.equals(project.root()))
        .ifPresent(top -> mounts.add(new Mount(RealPaths.of(top.resolve(".git")), Access.READ)));
    mounts.addAll(hidden());
    project.roots().forEach(root -> mounts.add(0, new Mount(root, Access.WRITE)));
    writable().forEach(path -> mounts.add(0, new Mount(path, Access.WRITE)));
    ProjectSurvey now = survey();
    List<Path> readOnly =
        new ArrayList<>(
            mountable().stream()
                .filter(name -> name.toFile().exists() && !now.holdsTracked(name))
                .toList());
    sharedGit()
        .ifPresent(
            common -> {
              boolean opens =
                  writesGit || released.stream().anyMatch(path -> path.startsWith(common));
              mounts.add(new Mount(common, opens ? Access.WRITE : Access.READ));
              if (opens) readOnly.addAll(GuardedNames.inGit(List.of(project.gitFolder())));
            });
    project.roots().stream()
        .map(root -> root.resolve(".git"))
        .filter(Files::isRegularFile)
        .forEach(readOnly::add);
    for (Path name : readOnly)
      if (Files.exists(name)
          && RealPaths.of(name).equals(name)
          && !isHidden(mounts, name)
          && released.stream().noneMatch(path -> path.startsWith(name) || name.startsWith(path)))
        mounts.add(new Mount(name, Access.READ));
    return new CommandSandbox.Bounds(mounts, withheld);
  }

  /** The secrets, and within them what can be read after all. */
  List<Mount> hidden() {
    List<Mount> mounts = new ArrayList<>(secrets.mounts());
    survey().secrets().keySet().forEach(file -> mounts.add(new Mount(file, Access.HIDE)));
    for (PathRule rule : rules(fixed.read()))
      rule.existingOutside(project)
          .forEach(path -> mounts.add(new Mount(RealPaths.of(path), Access.READ)));
    mounts.removeIf(mount -> project.roots().contains(mount.path()));
    return mounts;
  }

  /** Whether a real path is hidden, by the mount that counts for it. */
  boolean isHidden(List<Mount> mounts, Path real) {
    int floor = project.rootOf(real).map(Path::getNameCount).orElse(0);
    return mounts.stream()
        .filter(mount -> real.startsWith(mount.path()) && mount.path().getNameCount() > floor)
        .reduce(
            (earlier, later) ->
                later.path().getNameCount() >= earlier.path().getNameCount() ? later : earlier)
        .filter(mount -> mount.access() == Access.HIDE)
        .isPresent();
  }

  /**
   * Beyond the project. Never a folder that holds the home folder, whose files run when the user
   * logs in.
   */
  List<Path> writable() {
    Path home = RealPaths.of(configs.places().home());
    return rules(fixed.write()).stream()
        .flatMap(rule -> rule.existingOutside(project).stream())
        .map(RealPaths::of)
        .filter(path -> !home.startsWith(path))
        .toList();
  }

  private synchronized List<Path> inWorkTree() {
    if (names == null) names = GuardedNames.inWorkTree(configs, gitSetup());
    return names;
  }

  private List<Path> mountable() {
    Stream<Path> inPi =
        GuardedNames.piFolders(project).stream()
            .flatMap(folder -> Walk.children(folder).stream())
            .filter(Files::isRegularFile);
    return Stream.of(inWorkTree().stream(), GuardedNames.installed(project).stream(), inPi)
        .flatMap(paths -> paths)
        .distinct()
        .toList();
  }

  private List<PathRule> rules(List<String> texts) {
    return texts.stream().map(text -> PathRule.of(text, project)).toList();
  }

  private interface Query<T> {
    T run() throws InterruptedException;
  }

  /** Other calls share the answer, so an abort only takes effect after it. */
  private static <T> T uninterrupted(Query<T> query) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return query.run();
        } catch (InterruptedException aborted) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) Thread.currentThread().interrupt();
    }
  }

  /** A repository within the project that is gone as a whole has nothing left to guard. */
  synchronized boolean isInDeletedRepository(Path path) {
    return nested != null
        && nested.stream()
            .anyMatch(
                entry ->
                    path.startsWith(entry) && Files.notExists(entry, LinkOption.NOFOLLOW_LINKS));
  }

  /** Whether the file is now as HEAD has it, and no commit that a command made has touched it. */
  synchronized boolean isFromEarlierCommit(GuardedFiles.Difference change) {
    String name = git.top().relativize(change.path()).toString();
    if (tips.isEmpty() || name.startsWith("../")) return false;
    return uninterrupted(
        () -> {
          try {
            if (!commitsTouching(name, "HEAD", "--not").isEmpty()
                || commitsTouching(name).isEmpty()) return false;
            boolean inHead =
                !git.text("--no-replace-objects", "ls-tree", "HEAD", "--", name).isEmpty();
            if (!inHead || change.after().kind() != GuardedFiles.Kind.FILE)
              return !inHead && change.after().kind() == GuardedFiles.Kind.ABSENT;
            byte[] content =
                git.run(List.of(), "--no-replace-objects", "cat-file", "blob", "HEAD:" + name)
                    .stdout()
                    .bytes();
            return new String(content, StandardCharsets.ISO_8859_1)
                .equals(change.after().content());
          } catch (IOException unknown) {
            return false;
          }
        });
  }

  private String commitsTouching(String name, String... before)
      throws IOException, InterruptedException {
    return git.text(
        Stream.of(
                List.of("--no-replace-objects", "--literal-pathspecs", "rev-list", "-1"),
                List.of(before),
                tips,
                List.of("--", name))
            .flatMap(List::stream)
            .toArray(String[]::new));
  }

  /**
   * Whether git would enter a repository whose config is not guarded, as {@code git status} does.
   */
  boolean hasUnguardedSubmodule() {
    return uninterrupted(git::gitlinks).stream()
        .map(top -> top.resolve(".git"))
        .anyMatch(entry -> Files.exists(entry) && !isGuardedRepository(entry));
  }

  boolean isIgnored(Path folder) {
    return !uninterrupted(() -> git.textOrNothing("check-ignore", "--", folder.toString()))
        .isEmpty();
  }

  List<String> withheld() {
    return withheld;
  }

  boolean isGuardedRepository(Path entry) {
    return entry.endsWith(".git")
        && (project.roots().contains(entry.getParent()) || nestedRepositories().contains(entry));
  }
}
