package dev.pisup.policy.approvals;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.ui.Paragraph;
import dev.pisup.supervisor.view.CodeView;
import dev.pisup.supervisor.view.DiffView;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Shows what a call would do. */
record CallPreview(PendingChanges pending, CodeView code, Places places, Workspace workspace) {
  private static final Style DIM = Style.PLAIN.with(Style.DIM);
  private static final Style BOLD = Style.PLAIN.with(Style.BOLD);
  private static final Style CAUTION = Style.of(Colour.YELLOW);

  String title(ToolCall call) {
    List<Effects> parts = certainParts(call);
    String question =
        parts.size() <= 1
            ? question(subject(call).call())
            : parts.stream().anyMatch(part -> part.call().isBash())
                ? "Run commands?"
                : "Change files?";
    return question + (call.isFromChild() ? " From " + call.agent() : "");
  }

  private List<Effects> certainParts(ToolCall call) {
    Effects effects = workspace.effects(call);
    return effects.isOnlyItsParts() ? effects.parts() : List.of();
  }

  /** The one command or change that the call amounts to, or else the call. */
  private Effects subject(ToolCall call) {
    List<Effects> parts = certainParts(call);
    return parts.size() == 1 ? parts.get(0) : workspace.effects(call);
  }

  /** The files whose content the preview depends on. */
  List<Path> files(ToolCall call) {
    return Stream.concat(
            Stream.of(call), workspace.effects(call).parts().stream().map(Effects::call))
        .flatMap(one -> one.target().stream())
        .toList();
  }

  private static boolean isDeletion(ToolCall call) {
    return call.tool().equals(Effects.DELETE_TOOL) && call.path().isPresent();
  }

  private static String question(ToolCall call) {
    if (isDeletion(call)) return "Delete file?";
    return call.isBash()
        ? "Run command?"
        : call.isWrite() ? "Write file?" : call.isEdit() ? "Edit file?" : "Use tool?";
  }

  List<Paragraph> of(ToolCall call, List<Verdict.Ask> asks) throws InterruptedException {
    List<Paragraph> body = new ArrayList<>();
    Effects effects = workspace.effects(call);
    OtherAgents.warning(effects).ifPresent(text -> body.add(Paragraph.prose(text, CAUTION)));
    boolean whole = effects.isOnlyItsParts();
    // A span means something only in the one command that it is of.
    List<Verdict.Ask> marks = effects.parts().size() == (whole ? 1 : 0) ? asks : List.of();
    JsonNode rest = effects.restOfInput();
    if (whole)
      body.add(
          Paragraph.prose(
              "Through the tool " + call.tool() + (rest.isEmpty() ? "" : " " + rest), DIM));
    else body.addAll(ofOne(call, marks));
    for (ToolCall part : effects.parts().stream().map(Effects::call).toList()) {
      if (!whole && !(part.target().isPresent() && part.isPlain())) continue;
      if (body.size() > 1) body.add(Paragraph.BLANK);
      if (!whole) body.add(Paragraph.prose("If the tool works as pi's own do:", DIM));
      if (part.isBash() && !part.cwd().equals(call.cwd()))
        body.add(Paragraph.prose("In " + places.display(part.cwd()), CAUTION));
      body.addAll(ofOne(part, marks));
    }
    return body;
  }

  private List<Paragraph> ofOne(ToolCall call, List<Verdict.Ask> asks) throws InterruptedException {
    if (isDeletion(call))
      return List.of(Paragraph.prose("Delete " + places.display(call.path().orElseThrow()), BOLD));
    List<Paragraph> body = new ArrayList<>();
    Optional<Path> target = call.target();
    target.ifPresent(file -> body.add(heading(call, file)));

    if (call.isBash() && call.input().path("command").isTextual() && !hasMoreThanPis(call))
      body.addAll(command(call.command(), asks));
    else if (target.isEmpty() || !call.isPlain()) body.addAll(arguments(call));
    else if (call.has(ToolCall.Trait.FOREIGN))
      body.addAll(withoutDiff(call, target.get(), "an extension has replaced this tool"));
    else body.addAll(change(call, target.get()));
    return body;
  }

  private static boolean hasMoreThanPis(ToolCall bash) {
    return bash.has(ToolCall.Trait.FOREIGN)
        && bash.input().size() > (bash.input().has("timeout") ? 2 : 1);
  }

  Line reasons(ToolCall call, List<Verdict.Ask> asks) {
    return AskReasons.of(asks, subject(call));
  }

  private Paragraph heading(ToolCall call, Path file) {
    Line heading = Line.of(places.display(file), Style.of(Colour.CYAN).with(Style.BOLD));
    if (call.isWrite() && call.isPlain()) {
      String content = call.content();
      long lines =
          content.chars().filter(c -> c == '\n').count()
              + (content.isEmpty() || content.endsWith("\n") ? 0 : 1);
      heading = heading.plus(" (" + lines + (lines == 1 ? " line)" : " lines)"), DIM);
    }
    Path real = RealPaths.of(file);
    Path expected =
        file.startsWith(call.cwd())
            ? RealPaths.of(call.cwd()).resolve(call.cwd().relativize(file))
            : file;
    return Paragraph.prose(
        real.equals(expected) ? heading : heading.plus(" → " + places.display(real), CAUTION));
  }

  private List<Paragraph> command(String command, List<Verdict.Ask> asks) {
    List<Paragraph> rows = new ArrayList<>();
    int offset = 0;
    for (Line line : code.command(command)) {
      Line marked = line;
      for (Verdict.Ask ask : asks) {
        marked =
            marked.restyle(
                ask.from() - offset,
                ask.to() - offset,
                style -> style.with(Style.UNDERLINE | Style.BOLD));
      }
      rows.add(Paragraph.code(Line.of(offset == 0 ? "$ " : "  ", DIM), marked));
      offset += line.text().length() + 1;
    }
    return rows;
  }

  private List<Paragraph> arguments(ToolCall call) {
    List<Paragraph> rows = new ArrayList<>(List.of(Paragraph.prose(call.tool(), BOLD)));
    code.file(Path.of("input.json"), call.input().toPrettyString())
        .forEach(line -> rows.add(Paragraph.code(Line.EMPTY, line)));
    return rows;
  }

  private List<Paragraph> change(ToolCall call, Path file) throws InterruptedException {
    try {
      Optional<String> before = pending.contentOf(file, call.agent());
      if (call.isWrite() && before.isEmpty()) return DiffView.listing(code, file, call.content());
      String after = call.isWrite() ? call.content() : pending.edited(call, before);
      List<Paragraph> diff = DiffView.of(code, file, before.orElse(""), after);
      return diff.isEmpty() ? List.of(Paragraph.prose("The content stays as it is.", DIM)) : diff;
    } catch (PendingChanges.Unknown unknown) {
      return withoutDiff(call, file, requireNonNull(unknown.getMessage()));
    }
  }

  private List<Paragraph> withoutDiff(ToolCall call, Path file, String why) {
    List<Paragraph> rows = new ArrayList<>();
    if (call.isWrite()) {
      rows.add(Paragraph.prose("What this replaces cannot be known, because " + why, CAUTION));
      rows.addAll(DiffView.listing(code, file, call.content()));
      return rows;
    }
    rows.add(Paragraph.prose("The result cannot be known, because " + why, CAUTION));
    for (ToolCall.Replacement replacement : call.replacements()) {
      rows.add(Paragraph.prose("Old text", BOLD));
      code.file(file, replacement.oldText())
          .forEach(line -> rows.add(DiffView.removed("- ", line)));
      rows.add(Paragraph.prose("New text", BOLD));
      code.file(file, replacement.newText()).forEach(line -> rows.add(DiffView.added("+ ", line)));
    }
    return rows;
  }
}
