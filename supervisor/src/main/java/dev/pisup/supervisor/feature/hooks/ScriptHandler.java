package dev.pisup.supervisor.feature.hooks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.supervisor.hooks.Hook;
import dev.pisup.supervisor.hooks.HookContext;
import dev.pisup.supervisor.hooks.HookResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A handler, with its filter, that lives in the Node worker. */
record ScriptHandler(NodeWorker worker, int index, String id, List<Hook> builtins, Duration limit)
    implements Hook.Handler {
  /** The key of the event's name in the worker, where its handlers share one {@code ctx}. */
  private static final String CHAIN = "chain";

  @Override
  public void handle(HookContext context, Hook.Next next) throws Exception {
    ObjectNode request =
        NodeWorker.message("call")
            .put("hook", index)
            .put(
                CHAIN, context.state().computeIfAbsent(CHAIN, key -> UUID.randomUUID()).toString());
    ObjectNode shared =
        request
            .putObject("context")
            .put("cwd", context.cwd().toString())
            .put("startedAt", context.startedAt());
    shared.set("event", context.event().toJson());
    shared
        .putObject("tool")
        .put("name", context.source().name())
        .put("version", context.source().version());
    try (NodeWorker.Exchange exchange = worker.exchange()) {
      while (true) {
        ArrayNode results = request.putArray("results");
        for (HookResult result : context.results()) {
          ObjectNode json =
              results.addObject().put("blocked", result.blocked()).put("reason", result.reason());
          if (!result.data().isMissingNode()) json.set("data", result.data());
        }
        JsonNode answer = exchange.say(request, limit);
        String op = answer.path("op").asText();
        if (op.equals("failed")) throw new HookFailure(answer.path("error").asText());
        adopt(answer.path("results"), context.results());
        if (op.equals("done")) return;
        request = NodeWorker.message("resume");
        if (op.equals("builtin"))
          builtins.get(answer.path("index").asInt()).handler().handle(context, () -> {});
        else runRest(next, request);
      }
    }
  }

  /** What the later hooks throw goes to the handler, which may catch it. */
  private static void runRest(Hook.Next next, ObjectNode resume) throws Exception {
    try {
      next.run();
    } catch (HookFailure thrown) {
      resume.put("error", thrown.getMessage());
    }
  }

  private void adopt(JsonNode list, List<HookResult> results) {
    List<HookResult> theirs = new ArrayList<>();
    for (JsonNode result : list) {
      boolean blocked = result.path("blocked").asBoolean();
      String reason = result.path("reason").asText("");
      theirs.add(
          new HookResult(
              blocked,
              blocked && reason.isBlank() ? "Blocked by the hook \"" + id + "\"" : reason,
              MissingNode.getInstance()));
    }
    // Added first, so that a timeout never finds a block missing.
    int stale = results.size();
    results.addAll(theirs);
    results.subList(0, stale).clear();
  }
}
