package dev.pisup.config;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Matches and suggests the names that users type. */
public final class Spelling {
  /** No key is this long, and comparing costs the product of two lengths. */
  private static final int MAX_LENGTH = 100;

  private Spelling() {}

  /** Whether they are equal but for letter case, dashes and underscores. */
  public static boolean same(String one, String other) {
    return fold(one).equals(fold(other));
  }

  /** macOS writes an accent apart from its letter, and people type them as one. */
  public static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Such as {@code ; did you mean "timing"?}, or empty when nothing is near. */
  public static String suggestion(String typed, Collection<String> known) {
    return nearest(typed, known).map(name -> "; did you mean \"" + name + "\"?").orElse("");
  }

  public static Optional<String> nearest(String typed, Collection<String> known) {
    if (typed.length() > MAX_LENGTH) return Optional.empty();
    String folded = fold(typed);
    return known.stream()
        .filter(name -> isNear(folded, fold(name)))
        .min(Comparator.comparingInt(name -> distance(folded, fold(name))));
  }

  private static boolean isNear(String typed, String name) {
    return distance(typed, name) <= Math.max(1, Math.min(typed.length(), name.length()) / 3)
        || (typed.length() > 3 && name.contains(typed));
  }

  private static String fold(String name) {
    return name.strip().replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
  }

  /** Optimal string alignment: two swapped neighbours count as one slip. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1))
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
    return cost[a.length()][b.length()];
  }
}
