package dev.pisup.cli.demo;

import dev.pisup.ansi.screen.Size;
import dev.pisup.cli.Failure;
import dev.pisup.config.Places;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Plays the user when there is no terminal: prints each dialog's screen, and answers it. */
final class Autopilot {
  private static final Size SIZE = new Size(100, 36);

  private static final Pattern DIALOG_TITLE = Pattern.compile("^┌─ (.*\\?)", Pattern.MULTILINE);

  private Autopilot() {}

  static int run(List<String> command, Places places, PrintStream out)
      throws Failure, InterruptedException {
    try (VirtualTerminal terminal = new VirtualTerminal(command, places, SIZE, output -> {})) {
      long end = System.nanoTime() + Tour.MAX_PLAY.toNanos();
      while (true) {
        if (System.nanoTime() - end > 0) throw Tour.unfinished();
        Optional<String> title =
            title(
                terminal.await(
                    screen -> title(screen).isPresent() || screen.contains(Tour.LAST_WORDS)));
        if (title.isEmpty()) break;
        TimeUnit.MILLISECONDS.sleep(Tour.READING_TIME.toMillis());
        if (!title.equals(title(terminal.text()))) continue;
        print(out, title.get() + " The demo presses Enter", terminal.text());
        terminal.type("\r");
        TimeUnit.MILLISECONDS.sleep(Tour.READING_TIME.toMillis());
      }
      print(out, "The end", terminal.await(screen -> !screen.contains("Working")));
      terminal.type("\004");
      return terminal.child().awaitExit();
    } catch (IOException stuck) {
      throw new Failure("the demo did not reach its end: " + stuck.getMessage());
    }
  }

  private static Optional<String> title(String screen) {
    return DIALOG_TITLE.matcher(screen).results().map(found -> found.group(1)).findFirst();
  }

  private static void print(PrintStream out, String heading, String screen) {
    out.println("===== " + heading + " =====");
    out.println(screen.replaceAll("^\n+", "").replaceAll("\n{3,}", "\n\n") + "\n");
  }
}
