package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Language;
import dev.pisup.shell.HeredocUse;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Heredoc;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds the commands in a mix of prompts, commands and output. Output is not bash, so each command
 * line is parsed alone, and its bodies end at the lines that show their delimiters.
 */
public final class Transcript {
  /**
   * A line with a prompt or a heredoc's opener, and any that continue it.
   *
   * @param lineStart where its first line starts
   * @param start where the command starts, after any prompt
   */
  public record Entry(int lineStart, int start, int end, List<Body> bodies) {}

  /** A command may go on over this many lines, heredocs aside. */
  private static final int MAX_COMMAND_LINES = 300;

  /** So many lookalikes of a closing delimiter are passed over at most. */
  private static final int MAX_LOOKALIKES = 1000;

  private static final Pattern USUAL_DELIMITER = Pattern.compile("[A-Z_][\\w-]*");

  private final String text;
  private final Lines lines;
  private final List<Entry> entries = new ArrayList<>();
  private boolean promptSeen;
  private String padding = "";
  private int next;

  private Transcript(String text) {
    this.text = text;
    lines = new Lines(text);
  }

  /**
   * @param text without escape sequences and carriage returns
   */
  public static List<Entry> entries(String text) {
    Transcript transcript = new Transcript(text);
    while (transcript.next < transcript.lines.count()) transcript.readCommand();
    return transcript.entries;
  }

  private void readCommand() {
    int first = next++;
    while (next < lines.count()
        && next - first < MAX_COMMAND_LINES
        && lines.get(next - 1).stripTrailing().endsWith("\\")
        && !lines.hasPrompt(next)) next++;
    boolean prompted = lines.hasPrompt(first);
    String line = lines.get(first);
    int start =
        lines.start(first)
            + (prompted
                ? Lines.promptLength(line)
                : promptSeen ? Math.min(Lines.continuation(line).length(), line.length()) : 0);
    int end = lines.end(next - 1);
    if (prompted) {
      promptSeen = true;
      padding = " ".repeat(line.length() - line.stripLeading().length());
    }
    String command = text.substring(start, end);
    List<Body> bodies = new ArrayList<>();
    if (command.contains("<<")) {
      for (HeredocUse use : Script.parse(command + "\n").heredocs())
        readBody(use, command, prompted).ifPresent(bodies::add);
    } else if (prompted && hasQuotes(command)) {
      end = endOfQuotes(start, end);
    }
    if (prompted || !bodies.isEmpty())
      entries.add(new Entry(lines.start(first), start, end, bodies));
  }

  /** Whether a prompted command may still take in lines that have not come yet. */
  static boolean mayGoOn(String command) {
    return !command.contains("<<")
        && hasQuotes(command)
        && ParsedCommand.endsEarly(Script.parse(command), command);
  }

  private static boolean hasQuotes(String command) {
    return command.contains("'") || command.contains("\"");
  }

  /** Takes in the lines that close a quote, as in {@code python -c "…"} over several lines. */
  private int endOfQuotes(int start, int end) {
    if (Script.parse(text.substring(start, end)).problem().isEmpty()) return end;
    int limit = Math.min(lines.nextPrompt(next), next + MAX_COMMAND_LINES);
    String rest = text.substring(start, lines.end(limit - 1));
    int reach =
        start
            + Script.parse(rest).sites().stream()
                .map(site -> site.command().span())
                .filter(span -> span.start() < end - start)
                .mapToInt(span -> span.end())
                .max()
                .orElse(0);
    int last = next - 1;
    while (last + 1 < limit && lines.end(last) < reach) last++;
    Script whole = Script.parse(text.substring(start, lines.end(last)));
    if (whole.problem().isPresent() || !whole.heredocs().isEmpty()) return end;
    next = last + 1;
    return lines.end(last);
  }

  /** Without a prompt the line may be output, such as {@code cout << x}, and must earn belief. */
  private Optional<Body> readBody(HeredocUse use, String command, boolean prompted) {
    Heredoc heredoc = use.heredoc();
    boolean believed =
        prompted
            || Naming.byCommand(use).isPresent()
            || (!promptSeen && command.startsWith("cat "));
    if (!believed && !heredoc.quoted() && !USUAL_DELIMITER.matcher(heredoc.delimiter()).matches())
      return Optional.empty();
    int limit = prompted || !promptSeen ? lines.count() : lines.nextPromptedOpener(next);
    String continuation = prompted ? Lines.continuation(lines.get(next)) : "";
    Optional<Integer> closing =
        lines.showing(heredoc.delimiter(), next).stream()
            .limit(MAX_LOOKALIKES)
            .takeWhile(index -> index < limit)
            .filter(
                index ->
                    closes(lines.get(index), heredoc, command, Lines.continuation(lines.get(next))))
            .findFirst();
    if (closing.isEmpty() && !believed) return Optional.empty();
    int after = closing.orElseGet(() -> promptSeen ? lines.nextPrompt(next) : lines.count());
    if (closing.isPresent()) continuation = Lines.continuation(lines.get(after));
    Body body =
        new Body(
            Language.TEXT,
            heredoc.delimiter(),
            lines.start(next),
            lines.start(after),
            closing.isPresent(),
            heredoc.stripsTabs(),
            continuation.isEmpty() ? padding : continuation);
    next = closing.isPresent() ? after + 1 : after;
    return Optional.of(body.in(Naming.of(use, () -> body.code(text).text())));
  }

  private boolean closes(String line, Heredoc heredoc, String command, String continuation) {
    String margin =
        promptSeen && !continuation.isEmpty() && line.startsWith(continuation)
            ? continuation
            : padding;
    String rest = line.startsWith(margin) ? line.substring(margin.length()) : line;
    // A terminal shows tabs as blanks.
    if (heredoc.stripsTabs()) rest = rest.stripLeading();
    if (!rest.startsWith(heredoc.delimiter())) return false;
    String after = rest.substring(heredoc.delimiter().length());
    boolean padded = command.endsWith(" ") || !padding.isEmpty();
    return after.isEmpty()
        || (padded && after.isBlank())
        || (after.startsWith(")") && command.contains("$("));
  }
}
