package dev.pisup.tui;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.ansi.code.Highlighter;
import dev.pisup.ansi.code.Palette;
import dev.pisup.ansi.screen.Size;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.ansi.tint.CommandTinter;
import dev.pisup.supervisor.ui.Slot;
import java.util.List;

/**
 * Plays keys and their echoes through a relay that leads nowhere. Java then has that path compiled
 * before the user types; interpreted, it makes each key a millisecond slower.
 */
public final class Priming {
  /** Just more than the calls after which the launcher has a method of the JDK compiled. */
  private static final int KEYS = 1100;

  private static final Size SIZE = new Size(80, 24);
  private static final byte[] POSITION = "\033[1;1R".getBytes(UTF_8);

  /** As legacy terminals and the kitty protocol send them. */
  private static final List<byte[]> TYPED =
      List.of("a".getBytes(UTF_8), "\033[98u\033[98;1:3u".getBytes(UTF_8));

  private static final byte[] ECHO =
      ("\033[?2026h\033[20;1H\033[2K\033[38;2;1;2;3mab─\033[7m \033[0m\033]8;;\007"
              + "\r\n\033[38;5;4m\033[39m\033[1A\033[3G\033[?25l\033[?2026l")
          .getBytes(UTF_8);

  private Priming() {}

  /** Enough for pi's first frame not to wait for classes, and too little to slow pi's start. */
  public static void link(DisplayOptions look) {
    play(look, TYPED.size());
  }

  /** For when pi has started. */
  public static void compile(DisplayOptions look) {
    play(look, KEYS);
  }

  private static void play(DisplayOptions look, int keys) {
    Relay relay = new Relay(SIZE, look);
    relay.acquire(SIZE, 0);
    relay.terminalInput(POSITION, POSITION.length, 0);
    relay.router().setStatus(Slot.MODE, Line.of("mode", Style.PLAIN));
    relay.tint(
        new CommandTinter(
            new Highlighter(), Palette.builtIn(false, look.depth()), Runnable::run, fault -> {}));
    for (int key = 0; key < keys; key++) {
      byte[] typed = TYPED.get(key % TYPED.size());
      relay.step(key, core -> core.terminalInput(typed, typed.length, 0));
      relay.step(key, core -> core.childOutput(ECHO, ECHO.length, 0));
      relay.takeForChild();
      relay.takeForTerminal();
      relay.deadline();
    }
  }
}
