package dev.pisup.ansi.text;

import org.jline.utils.WCWidth;

/** How many cells text takes, by the same rules as pi. */
public final class Widths {
  private static final int ZERO_WIDTH_JOINER = 0x200d;

  /** One more than the width of each char that has been asked about. */
  private static final byte[] KNOWN = new byte[Character.MAX_VALUE + 1];

  private Widths() {}

  public static int of(String text) {
    int width = 0;
    for (int at = 0; at < text.length(); at = clusterEnd(text, at)) width += ofCluster(text, at);
    return width;
  }

  /** The width of the grapheme cluster that starts at {@code at}: 0, 1 or 2. */
  public static int ofCluster(String text, int at) {
    return isLoneAscii(text, at)
        ? 1
        : Math.min(Math.max(WCWidth.wcwidthForGraphemeCluster(text, at), 0), 2);
  }

  public static int clusterEnd(String text, int at) {
    return at
        + (isLoneAscii(text, at) ? 1 : Math.max(WCWidth.charCountForGraphemeCluster(text, at), 1));
  }

  public static int ofCodePoint(int codePoint) {
    boolean isChar = Character.isBmpCodePoint(codePoint);
    if (isChar && KNOWN[codePoint] > 0) return KNOWN[codePoint] - 1;
    int width = Math.max(WCWidth.wcwidth(codePoint), 0);
    if (isChar) KNOWN[codePoint] = (byte) (width + 1);
    return width;
  }

  /** Whether {@code next} continues {@code cluster} and so shares its cell. */
  public static boolean joins(String cluster, int next) {
    if (ofCodePoint(next) == 0) return true;
    boolean possible =
        cluster.charAt(cluster.length() - 1) == ZERO_WIDTH_JOINER
            || WCWidth.isRegionalIndicator(next)
            || (next >= 0x1f3fb && next <= 0x1f3ff);
    return possible && clusterEnd(cluster + Character.toString(next), 0) > cluster.length();
  }

  private static boolean isLoneAscii(String text, int at) {
    return text.charAt(at) < 0x80 && (at + 1 == text.length() || text.charAt(at + 1) < 0x80);
  }
}
