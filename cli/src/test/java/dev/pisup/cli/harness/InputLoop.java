package dev.pisup.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/**
 * Tells when pi waits for the next prompt, which its screen does not show. A command's notice comes
 * before the command's end, and the old pi drops whatever is submitted in between.
 */
public final class InputLoop {
  private static final String EXTENSION =
      """
      import { rmSync, writeFileSync } from "node:fs";
      import { InteractiveMode } from "@mariozechner/pi-coding-agent";
      export default (pi) => {
        const { getUserInput } = InteractiveMode.prototype;
        InteractiveMode.prototype.getUserInput = function () {
          const input = getUserInput.call(this);
          writeFileSync("%1$s", "");
          return input.finally(() => rmSync("%1$s", { force: true }));
        };
        const SETTLED = Symbol.for("pisup.settled");
        pi.on("session_start", () => {
          const tell = globalThis[SETTLED];
          if (tell) globalThis[SETTLED] = (cancelled) => tell(cancelled).finally(() => rmSync("%2$s", { force: true }));
        });
        pi.on("agent_start", () => void (globalThis[SETTLED] && writeFileSync("%2$s", "")));
      };""";

  private final Path waiting;
  private final Path unsettled;

  /** To be made before pi starts. */
  public InputLoop(Sandbox box) {
    waiting = box.home.resolve("waits-for-input");
    unsettled = box.home.resolve("run-is-unsettled");
    box.write("~/.pi/agent/extensions/input-loop.ts", EXTENSION.formatted(waiting, unsettled));
  }

  /** Waits for the end of the last prompt or command, which must have been seen to begin. */
  public void awaitTurn() {
    Await.until(() -> assertThat(waiting).as("pi waits for input").exists());
  }

  /** Also waits until pisup has dealt with the run's end, for which the old pi does not wait. */
  public void awaitSettled() {
    awaitTurn();
    Await.until(() -> assertThat(unsettled).as("pisup still ends the run").doesNotExist());
  }
}
