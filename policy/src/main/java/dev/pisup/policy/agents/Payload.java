package dev.pisup.policy.agents;

import static dev.pisup.supervisor.workspace.ToolShapes.first;
import static dev.pisup.supervisor.workspace.ToolShapes.unwrapped;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Json;
import dev.pisup.config.Places;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.workspace.ToolShapes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What an agent sends to a hook. The agents' fields differ in name only, so each is read by all its
 * names.
 */
record Payload(JsonNode root) {
  /** Cursor's events for one kind of tool. */
  private static final Map<String, String> TOOL_OF_EVENT =
      Map.of("beforeShellExecution", "Shell", "beforeMCPExecution", "", "beforeReadFile", "Read");

  /** Cline's CLI runs the scripts of the editor's events, and sends these names. */
  private static final Map<String, Moment> CLINE_CLI =
      Map.of(
          "agent_start", Moment.START, "agent_abort", Moment.END, "prompt_submit", Moment.PROMPT);

  private static final Pattern SOUNDS_LATE = Pattern.compile("(?i)^post|after|result|failure");

  /** Whatever names a tool or holds a command comes before a call, unless it says otherwise. */
  Optional<Moment> moment(Adapter adapter) {
    Optional<Moment> known =
        adapter.moment(event()).or(() -> Optional.ofNullable(CLINE_CLI.get(event())));
    if (known.isPresent() && tool().isEmpty()) return known;
    if (SOUNDS_LATE.matcher(event()).find())
      return Optional.of(Moment.AFTER_TOOL).filter(late -> !tool().isEmpty());
    return Optional.of(Moment.BEFORE_TOOL)
        .filter(early -> !tool().isEmpty() || !input().isMissingNode());
  }

  String session() {
    return first(root, "session_id", "sessionId", "conversation_id", "taskId").asText();
  }

  String callId() {
    return first(root, "tool_use_id", "tool_call/id").asText();
  }

  String version() {
    return first(root, "cursor_version", "clineVersion").asText();
  }

  String cwd() {
    return Stream.of("cwd", "workspace_roots/0", "workspaceRoots/0")
        .map(name -> first(root, name).asText())
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse(".");
  }

  String tool() {
    return Stream.of(
            "tool_name",
            "toolName",
            "tool_call/name",
            "toolCall/name",
            "preToolUse/toolName",
            "postToolUse/toolName",
            "tool",
            "tool/name")
        .map(name -> first(root, name).asText())
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse(TOOL_OF_EVENT.getOrDefault(event(), ""));
  }

  JsonNode input() {
    JsonNode input =
        first(
            root,
            "tool_input",
            "toolInput",
            "toolArgs",
            "tool_args",
            "tool_info",
            "tool_call/input",
            "toolCall/input",
            "toolCall/args",
            "preToolUse/parameters",
            "postToolUse/parameters",
            "tool/input");
    if (!input.isMissingNode()) return unwrapped(input);
    if (TOOL_OF_EVENT.containsKey(event()) || root.has("command")) return root;
    return unwrapped(first(root, "input", "arguments", "args", "parameters"));
  }

  ToolResult result(ToolCall call) {
    JsonNode response =
        unwrapped(
            first(
                root,
                "tool_response",
                "tool_output",
                "postToolUse/result",
                "error",
                "error_message"));
    JsonNode text =
        response.isObject() ? first(response, "stdout", "output", "llmContent") : response;
    JsonNode exitCode = first(response, "exit_code", "exitCode");
    boolean failed =
        event().endsWith("Failure")
            || !first(response, "error").isMissingNode()
            || !first(root, "postToolUse/success", "tool_response/success").asBoolean(true);
    return new ToolResult(
        call,
        text.isTextual() || response.isMissingNode() ? text.asText() : Json.line(response),
        failed,
        exitCode.isInt() ? OptionalInt.of(exitCode.asInt()) : OptionalInt.empty());
  }

  Duration duration() {
    return Duration.ofMillis(
        first(root, "duration", "duration_ms", "session_duration_ms", "postToolUse/executionTimeMs")
            .asLong());
  }

  String prompt() {
    return first(root, "prompt", "userPromptSubmit/prompt").asText();
  }

  String response() {
    return first(root, "last_assistant_message", "prompt_response", "assistant_response", "text")
        .asText();
  }

  String model() {
    return first(root, "model").asText();
  }

  String message() {
    return first(root, "message").asText();
  }

  private String event() {
    return first(root, "hook_event_name", "hookEventName", "hookName").asText();
  }

  /** One for each command or file that its tool names. */
  List<ToolCall> calls(String agent, Places where) {
    List<ToolCall> known =
        root.has("mcp_server_name") ? List.of() : ToolShapes.of(callId(), tool(), input(), where);
    return (known.isEmpty() ? Stream.of(unknownCall(where.cwd())) : known.stream())
        .map(call -> call.by(agent))
        .toList();
  }

  /** An MCP tool is named as pi and Claude Code name it. */
  private ToolCall unknownCall(Path cwd) {
    boolean wrapped = tool().equals("use_mcp_tool");
    JsonNode mcp = wrapped ? input() : root.path("mcp_context");
    String server = mcp.path("server_name").asText(root.path("mcp_server_name").asText());
    String name =
        server.isEmpty()
            ? tool().replaceFirst("^@([^/]+)/", "mcp__$1__").replaceFirst("^MCP:", "mcp__unknown__")
            : "mcp__" + server + "__" + mcp.path("tool_name").asText(tool());
    return new ToolCall(
        callId(),
        name,
        wrapped ? unwrapped(mcp.path("arguments")) : input(),
        cwd,
        Optional.empty());
  }
}
