package dev.pisup.policy.agents;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Json;
import dev.pisup.config.Orders;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.policy.audit.AuditLog;
import dev.pisup.policy.audit.AuditLog.AuditSettings;
import dev.pisup.policy.hooks.Events;
import dev.pisup.policy.hooks.HookFiles;
import dev.pisup.policy.hooks.HookPolicy;
import dev.pisup.supervisor.Admission;
import dev.pisup.supervisor.Approver;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.workspace.Project;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One event that another agent has sent to its hook, and pisup's answer to it. */
public final class AgentEvent {
  /** A larger payload is blocked unread. */
  private static final int MAX_PAYLOAD_BYTES = 16 * 1024 * 1024;

  /** The agent has its own modes and dialogs; what asks in every mode of pisup's is blocked. */
  public static final Approver NOBODY_TO_ASK =
      (call, asks) ->
          Decision.block(
              Decision.By.RULE,
              "Not run: "
                  + asks.get(0).reason()
                  + (asks.get(0).reason().contains("may match")
                      ? ". Spell out its programs and paths, so that this can be told."
                      : ""));

  private final Adapter adapter;
  private final Payload payload;
  private final Places where;
  private final Places session;
  private final Optional<Path> config;

  /**
   * @param config what {@code --config} names
   */
  public AgentEvent(Adapter adapter, InputStream in, Places places, Optional<String> config)
      throws IOException, Json.Invalid {
    this.adapter = adapter;
    payload = read(in);
    where = new Places(places.environment(), places.resolve(payload.cwd()));
    List<String> marks =
        Stream.concat(
                config.map(Stream::of).orElseGet(HookFiles.NAMES::stream),
                Stream.of(".pi/pisup.config.json"))
            .filter(mark -> !mark.startsWith("/"))
            .toList();
    // An agent may run its hooks from the home folder, which says nothing about its project.
    List<Path> candidates =
        Stream.of(places, where)
            .flatMap(start -> Project.startedIn(start, marks).stream())
            .toList();
    Path folder =
        candidates.stream()
            .max(
                Orders.by(
                    one ->
                        (RealPaths.of(places.home()).startsWith(one) ? 0 : 2)
                            + (marks.stream().map(one::resolve).anyMatch(Files::exists) ? 1 : 0)))
            .orElse(places.cwd());
    session = new Places(places.environment(), folder);
    this.config = config.map(folder::resolve).map(Path::normalize);
  }

  /** The folder in which the agent was started, which it may have left. */
  public Places session() {
    return session;
  }

  public Optional<Path> config() {
    return config;
  }

  public HookContext.Source source() {
    return new HookContext.Source(adapter.id(), payload.version());
  }

  public boolean isPrompt() {
    return payload.moment(adapter).equals(Optional.of(Moment.PROMPT));
  }

  /** Why it is blocked, if it is. */
  public Optional<String> refusal(Admission gate, HookPolicy hooks, Configs configs)
      throws InterruptedException {
    Optional<Moment> moment = payload.moment(adapter);
    if (moment.isEmpty()) return Optional.empty();
    return switch (moment.get()) {
      case START -> hooks.emit(Events.sessionStart(source(), where.cwd()));
      case END -> hooks.emit(Events.sessionEnd(source(), payload.duration()));
      case PROMPT -> hooks.emit(Events.prompt(payload.prompt()));
      case RESPONSE -> hooks.emit(Events.response(payload.response(), payload.model(), 0, 0));
      case NOTICE -> hooks.emit(Events.notification("info", payload.message()));
      case BEFORE_TOOL -> beforeTool(gate, configs);
      case AFTER_TOOL -> {
        for (ToolCall call : payload.calls(adapter.id(), where))
          hooks.emit(Events.after(payload.result(call), payload.duration()));
        yield Optional.empty();
      }
    };
  }

  private Optional<String> beforeTool(Admission gate, Configs configs) throws InterruptedException {
    List<ToolCall> calls = payload.calls(adapter.id(), where);
    for (ToolCall call : calls) {
      Decision decision =
          config.filter(Files::notExists).isPresent()
              ? Decision.block(
                  Decision.By.RULE,
                  "Not run: the policy in "
                      + config.get()
                      + " is missing. The user can restore it, or run `pisup hooks install` again.")
              : gate.admit(call);
      if (!decision.allowed()) {
        audit(call, decision, configs);
        return Optional.of(decision.reason());
      }
    }
    calls.forEach(
        call -> audit(call, Decision.allow(Decision.By.RULE, "left to the agent"), configs));
    return Optional.empty();
  }

  private void audit(ToolCall call, Decision decision, Configs configs) {
    if (!configs.get(AuditSettings.SECTION).enabled()) return;
    try {
      new AuditLog(session).decision(payload.session(), call, decision);
    } catch (IOException unwritable) {
      new Log(session).fault("the audit log cannot be written", unwritable);
    }
  }

  private static Payload read(InputStream in) throws IOException, Json.Invalid {
    byte[] bytes = in.readNBytes(MAX_PAYLOAD_BYTES + 1);
    if (bytes.length > MAX_PAYLOAD_BYTES)
      throw new IOException("it is larger than " + (MAX_PAYLOAD_BYTES >> 20) + " MiB");
    JsonNode root = Json.tree(new String(bytes, UTF_8).replaceFirst("^\uFEFF", ""));
    if (!root.isObject()) throw new IOException("it is not a JSON object");
    return new Payload(root);
  }
}
