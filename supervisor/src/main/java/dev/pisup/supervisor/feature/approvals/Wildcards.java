package dev.pisup.supervisor.feature.approvals;

import java.nio.file.Path;
import java.util.BitSet;

/** Matches the patterns in rules, where {@code *} is the only special character. */
final class Wildcards {
  private Wildcards() {}

  static boolean matches(String pattern, String text) {
    String[] pieces = pattern.split("\\*", -1);
    if (pieces.length == 1) return pattern.equals(text);
    if (!text.startsWith(pieces[0])) return false;
    int at = pieces[0].length();
    for (int piece = 1; piece < pieces.length - 1; piece++) {
      int found = text.indexOf(pieces[piece], at);
      if (found < 0) return false;
      at = found + pieces[piece].length();
    }
    return text.substring(at).endsWith(pieces[pieces.length - 1]);
  }

  /**
   * Name by name, where {@code **} stands for any number of them. A folder's pattern covers all in
   * it.
   */
  static boolean matchesPath(Path pattern, Path file) {
    // How many of the file's names the pattern so far may have taken.
    BitSet taken = new BitSet();
    taken.set(0);
    for (int at = 0; at < pattern.getNameCount() && !taken.isEmpty(); at++) {
      String name = pattern.getName(at).toString();
      BitSet next = new BitSet();
      if (name.equals("**")) next.set(taken.nextSetBit(0), file.getNameCount() + 1);
      else
        taken.stream()
            .filter(
                count ->
                    count < file.getNameCount() && matches(name, file.getName(count).toString()))
            .forEach(count -> next.set(count + 1));
      taken = next;
    }
    return !taken.isEmpty();
  }
}
