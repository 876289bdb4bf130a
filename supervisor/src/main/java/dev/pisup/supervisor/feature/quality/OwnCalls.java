package dev.pisup.supervisor.feature.quality;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.toolchain.FileQueue;
import dev.pisup.supervisor.toolchain.ToolCommand;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Puts what the quality gates want to do through the gate, as if the model had asked for it. */
public final class OwnCalls {
  private static final String ID_PREFIX = "pisup-lint-";

  private final Supplier<Supervisor> supervisor;
  private final AtomicLong count = new AtomicLong();

  /** The supervisor is made after its features. */
  public OwnCalls(Supplier<Supervisor> supervisor) {
    this.supervisor = supervisor;
  }

  static boolean isOwn(ToolCall call) {
    return call.id().startsWith(ID_PREFIX);
  }

  /** An edit with no replacement stands for a check that may rewrite the file. */
  static ToolCall check(String id, Path file, Path cwd) {
    ObjectNode input = JsonNodeFactory.instance.objectNode().put("path", file.toString());
    input.putArray("edits");
    return new ToolCall(id, "edit", input, cwd, Optional.of(file));
  }

  String nextId() {
    return ID_PREFIX + count.incrementAndGet();
  }

  /** An allowed call must be {@link #finish finished}. */
  Decision admit(ToolCall call) throws InterruptedException {
    return supervisor.get().toolCalled(call);
  }

  /** Returns what other features add to its result. */
  List<String> finish(ToolCall call, String output, boolean failed) throws InterruptedException {
    return supervisor.get().toolFinished(new ToolResult(call, output, failed, OptionalInt.empty()));
  }

  Optional<Finished> runCommand(ToolCommand command, FileQueue.Work<Optional<Finished>> work)
      throws InterruptedException {
    ToolCall call = ToolCall.bash(nextId(), String.join(" ", command.words()), command.folder());
    if (!admit(call).allowed()) return Optional.empty();
    Optional<Finished> run = work.run();
    finish(
        call,
        run.map(done -> done.stdout().text()).orElse(""),
        run.filter(Finished::succeeded).isEmpty());
    return run;
  }
}
