package dev.pisup.cli.hooks;

import static dev.pisup.cli.hooks.Payload.first;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Places;
import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.feature.hooks.Events;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Puts other agents' tool calls into pi's terms, which the guards and hooks know. */
final class ForeignCalls {
  // The tools' names, in lower case and without underscores.
  private static final Set<String> RUN =
      Set.of(
          "bash",
          "shell",
          "execute",
          "executebash",
          "executecommand",
          "execcommand",
          "shellcommand",
          "runshellcommand",
          "runcommands",
          "runinterminal",
          "runterminalcommand",
          "runterminalcmd");
  private static final Set<String> CHANGE =
      Set.of(
          "write",
          "create",
          "writefile",
          "writetofile",
          "createfile",
          "fswrite",
          "fsappend",
          "edit",
          "editor",
          "multiedit",
          "editfile",
          "editfiles",
          "notebookedit",
          "replace",
          "strreplace",
          "searchreplace",
          "replaceinfile",
          "replacestringinfile",
          "multireplacestringinfile",
          "inserteditintofile");
  private static final Set<String> PATCH = Set.of("applypatch", "patch");
  private static final Set<String> DELETE = Set.of("delete", "deletefile");
  private static final Set<String> READ = Set.of("read", "readfile", "fsread");

  // The fields' names.
  private static final String[] PATH = {
    "file_path",
    "filePath",
    "path",
    "absolute_path",
    "notebook_path",
    "target_file",
    "targetFile",
    "files",
    "operations"
  };
  private static final String[] CONTENT = {"content", "contents", "file_text", "text"};
  private static final String[] OLD = {"old_string", "oldString", "old_str", "oldStr", "old_text"};
  private static final String[] NEW = {
    "new_string", "newString", "new_str", "newStr", "new_text", "new_source", "code"
  };

  private ForeignCalls() {}

  /** One for each command or file that the call names. */
  static List<ToolCall> of(Payload payload, Places where) {
    String id = payload.callId();
    String tool = payload.tool().replace("_", "").toLowerCase(Locale.ROOT);
    JsonNode input = payload.input();
    List<ToolCall> calls = new ArrayList<>();
    if (RUN.contains(tool)) {
      Path cwd =
          where.resolve(
              first(input, "cwd", "workdir", "working_directory", "working_dir", "dir_path")
                  .asText("."));
      for (String command : commands(input).toList()) {
        calls.add(ToolCall.bash(id, command, cwd));
        // Codex also applies a patch that comes as a command.
        if (command.contains("apply_patch"))
          calls.addAll(Patches.calls(id, command, new Places(where.environment(), cwd)));
      }
    } else if (PATCH.contains(tool)) {
      calls.addAll(
          Patches.calls(
              id,
              (input.isTextual() ? input : first(input, "command", "input", "patch", "patchText"))
                  .asText(),
              where));
    } else if (CHANGE.contains(tool)) {
      JsonNode several = first(input, "replacements");
      for (JsonNode one : several.isArray() ? several : List.of(input))
        files(one, where).forEach(file -> calls.add(change(id, file, one, where.cwd())));
    } else if (DELETE.contains(tool) || READ.contains(tool)) {
      files(input, where)
          .forEach(
              file ->
                  calls.add(
                      new ToolCall(
                          id,
                          READ.contains(tool) ? "read" : Events.DELETE,
                          input,
                          where.cwd(),
                          Optional.of(file))));
    }
    return calls.isEmpty() ? List.of(other(payload, where.cwd())) : calls;
  }

  private static Stream<String> commands(JsonNode input) {
    JsonNode several = Payload.unwrapped(first(input, "commands"));
    return (several.isArray()
            ? several.valueStream()
            : Stream.of(several.isTextual() ? several : input))
        .map(one -> one.isObject() ? first(one, "command", "cmd") : one)
        .map(
            one ->
                one.isArray()
                    ? one.valueStream()
                        .map(word -> Quoting.ifNeeded(word.asText()))
                        .collect(joining(" "))
                    : one.asText())
        .filter(command -> !command.isEmpty());
  }

  private static Stream<Path> files(JsonNode input, Places where) {
    JsonNode named = first(input, PATH);
    return (named.isArray() ? named.valueStream() : Stream.of(named))
        .map(one -> one.isObject() ? one.path("path") : one)
        .filter(JsonNode::isTextual)
        .map(path -> where.resolve(path.asText()));
  }

  private static ToolCall change(String id, Path file, JsonNode input, Path cwd) {
    if (first(input, CONTENT).isTextual())
      return ToolCall.write(id, file, first(input, CONTENT).asText(), cwd);
    String diff = input.path("diff").asText();
    List<ToolCall.Replacement> edits = Patches.replacements(diff);
    if (edits.isEmpty())
      edits =
          (input.path("edits").isEmpty() ? Stream.of(input) : input.path("edits").valueStream())
              .map(
                  edit ->
                      new ToolCall.Replacement(
                          first(edit, OLD).asText(), first(edit, NEW).asText(diff)))
              .toList();
    return ToolCall.edit(id, file, edits, cwd);
  }

  /** An MCP tool is named as pi and Claude Code name it. */
  private static ToolCall other(Payload payload, Path cwd) {
    boolean wrapped = payload.tool().equals("use_mcp_tool");
    JsonNode mcp = wrapped ? payload.input() : payload.root().path("mcp_context");
    String name =
        mcp.has("server_name")
            ? "mcp__" + mcp.path("server_name").asText() + "__" + mcp.path("tool_name").asText()
            : payload
                .tool()
                .replaceFirst("^@([^/]+)/", "mcp__$1__")
                .replaceFirst("^MCP:", "mcp__unknown__");
    return new ToolCall(
        payload.callId(),
        name,
        wrapped ? Payload.unwrapped(mcp.path("arguments")) : payload.input(),
        cwd,
        Optional.empty());
  }
}
