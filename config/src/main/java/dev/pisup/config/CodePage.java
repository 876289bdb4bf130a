package dev.pisup.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Text that may be UTF-8 or in a code page, which no file names. What is not UTF-8 is read as
 * Windows-1252 and written back as the bytes that it was, so a wrong guess loses nothing.
 */
final class CodePage {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7f]+");

  /**
   * A western word seldom has so many bytes past ASCII in a row, and other scripts nearly always.
   */
  private static final int FOREIGN_RUN = 3;

  private CodePage() {}

  /** Byte by byte, so that one stray byte does not garble the rest of a UTF-8 file. */
  static String decode(byte[] bytes) {
    CharsetDecoder utf8 = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (utf8.decode(in, out, true).isError()) {
      byte stray = in.get();
      char meant = new String(new byte[] {stray}, WINDOWS).charAt(0);
      // The five bytes that Windows-1252 leaves out stay apart, as they do in a browser.
      out.put(meant == '\ufffd' ? (char) Byte.toUnsignedInt(stray) : meant);
    }
    return out.flip().toString();
  }

  /**
   * UTF-8, but for the text that {@code former} spelt otherwise. Empty if that had two spellings of
   * the same text.
   */
  static Optional<byte[]> encode(String text, byte[] former) {
    if (isUtf8(former)) return Optional.of(text.getBytes(UTF_8));
    Map<String, String> spellings = new HashMap<>();
    for (Matcher run = NOT_ASCII.matcher(new String(former, ISO_8859_1)); run.find(); ) {
      String other = spellings.put(decode(run.group().getBytes(ISO_8859_1)), run.group());
      if (other != null && !other.equals(run.group())) return Optional.empty();
    }
    return Optional.of(
        NOT_ASCII
            .matcher(text)
            .replaceAll(
                run ->
                    spellings.getOrDefault(
                        run.group(), new String(run.group().getBytes(UTF_8), ISO_8859_1)))
            .getBytes(ISO_8859_1));
  }

  /** The first line, from 1, that looks like neither UTF-8 nor Windows-1252. */
  static OptionalInt foreignLine(byte[] bytes) {
    if (isUtf8(bytes)) return OptionalInt.empty();
    String raw = new String(bytes, ISO_8859_1);
    return NOT_ASCII
        .matcher(raw)
        .results()
        .filter(
            run -> run.group().length() >= FOREIGN_RUN && !isUtf8(run.group().getBytes(ISO_8859_1)))
        .mapToInt(MatchResult::end)
        .map(end -> (int) raw.substring(0, end).lines().count())
        .findFirst();
  }

  private static boolean isUtf8(byte[] bytes) {
    return Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8));
  }
}
