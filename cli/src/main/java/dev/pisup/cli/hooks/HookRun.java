package dev.pisup.cli.hooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.cli.Console;
import dev.pisup.cli.Failure;
import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.audit.AuditLog;
import dev.pisup.supervisor.audit.AuditSettings;
import dev.pisup.supervisor.feature.hooks.Events;
import dev.pisup.supervisor.feature.hooks.HookFiles;
import dev.pisup.supervisor.feature.hooks.HookPolicy;
import dev.pisup.supervisor.guards.Alarm;
import dev.pisup.supervisor.guards.GuardSettings;
import dev.pisup.supervisor.guards.Guards;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.settings.Holds;
import dev.pisup.supervisor.ui.Ui;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * {@code pisup hooks run AGENT}: judges one event of another agent, and blocks or stays silent. It
 * runs before each of that agent's calls, so it does without the parser of command lines.
 */
public final class HookRun {
  static final String CONFIG = "--config=";

  /** A larger payload is blocked unread. */
  private static final int MAX_PAYLOAD_BYTES = 16 * 1024 * 1024;

  private final Adapter adapter;
  private final Payload payload;
  private final Places where;
  private final Configs configs;
  private final HookContext.Source source;
  private final HookPolicy policy;
  private final Optional<Path> named;

  private HookRun(Adapter adapter, Payload payload, Places places, Optional<String> config) {
    this.adapter = adapter;
    this.payload = payload;
    where = new Places(places.environment(), places.resolve(payload.cwd()));
    Path root = root(places.cwd(), config).or(() -> root(where.cwd(), config)).orElse(places.cwd());
    named = config.map(root::resolve).map(Path::normalize);
    HookFiles files = new HookFiles(named);
    configs =
        new Configs(
            new Places(places.environment(), root),
            List.of(
                Declaration.of(GuardSettings.SECTION),
                Declaration.of(AuditSettings.SECTION),
                files),
            Ui.NONE,
            line -> {});
    source = new HookContext.Source(adapter.id(), payload.version());
    policy = new HookPolicy(configs, files, new Processes(), () -> source, line -> {});
  }

  /**
   * @param arguments those after {@code hooks run}
   */
  public static int run(List<String> arguments, Console console) throws Failure {
    Optional<String> config =
        arguments.stream()
            .filter(word -> word.startsWith(CONFIG))
            .map(word -> word.substring(CONFIG.length()))
            .findFirst();
    List<String> ids =
        arguments.stream()
            .filter(word -> !word.startsWith(CONFIG))
            .map(word -> word.replaceFirst("^--tools=", ""))
            .toList();
    Adapter adapter =
        Adapters.named(String.join(" ", ids))
            .orElseThrow(
                () ->
                    Failure.usage(
                        "Usage: pisup hooks run AGENT [--config=PATH], with the agent's event on stdin. AGENT is one of "
                            + Adapters.ids()
                            + "."));
    Optional<String> refusal;
    try {
      HookRun run = new HookRun(adapter, read(console.in()), console.places(), config);
      try (HookPolicy policy = run.policy) {
        refusal = run.answer();
      }
    } catch (IOException | Json.Invalid | InvalidPathException unreadable) {
      refusal =
          Optional.of("Not run: pisup cannot read the hook's input: " + unreadable.getMessage());
    } catch (InterruptedException | RuntimeException | LinkageError | VirtualMachineError fault) {
      // To the agent, a crash would mean that the call may run.
      new Log(console.places()).fault("hooks run", fault);
      refusal = Optional.of("Not run, because pisup failed: " + fault);
    }
    return refusal.map(reason -> adapter.refusal().send(reason, console)).orElse(0);
  }

  private static Payload read(InputStream in) throws IOException, Json.Invalid {
    byte[] bytes = in.readNBytes(MAX_PAYLOAD_BYTES + 1);
    if (bytes.length > MAX_PAYLOAD_BYTES)
      throw new IOException("it is larger than " + (MAX_PAYLOAD_BYTES >> 20) + " MiB");
    JsonNode root = Json.tree(new String(bytes, UTF_8).replaceFirst("^\uFEFF", ""));
    if (!root.isObject()) throw new IOException("it is not a JSON object");
    return new Payload(root);
  }

  /** An agent may have left the folder in which it was started. */
  private static Optional<Path> root(Path start, Optional<String> config) {
    List<String> marks =
        Stream.concat(
                config.map(Stream::of).orElseGet(HookFiles.NAMES::stream),
                Stream.of(".git", ".pi/pisup.config.json"))
            .toList();
    return Stream.iterate(start, Objects::nonNull, Path::getParent)
        .filter(
            folder ->
                marks.stream()
                    .map(folder::resolve)
                    .anyMatch(mark -> mark.startsWith(folder) && Files.exists(mark)))
        .findFirst();
  }

  private Optional<String> answer() throws InterruptedException {
    Optional<Moment> moment = payload.moment(adapter);
    if (moment.isEmpty()) return Optional.empty();
    return switch (moment.get()) {
      case START -> policy.emit(Events.sessionStart(source, where.cwd()));
      case END -> policy.emit(Events.sessionEnd(source, payload.duration()));
      case PROMPT -> policy.emit(Events.prompt(payload.prompt()));
      case RESPONSE -> policy.emit(Events.response(payload.response(), payload.model(), 0, 0));
      case NOTICE -> policy.emit(Events.notification("info", payload.message()));
      case BEFORE_TOOL -> beforeTool();
      case AFTER_TOOL -> afterTool();
    };
  }

  private Optional<String> beforeTool() throws InterruptedException {
    List<ToolCall> calls = ForeignCalls.of(payload, where);
    for (ToolCall call : calls) {
      Optional<String> refusal = refusal(call);
      if (refusal.isPresent()) {
        audit(call, Decision.block(Decision.By.RULE, refusal.get()));
        return refusal;
      }
    }
    calls.forEach(call -> audit(call, Decision.allow(Decision.By.RULE, "left to the agent")));
    return Optional.empty();
  }

  private Optional<String> afterTool() throws InterruptedException {
    for (ToolCall call : ForeignCalls.of(payload, where))
      policy.emit(Events.after(payload.result(call), payload.duration()));
    return Optional.empty();
  }

  /** Nobody can be asked here, so what would ask is blocked. */
  private Optional<String> refusal(ToolCall call) throws InterruptedException {
    if (named.filter(Files::notExists).isPresent())
      return Optional.of(
          "Not run: the policy in "
              + named.get()
              + " is missing. The user can restore it, or run `pisup hooks install` again.");
    ToolCall inPi =
        call.path()
            .filter(path -> call.tool().equals(Events.DELETE))
            .map(
                path ->
                    ToolCall.bash(
                        call.id(), "rm -r " + Quoting.ifNeeded(path.toString()), call.cwd()))
            .orElse(call);
    List<Alarm> alarms =
        new Guards(configs.get(GuardSettings.SECTION), configs.places()).inspect(inPi);
    if (!alarms.isEmpty()) return Optional.of(alarms.get(0).refusal());
    Verdict verdict = Holds.of(configs).judge(inPi);
    if (verdict instanceof Verdict.Pass) verdict = policy.judge(call);
    if (verdict instanceof Verdict.Pass) return Optional.empty();
    return Optional.of(
        verdict instanceof Verdict.Ask ? "Not run: " + verdict.reason() : verdict.reason());
  }

  private void audit(ToolCall call, Decision decision) {
    if (!configs.get(AuditSettings.SECTION).enabled()) return;
    try {
      new AuditLog(configs.places()).decision(adapter.id(), payload.session(), call, decision);
    } catch (IOException unwritable) {
      new Log(configs.places()).fault("the audit log cannot be written", unwritable);
    }
  }
}
