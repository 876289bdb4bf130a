package dev.pisup.policy.agents;

import static dev.pisup.policy.agents.Adapter.Refusal.CLINE;
import static dev.pisup.policy.agents.Adapter.Refusal.CURSOR;
import static dev.pisup.policy.agents.Adapter.Refusal.EXIT_2;
import static dev.pisup.policy.agents.Adapter.Refusal.GEMINI;
import static dev.pisup.policy.agents.Moment.AFTER_TOOL;
import static dev.pisup.policy.agents.Moment.BEFORE_TOOL;
import static dev.pisup.policy.agents.Moment.END;
import static dev.pisup.policy.agents.Moment.NOTICE;
import static dev.pisup.policy.agents.Moment.PROMPT;
import static dev.pisup.policy.agents.Moment.RESPONSE;
import static dev.pisup.policy.agents.Moment.START;
import static java.util.stream.Collectors.joining;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The nine agents, each with the source of its row. */
public final class Adapters {
  public static final List<Adapter> ALL =
      List.of(
          // anthropics/claude-code: examples/hooks/bash_command_validator_example.py
          // microsoft/vscode-docs: docs/copilot/customization/hooks.md, for VS Code reading the
          // same file
          new Adapter(
              "claude-code",
              "Claude Code and VS Code",
              List.of("claude"),
              ".claude",
              new SharedJson(SharedJson.Entry.GROUP, List.of(".claude/settings.json")),
              claudeEvents(),
              Map.of("PostToolUseFailure", AFTER_TOOL),
              EXIT_2,
              List.of()),
          // openai/codex: codex-rs/hooks/src/events. SessionEnd gets 1 s, or at most 3.
          new Adapter(
              "codex",
              "Codex",
              List.of("codex"),
              ".codex",
              new SharedJson(
                  SharedJson.Entry.GROUP, List.of(".codex/hooks.json"), Map.of("SessionEnd", 3)),
              claudeEventsWithout(NOTICE),
              Map.of(),
              EXIT_2,
              List.of(
                  "Blocks nothing until you trust the hook with /hooks in Codex.",
                  "Before 0.124 it cannot block edits.")),
          // google-gemini/gemini-cli: docs/hooks/reference.md
          new Adapter(
              "gemini-cli",
              "Gemini CLI",
              List.of("gemini"),
              ".gemini",
              new SharedJson(SharedJson.Entry.GROUP, List.of(".gemini/settings.json")),
              Map.ofEntries(
                  Map.entry(START, "SessionStart"),
                  Map.entry(END, "SessionEnd"),
                  Map.entry(PROMPT, "BeforeAgent"),
                  Map.entry(RESPONSE, "AfterAgent"),
                  Map.entry(BEFORE_TOOL, "BeforeTool"),
                  Map.entry(AFTER_TOOL, "AfterTool"),
                  Map.entry(NOTICE, "Notification")),
              Map.of(),
              GEMINI,
              List.of()),
          // https://cursor.com/docs/agent/hooks, and the hook executor in @cursor/sdk
          new Adapter(
              "cursor",
              "Cursor",
              List.of("cursor", "cursor-agent"),
              ".cursor",
              new SharedJson(SharedJson.Entry.VERSIONED, List.of(".cursor/hooks.json")),
              Map.ofEntries(
                  Map.entry(START, "sessionStart"),
                  Map.entry(END, "sessionEnd"),
                  Map.entry(PROMPT, "beforeSubmitPrompt"),
                  Map.entry(RESPONSE, "afterAgentResponse"),
                  Map.entry(BEFORE_TOOL, "preToolUse"),
                  Map.entry(AFTER_TOOL, "postToolUse")),
              // Only the first names the server of an MCP tool.
              Map.of("beforeMCPExecution", BEFORE_TOOL, "postToolUseFailure", AFTER_TOOL),
              CURSOR,
              List.of("Needs a trusted workspace. Cannot block the edits of Tab.")),
          // https://kiro.dev/docs/hooks, and for the input aws/amazon-q-developer-cli:
          // docs/hooks.md
          new Adapter(
              "kiro",
              "Kiro",
              List.of("kiro", "kiro-cli"),
              ".kiro",
              OwnFiles.kiro(".kiro/hooks/pisup.json"),
              claudeEventsWithout(END, NOTICE),
              Map.of(),
              EXIT_2,
              List.of(
                  "Needs IDE 1.0.116 or CLI 3; older ones block nothing. The CLI cannot block a prompt.")),
          // https://docs.factory.ai/harness/hooks: a hooks.json hides the hooks in settings.json
          new Adapter(
              "droid",
              "Factory Droid",
              List.of("droid"),
              ".factory",
              new SharedJson(
                  SharedJson.Entry.GROUP,
                  List.of(
                      ".factory/hooks.json",
                      ".factory/hooks/hooks.json",
                      ".factory/settings.json")),
              claudeEvents(),
              Map.of(),
              EXIT_2,
              List.of()),
          // https://opencode.ai/docs/build/plugins/migrate-v1, and the types of @opencode/plugin
          new Adapter(
              "opencode",
              "OpenCode",
              List.of("opencode"),
              ".opencode",
              OwnFiles.plugin(".opencode/plugins/pisup.js", "opencode.js"),
              Map.ofEntries(
                  Map.entry(START, "session.created"),
                  Map.entry(RESPONSE, "session.idle"),
                  Map.entry(BEFORE_TOOL, "tool.execute.before"),
                  Map.entry(AFTER_TOOL, "tool.execute.after")),
              Map.of(),
              EXIT_2,
              List.of("Cannot block a prompt. Needs 1.18.29 or later.")),
          // cline/cline: .clinerules/hooks/README.md
          new Adapter(
              "cline",
              "Cline",
              List.of("cline"),
              ".clinerules",
              OwnFiles.scripts(".clinerules/hooks"),
              Map.ofEntries(
                  Map.entry(START, "TaskStart"),
                  Map.entry(END, "TaskCancel"),
                  Map.entry(PROMPT, "UserPromptSubmit"),
                  Map.entry(BEFORE_TOOL, "PreToolUse"),
                  Map.entry(AFTER_TOOL, "PostToolUse")),
              Map.of(),
              CLINE,
              List.of(
                  "Blocks nothing until Enable Hooks is on in Cline's settings.",
                  "The CLI cannot block a prompt.")),
          // The type declarations of Amp's plugin API, @ampcode/plugin
          new Adapter(
              "amp",
              "Amp",
              List.of("amp"),
              ".amp",
              OwnFiles.plugin(".amp/plugins/pisup.ts", "amp.ts"),
              Map.ofEntries(
                  Map.entry(START, "session.start"),
                  Map.entry(PROMPT, "agent.start"),
                  Map.entry(RESPONSE, "agent.end"),
                  Map.entry(BEFORE_TOOL, "tool.call"),
                  Map.entry(AFTER_TOOL, "tool.result")),
              Map.of(),
              EXIT_2,
              List.of(
                  "Cannot block a prompt.",
                  "Warning: an Amp plugin must answer every call, so pisup answers \"allow\" to those that it does not block. That may skip a question of Amp's own.")));

  private Adapters() {}

  public static Optional<Adapter> named(String id) {
    return ALL.stream().filter(adapter -> adapter.id().equals(id)).findFirst();
  }

  public static String ids() {
    return ALL.stream().map(Adapter::id).collect(joining(", "));
  }

  private static Map<Moment, String> claudeEventsWithout(Moment... missing) {
    Map<Moment, String> events = new EnumMap<>(claudeEvents());
    events.keySet().removeAll(List.of(missing));
    return Map.copyOf(events);
  }

  private static Map<Moment, String> claudeEvents() {
    return Map.ofEntries(
        Map.entry(START, "SessionStart"),
        Map.entry(END, "SessionEnd"),
        Map.entry(PROMPT, "UserPromptSubmit"),
        Map.entry(RESPONSE, "Stop"),
        Map.entry(BEFORE_TOOL, "PreToolUse"),
        Map.entry(AFTER_TOOL, "PostToolUse"),
        Map.entry(NOTICE, "Notification"));
  }
}
