package dev.pisup.ansi.text;

import java.util.Arrays;

/** Characters picked from a text, each of which remembers its place there. */
public final class Excerpt {
  private final String text;
  private final int[] places;

  private Excerpt(String text, int[] places) {
    this.text = text;
    this.places = places;
  }

  public String text() {
    return text;
  }

  /** Where the char at {@code index} stands in the source. */
  public int place(int index) {
    return places[index];
  }

  /** Copies a value for each char of the excerpt to that char's place in {@code target}. */
  public <T> void scatter(T[] values, T[] target) {
    scatter(values, target, 0, values.length);
  }

  /** The same for the chars from {@code from} up to {@code to}. */
  public <T> void scatter(T[] values, T[] target, int from, int to) {
    for (int start = from, end; start < to; start = end) {
      end = unbrokenUntil(start, to);
      System.arraycopy(values, start, target, places[start], end - start);
    }
  }

  /** Up to where the chars from {@code from} on follow each other in the source too. */
  public int unbrokenUntil(int from, int limit) {
    int end = from + 1;
    while (end < limit && places[end] == places[end - 1] + 1) end++;
    return end;
  }

  /** Collects an excerpt from front to back. */
  public static final class Builder {
    private final StringBuilder text = new StringBuilder();
    private int[] places = new int[64];

    public void add(char c, int place) {
      reserve(1);
      places[text.length()] = place;
      text.append(c);
    }

    public void add(String source, int from, int to) {
      if (to <= from) return;
      reserve(to - from);
      for (int at = from, index = text.length(); at < to; at++) places[index++] = at;
      text.append(source.substring(from, to));
    }

    private void reserve(int more) {
      int needed = text.length() + more;
      if (needed > places.length)
        places = Arrays.copyOf(places, Math.max(needed, places.length * 3 / 2));
    }

    public Excerpt build() {
      return new Excerpt(text.toString(), places);
    }
  }
}
