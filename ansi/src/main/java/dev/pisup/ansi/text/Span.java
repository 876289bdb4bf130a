package dev.pisup.ansi.text;

/** Text in one style. */
public record Span(String text, Style style) {
  // Written out for the same reason as Style's.
  @Override
  public boolean equals(Object other) {
    return other instanceof Span that && text.equals(that.text) && style.equals(that.style);
  }

  @Override
  public int hashCode() {
    return text.hashCode() * 31 + style.hashCode();
  }
}
