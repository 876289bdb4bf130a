package dev.pisup.cli.heredocs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.pisup.ansi.heredoc.Analysis;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.command.JsonLines;
import dev.pisup.cli.command.Subcommand;
import dev.pisup.config.Json;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringReader;
import java.io.Writer;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Find the heredocs in a script or transcript, and name their languages.",
    footer = {"", "Example: pisup analyze --markdown session.txt"})
public final class AnalyzeCommand implements Subcommand {
  private static final String NO_COMMAND = "not a JSON object with a string \"command\"";

  @Mixin Source source = new Source();

  @Option(names = "--markdown", description = "Print fenced blocks in place of JSON.")
  boolean markdown;

  @Option(
      names = "--jsonl",
      description = "Read {\"command\": …} lines, and print one result for each.")
  boolean jsonl;

  @Override
  public int run(Console console) throws Failure, IOException, InterruptedException {
    if (markdown && jsonl) throw Failure.usage("Choose one of --markdown and --jsonl.");
    String text = source.read(console);
    Writer out = new BufferedWriter(new OutputStreamWriter(console.out(), UTF_8));
    int status = 0;
    if (jsonl) status = analyzeLines(text.replaceFirst("^\uFEFF", ""), out, console);
    else if (markdown) out.write(Analysis.ofTranscript(text).markdown());
    else Analysis.ofTranscript(text).writeJson(out, true);
    out.flush();
    return status;
  }

  /** A bad line gets an error for its result, so that the others stay in step. */
  private static int analyzeLines(String text, Writer out, Console console) throws IOException {
    JsonLines lines = new JsonLines(new BufferedReader(new StringReader(text)), text.length());
    int status = 0;
    for (Optional<JsonLines.Row> next = lines.next(); next.isPresent(); next = lines.next()) {
      Optional<String> command = next.get().object().map(row -> row.path("command").textValue());
      if (command.isPresent()) {
        Analysis.ofCommand(command.get()).writeJson(out, false);
      } else {
        out.write(Json.line(JsonNodeFactory.instance.objectNode().put("error", NO_COMMAND)) + "\n");
        console.warn("line " + next.get().number() + " is " + NO_COMMAND + ".");
        status = 1;
      }
    }
    return status;
  }
}
