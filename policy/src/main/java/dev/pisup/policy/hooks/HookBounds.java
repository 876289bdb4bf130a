package dev.pisup.policy.hooks;

import dev.pisup.config.UserFile;
import dev.pisup.supervisor.process.Processes;
import java.util.List;
import java.util.Optional;

/** Where hooks run, since one could start code that a confined command has written. */
public interface HookBounds {
  /** Where there is no sandbox. */
  static HookBounds none(Processes processes) {
    return command -> processes;
  }

  Processes forCommand(String command);

  /** Whether it runs among the agent's programs, which could kill or stop it. */
  default boolean confines(String command) {
    return false;
  }

  /**
   * Why a config, which cannot be confined, must not run now. May ask the user.
   *
   * @param files the config, then what it imports
   */
  default Optional<String> objection(List<UserFile> files) throws InterruptedException {
    return Optional.empty();
  }
}
