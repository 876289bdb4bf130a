package dev.pisup.tui;

import dev.pisup.ansi.screen.Row;
import dev.pisup.ansi.screen.Screen;
import dev.pisup.ansi.text.Line;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rows that a dialog covers, each with the bytes that would put the child's row back. */
final class Overlay {
  private record Cover(Row row, long version, String underneath, Line shown) {}

  private final Map<Integer, Cover> covers = new TreeMap<>();
  private String removal = "";

  /** The bytes that bring the terminal up to date, where {@code lines} start at row {@code top}. */
  String show(Screen screen, int top, List<Line> lines) {
    if (lines.isEmpty() && covers.isEmpty()) return "";
    StringBuilder drawing = new StringBuilder();
    for (int index : List.copyOf(covers.keySet())) {
      if (index < top || index >= top + lines.size()) {
        covers.remove(index);
        drawing.append(Escapes.row(index, screen.row(index).toLine()));
      }
    }
    StringBuilder underneath = new StringBuilder();
    for (int index = top; index < top + lines.size(); index++) {
      Row row = screen.row(index);
      Line line = lines.get(index - top);
      Cover cover = covers.get(index);
      if (cover == null
          || cover.row() != row
          || cover.version() != row.version()
          || !cover.shown().equals(line)) {
        cover = new Cover(row, row.version(), Escapes.row(index, row.toLine()), line);
        covers.put(index, cover);
        drawing.append(Escapes.row(index, line));
      }
      underneath.append(cover.underneath());
    }
    removal = lines.isEmpty() ? "" : Escapes.aside(screen, underneath);
    return drawing.toString();
  }

  /** The bytes that restore the terminal to what the child had drawn at the last {@link #show}. */
  String remove() {
    String bytes = removal;
    covers.clear();
    removal = "";
    return bytes;
  }
}
