package dev.pisup.ansi.text;

/**
 * How a cell looks.
 *
 * @param foreground a {@link Colour}, as are the next two
 * @param attributes bit n is set when SGR n (1 to 9) is on
 * @param link the content of the OSC 8 sequence after {@code 8;}, or empty
 */
public record Style(int foreground, int background, int underline, int attributes, String link) {
  public static final Style PLAIN =
      new Style(Colour.DEFAULT, Colour.DEFAULT, Colour.DEFAULT, 0, "");

  public static final int BOLD = 1 << 1;
  public static final int DIM = 1 << 2;
  public static final int ITALIC = 1 << 3;
  public static final int UNDERLINE = 1 << 4;
  public static final int REVERSE = 1 << 7;

  public static Style of(int foreground) {
    return PLAIN.withForeground(foreground);
  }

  public Style withForeground(int colour) {
    return new Style(colour, background, underline, attributes, link);
  }

  public Style withBackground(int colour) {
    return new Style(foreground, colour, underline, attributes, link);
  }

  public Style withLink(String link) {
    return new Style(foreground, background, underline, attributes, link);
  }

  /** This style with these attributes switched on as well. */
  public Style with(int more) {
    return new Style(foreground, background, underline, attributes | more, link);
  }

  public boolean has(int attribute) {
    return (attributes & attribute) != 0;
  }

  public Style withoutColour() {
    return new Style(Colour.DEFAULT, Colour.DEFAULT, Colour.DEFAULT, attributes, link);
  }

  // Written out, because a record's own are slow to link and to run, and the relay compares cells.
  @Override
  public boolean equals(Object other) {
    return other instanceof Style that
        && foreground == that.foreground
        && background == that.background
        && underline == that.underline
        && attributes == that.attributes
        && link.equals(that.link);
  }

  @Override
  public int hashCode() {
    return (((foreground * 31 + background) * 31 + underline) * 31 + attributes) * 31
        + link.hashCode();
  }
}
