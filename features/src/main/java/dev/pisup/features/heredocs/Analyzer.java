package dev.pisup.features.heredocs;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.ansi.code.Language;
import dev.pisup.ansi.heredoc.Analysis;
import dev.pisup.features.heredocs.SessionHeredocs.Snippet;
import dev.pisup.supervisor.OfferedTool;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;

/** The analyzer's slash commands and tools. */
final class Analyzer {
  private static final String TRANSCRIPT = "transcript";

  private Analyzer() {}

  static String status() {
    return "The heredoc analyzer is available, and knows " + languageIds().size() + " languages.";
  }

  /** TypeScript has two grammars under one id. */
  private static List<String> languageIds() {
    return Language.all().stream().map(Language::id).distinct().toList();
  }

  static String regions(String text) {
    List<Analysis.Region> regions = orSample(text).regions();
    return regions.stream()
            .map(
                region ->
                    "%s:%s[%s-%s]"
                        .formatted(
                            region.role(),
                            region.language().id(),
                            region.startByte(),
                            region.endByte()))
            .collect(joining(", "))
        + "; render blocks="
        + regions.size();
  }

  static String markdown(String text) {
    return orSample(text).markdown();
  }

  static String hostStatus() {
    boolean findsPython =
        orSample("").regions().stream().anyMatch(region -> region.language().id().equals("python"));
    return "Plugins: "
        + String.join(", ", languageIds())
        + "\nPython self-check: "
        + (findsPython ? "pass" : "fail")
        + Inspections.samples().stream()
            .map(
                key ->
                    "\n" + key + " sample: " + match(Scenario.named(key).orElseThrow().snippet()))
            .collect(joining());
  }

  static List<OfferedTool> tools() {
    return List.of(
        tool(
            "analyze_inline_transcript",
            "Analyze transcript",
            "Split a shell transcript into heredoc bodies and the text around them. Returns JSON with languages and UTF-8 offsets.",
            Analyzer::analyze),
        tool(
            "render_inline_transcript",
            "Render transcript",
            "Render a shell transcript as Markdown, with each heredoc body fenced in its own language.",
            Analyzer::render));
  }

  private static String match(Snippet snippet) {
    String language = snippet.language().id();
    int first = snippet.firstLine();
    return "%s:%s[%s-%s]".formatted(language, language, first, first + snippet.lines() - 1);
  }

  private static Analysis orSample(String text) {
    return Analysis.ofTranscript(text.isEmpty() ? Scenario.all().get(0).command() + "\n" : text);
  }

  private static OfferedTool tool(
      String name,
      String label,
      String description,
      Function<Analysis, OfferedTool.Result> answer) {
    ObjectNode parameters = JsonNodeFactory.instance.objectNode().put("type", "object");
    parameters
        .putObject("properties")
        .putObject(TRANSCRIPT)
        .put("type", "string")
        .put("description", "A command, a script or terminal output");
    parameters.putArray("required").add(TRANSCRIPT);
    return new OfferedTool(
        name,
        label,
        description,
        "",
        List.of(),
        parameters,
        OfferedTool.StandIn.NONE,
        call -> answer.apply(Analysis.ofTranscript(call.input().path(TRANSCRIPT).asText())));
  }

  private static OfferedTool.Result analyze(Analysis analysis) {
    Contract contract = Contract.of(analysis);
    ObjectNode details =
        JsonNodeFactory.instance
            .objectNode()
            .put("regionCount", analysis.regions().size())
            .put("renderBlockCount", contract.blocks().size());
    details.set("regions", contract.tree().path("regions"));
    return OfferedTool.Result.of(contract.json(), details.set("renderBlocks", contract.blocks()));
  }

  private static OfferedTool.Result render(Analysis analysis) {
    Contract contract = Contract.of(analysis);
    ObjectNode details = JsonNodeFactory.instance.objectNode();
    details.set("analysis", contract.tree());
    return OfferedTool.Result.of(
        analysis.markdown(), details.set("renderBlocks", contract.blocks()));
  }

  /** What {@code pisup analyze} prints. */
  private record Contract(String json, JsonNode tree) {
    static Contract of(Analysis analysis) {
      StringWriter out = new StringWriter();
      try {
        analysis.writeJson(out, true);
        return new Contract(out.toString(), new ObjectMapper().readTree(out.toString()));
      } catch (IOException tooLarge) {
        throw new UncheckedIOException(tooLarge);
      }
    }

    JsonNode blocks() {
      return tree.path("render_blocks");
    }
  }
}
