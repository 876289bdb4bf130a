package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Palette;
import dev.pisup.ansi.code.Role;
import dev.pisup.ansi.text.Excerpt;
import dev.pisup.ansi.text.Ink;
import dev.pisup.ansi.text.Style;
import org.jspecify.annotations.Nullable;

/**
 * Inserts the sequences for roles into terminal output, piece after piece. The output's own style,
 * the pen, holds again at each line's end and before each of its sequences.
 */
final class Brush {
  private static final Role[] ROLES = Role.values();

  /** In place of a role's ordinal: the pen itself. */
  private static final int PEN = ROLES.length;

  private final Palette palette;

  /** The sequence from one role to another, as far as it was needed, while the pen is plain. */
  private final @Nullable String[][] changes = new String[PEN + 1][PEN + 1];

  private Style pen = Style.PLAIN;

  Brush(Palette palette) {
    this.palette = palette;
  }

  /**
   * The output for the printed chars from {@code from} up to {@code to}.
   *
   * @param firstRole where the role of the first printed char is; a char without one keeps the pen
   */
  String paint(String output, Excerpt printed, Role[] roles, int firstRole, int from, int to) {
    StringBuilder out = new StringBuilder(2 * (to - from));
    int copied = from == 0 ? 0 : printed.place(from - 1) + 1;
    for (int start = from, end; start < to; start = end) {
      end = printed.unbrokenUntil(start, to);
      pass(output.substring(copied, printed.place(start)), out);
      paint(printed.text().substring(start, end), roles, firstRole + start, out);
      copied = printed.place(end - 1) + 1;
    }
    if (to == printed.text().length()) pass(output.substring(copied), out);
    return out.toString();
  }

  @SuppressWarnings("EnumOrdinal") // Only ever an index into ROLES.
  private void paint(String text, Role[] roles, int firstRole, StringBuilder out) {
    char[] chars = text.toCharArray();
    int ink = PEN;
    int copied = 0;
    for (int at = 0; at < chars.length; at++) {
      Role role = roles[firstRole + at];
      int wanted = role == null || chars[at] == '\n' ? PEN : role.ordinal();
      if (wanted == ink || chars[at] == ' ') continue;
      out.append(chars, copied, at - copied).append(change(ink, wanted));
      copied = at;
      ink = wanted;
    }
    out.append(chars, copied, chars.length - copied).append(change(ink, PEN));
  }

  private String change(int from, int to) {
    if (!pen.equals(Style.PLAIN)) return Ink.change(style(from), style(to));
    String change = changes[from][to];
    if (change == null) {
      change = Ink.change(style(from), style(to));
      changes[from][to] = change;
    }
    return change;
  }

  private Style style(int role) {
    return role == PEN ? pen : palette.style(ROLES[role], pen);
  }

  private void pass(String sequences, StringBuilder out) {
    out.append(sequences);
    if (sequences.indexOf('m') >= 0) pen = Ink.after(pen, sequences);
  }
}
