package dev.pisup.supervisor.view;

import dev.pisup.ansi.code.Content;
import dev.pisup.ansi.code.Highlighter;
import dev.pisup.ansi.code.Language;
import dev.pisup.ansi.code.Palette;
import dev.pisup.ansi.heredoc.CommandColours;
import dev.pisup.ansi.text.Line;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns source text into lines for a dialog, one for each piece between line feeds. They are plain
 * until it is given a palette, and from where colouring would keep the user waiting.
 */
public final class CodeView {
  private static final Duration MAX_WAIT = Duration.ofMillis(250);

  /** The first lines may take longer, as they load the grammar. */
  private static final Duration MAX_FIRST_WAIT = Duration.ofMillis(1500);

  private static final int FIRST_LINES = 100;

  /** Longer text stays plain. */
  static final int MAX_CHARS = 1_000_000;

  private record Colours(Highlighter highlighter, Palette palette) {}

  private volatile @Nullable Colours colours;

  public void colourWith(Highlighter highlighter, Palette palette) {
    colours = new Colours(highlighter, palette);
  }

  /** As bash, with heredocs and inline code in their own languages. */
  public List<Line> command(String command) {
    return code(Language.BASH, command);
  }

  /** In the language of the file's name, or else of its shebang. */
  public List<Line> file(Path name, String content) {
    return code(
        Language.ofFile(name.toString()).or(() -> Content.byShebang(content)).orElse(Language.TEXT),
        content);
  }

  public List<Line> code(Language language, String text) {
    Colours current = colours;
    if (current == null || text.length() > MAX_CHARS) return Line.split(text);
    long start = System.nanoTime();
    AtomicInteger lines = new AtomicInteger();
    BooleanSupplier inTime =
        () ->
            System.nanoTime() - start
                < (lines.incrementAndGet() <= FIRST_LINES ? MAX_FIRST_WAIT : MAX_WAIT).toNanos();
    return current
        .palette()
        .lines(text, CommandColours.ofCode(current.highlighter(), language, text, inTime));
  }
}
