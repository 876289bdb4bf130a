package dev.pisup.ansi.textmate;

/**
 * A set of what a {@link Prefilter} tells apart: the ASCII characters from 2 on, the {@link #EDGE}
 * of the text, and any {@link #OTHER} character.
 */
record Symbols(long low, long high) {
  static final int COUNT = 128;
  static final int EDGE = 0;

  /** A set that has it may hold some of those characters; one that lacks it holds none. */
  static final int OTHER = 1;

  static final Symbols NONE = new Symbols(0, 0);
  static final Symbols ALL = new Symbols(-1, -1);

  /** Where the capitals are in {@code high}. The small letters are 32 further. */
  private static final long CAPITALS = ((1L << 26) - 1) << 1;

  /** The symbol for a character, or for any byte of its UTF-8. */
  static int symbol(int code) {
    return code > OTHER && code < COUNT ? code : OTHER;
  }

  static Symbols of(int symbol) {
    return symbol < Long.SIZE ? new Symbols(1L << symbol, 0) : new Symbols(0, 1L << symbol);
  }

  boolean has(int symbol) {
    return ((symbol < Long.SIZE ? low : high) >>> symbol & 1) != 0;
  }

  boolean isEmpty() {
    return (low | high) == 0;
  }

  Symbols and(Symbols other) {
    return new Symbols(low & other.low, high & other.high);
  }

  Symbols or(Symbols other) {
    return new Symbols(low | other.low, high | other.high);
  }

  Symbols without(Symbols other) {
    return new Symbols(low & ~other.low, high & ~other.high);
  }

  /** What may stand where no character of this set does. */
  Symbols opposite() {
    return new Symbols(~low | 1L << OTHER, ~high);
  }

  /** Some letters have a third case beyond ASCII, such as the sign for kelvin. */
  Symbols inAnyCase() {
    long letters = (high | high >>> 32) & CAPITALS;
    return letters == 0 ? this : or(new Symbols(1L << OTHER, letters | letters << 32));
  }

  // Written out, because a record's own are slow to link and to run.
  @Override
  public boolean equals(Object other) {
    return other instanceof Symbols that && low == that.low && high == that.high;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(low * 31 + high);
  }
}
