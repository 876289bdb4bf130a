package dev.pisup.policy.sandbox;

import dev.pisup.policy.approvals.Mode;
import dev.pisup.policy.approvals.ModeSwitch;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whether the mode {@code sandbox} is in force for a project, and its sandbox once that is open.
 */
public final class SandboxState {
  final SandboxNotes notes;
  private final Configs configs;
  private final ModeSwitch mode;
  private final CommandSandbox.Backend backend;
  private final Processes processes;
  private SandboxSession.Listener listener = new SandboxSession.Unheard();
  private volatile @Nullable SandboxSession session;
  private volatile @Nullable SandboxBounds bounds;

  /**
   * @param processes unconfined, for git
   */
  public SandboxState(
      Configs configs, ModeSwitch mode, CommandSandbox.Backend backend, Processes processes) {
    this.configs = configs;
    this.mode = mode;
    this.backend = backend;
    this.processes = processes;
    notes = new SandboxNotes(configs.places());
  }

  synchronized void listen(SandboxSession.Listener other) {
    listener = other;
  }

  /**
   * Whether the mode is {@code sandbox}. Where that plainly cannot work, it becomes {@code writes}
   * here.
   */
  boolean isChosen() {
    if (mode.current() != Mode.SANDBOX) return false;
    try {
      if (session == null) SandboxSession.check(backend, configs);
      return true;
    } catch (CommandSandbox.Unavailable none) {
      fail(none);
      return false;
    }
  }

  boolean isPossible() {
    try {
      SandboxSession.check(backend, configs);
      return true;
    } catch (CommandSandbox.Unavailable none) {
      return false;
    }
  }

  /** Empty in another mode, and when it cannot be opened, which makes the mode {@code writes}. */
  synchronized Optional<SandboxSession> openIfChosen() throws InterruptedException {
    if (mode.current() != Mode.SANDBOX) return Optional.empty();
    try {
      if (session == null) {
        session = SandboxSession.open(backend, configs, listener);
        bounds = new SandboxBounds(configs, processes);
      }
    } catch (CommandSandbox.Unavailable none) {
      fail(none);
    }
    return session();
  }

  public boolean isOpen() {
    return session != null;
  }

  /** It stays open after a change of mode, so that its servers go on. */
  Optional<SandboxSession> session() {
    return Optional.ofNullable(session);
  }

  SandboxSession openSession() throws IOException {
    return session().orElseThrow(() -> new IOException("the sandbox has ended"));
  }

  SandboxBounds bounds() {
    SandboxBounds now = bounds;
    if (now == null) now = new SandboxBounds(configs, processes);
    bounds = now;
    return now;
  }

  /** The user has chosen the mode, or reloaded, so the settings count as they are now. */
  void rereadBounds() {
    bounds = null;
  }

  Optional<Path> scratch() {
    return session().map(open -> open.sandbox.scratch());
  }

  /** The file that a command inside would reach by this path; empty without a sandbox. */
  Optional<Path> locate(Path file) {
    return session()
        .map(
            open ->
                file.startsWith("/tmp")
                    ? open.sandbox.locate(file, bounds().of(false, List.of()))
                    : file);
  }

  void fail(CommandSandbox.Unavailable cause) {
    mode.leaveSandbox(
        "There is no sandbox, because "
            + cause.getMessage()
            + ". The mode is writes, so commands ask. "
            + cause.cure());
  }

  synchronized void close() {
    session().ifPresent(SandboxSession::close);
    session = null;
  }
}
