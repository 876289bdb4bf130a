package dev.pisup.policy.sandbox;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Folders;
import dev.pisup.config.GitFolder;
import dev.pisup.config.IoFailures;
import dev.pisup.config.Places;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Git;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An open sandbox, with the watch over what its commands must not change for good. */
final class SandboxSession implements AutoCloseable {
  static final Predicate<Path> NOTHING = path -> false;

  interface Listener extends CommandSandbox.Listener {
    /** A guarded name may have changed. */
    void touched();
  }

  /** For a sandbox that is only tried. */
  static final class Unheard implements Listener {
    @Override
    public boolean mayConnect(String host, int port) {
      return false;
    }

    @Override
    public boolean mayConnectLocally(String host, int port) {
      return false;
    }

    @Override
    public void serverStarted(int port, boolean forwarded) {}

    @Override
    public void lost() {}

    @Override
    public void touched() {}
  }

  final CommandSandbox sandbox;
  final TmpExchange tmp;
  private final GuardedFiles files;
  private final Path backups;
  private final Map<Path, HistoryBackup> histories = new ConcurrentHashMap<>();
  private GuardedFiles.@Nullable Names watched;

  /** Whether a command has run since the guarded files were last seen at rest. */
  private boolean exposed;

  private SandboxSession(CommandSandbox sandbox, Places places, Listener listener)
      throws IOException {
    this.sandbox = sandbox;
    tmp = new TmpExchange(sandbox.scratch());
    backups = places.state().resolve("sandbox/" + UUID.randomUUID());
    files =
        new GuardedFiles(
            places.state().resolve("put-aside"), backups.resolve("guarded"), listener::touched);
  }

  /** Throws if it is plain, without running anything, that the mode cannot work here. */
  static void check(CommandSandbox.Backend backend, Configs configs)
      throws CommandSandbox.Unavailable {
    backend.check(configs.project().withoutOwnPrograms());
    if (configs.project().holdsHome())
      throw new CommandSandbox.Unavailable(
          "the project is your home folder or holds it", "Start pisup in a project's folder.");
    for (Path folder : List.of(configs.places().agent(), configs.places().cwd().resolve(".pi"))) {
      Path settings = folder.resolve("settings.json");
      Optional<String> shell = configs.json(settings).root().get("shellPath").string();
      if (shell.filter(path -> !path.endsWith("/bash") && !path.equals("bash")).isPresent())
        throw new CommandSandbox.Unavailable(
            "pi's shell is " + shell.get() + " and not bash",
            "Take shellPath out of " + configs.places().display(settings) + ".");
    }
  }

  static SandboxSession open(CommandSandbox.Backend backend, Configs configs, Listener listener)
      throws CommandSandbox.Unavailable, InterruptedException {
    check(backend, configs);
    Places places = configs.project().withoutOwnPrograms();
    CommandSandbox sandbox =
        backend.open(
            places,
            configs.project().root(),
            configs.get(SandboxSettings.SECTION).hostPorts(),
            listener);
    try {
      // What is made later is not hidden from a command that runs by then.
      AtomicFiles.privateFolder(places.state());
      return new SandboxSession(sandbox, places, listener);
    } catch (IOException failed) {
      sandbox.close();
      throw new CommandSandbox.Unavailable(
          "the project cannot be watched: " + IoFailures.cause(failed),
          "Check pisup's state folder, and the sysctl fs.inotify.max_user_instances.");
    }
  }

  /** Before a command runs. Returns what earlier ones that still run have changed, now put back. */
  synchronized List<GuardedFiles.Difference> expose(
      GuardedFiles.Names names, Predicate<Path> accepted) throws IOException {
    List<GuardedFiles.Difference> swept = exposed ? files.sweep(accepted, NOTHING) : List.of();
    if (!exposed || !names.equals(watched)) files.remember(names);
    watched = names;
    exposed = true;
    return swept;
  }

  /**
   * Puts back what commands have changed. A change while nothing confined runs is the user's.
   *
   * @param postponed what a later sweep is to see to
   * @param commandsWait whether one has been let in and has not ended, be it running or not
   */
  synchronized List<GuardedFiles.Difference> sweep(
      Predicate<Path> accepted, Predicate<Path> postponed, BooleanSupplier commandsWait)
      throws IOException {
    if (!exposed) return List.of();
    boolean atRest = !commandsWait.getAsBoolean() && !sandbox.isBusy();
    List<GuardedFiles.Difference> swept = files.sweep(accepted, postponed);
    exposed = !atRest;
    return swept;
  }

  void keep(List<GuardedFiles.Difference> swept) throws IOException {
    files.keep(swept);
  }

  HistoryBackup history(Git git, GitFolder repository, Path common) {
    return histories.computeIfAbsent(
        common,
        folder ->
            new HistoryBackup(
                git, repository, folder, backups.resolve(Integer.toString(histories.size()))));
  }

  @Override
  public void close() {
    sandbox.close();
    try (GuardedFiles closing = files) {
      Folders.delete(backups);
    } catch (IOException leftBehind) {
      // Hard links take no room of their own.
    }
  }
}
