package dev.pisup.tui;

import dev.pisup.ansi.screen.Size;
import dev.pisup.ansi.text.Line;
import java.util.List;

/** What pisup wants to show besides the child. */
interface Scene {
  Line footer(Size child);

  /** How many rows the dialog would like on a screen of this size; 0 when none can be shown. */
  int dialogRows(Size child);

  /** The dialog, filling exactly {@code size}. */
  List<Line> dialog(Size size);

  /** Whether the next frame may hold the echo of a key. */
  boolean isUserTyping();
}
