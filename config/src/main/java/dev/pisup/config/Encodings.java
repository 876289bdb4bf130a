package dev.pisup.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.stream.IntStream;

/** Turns bytes into text, however an editor saved them. */
public final class Encodings {
  private static final String BOM = "\ufeff";
  private static final String DOS_END = "\u001a";

  private static final int MARK_BYTES = 4;

  private Encodings() {}

  /** For a stream, whose first bytes must tell the encoding; without its byte-order mark. */
  public static BufferedReader reader(InputStream stream) throws IOException {
    InputStream in = new BufferedInputStream(stream);
    in.mark(MARK_BYTES);
    Charset charset = charset(in.readNBytes(MARK_BYTES));
    in.reset();
    BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
    reader.mark(1);
    if (reader.read() != BOM.charAt(0)) reader.reset();
    return reader;
  }

  /** Without byte-order marks; line ends stay as they are. */
  static String decode(byte[] bytes) throws CharacterCodingException {
    Charset charset = charset(bytes);
    String text =
        charset.equals(UTF_8)
            ? CodePage.decode(bytes)
            : charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    // Java's UTF-32 lets half a surrogate pair through, which could not be saved again.
    if (!charset.equals(UTF_8) && !UTF_8.newEncoder().canEncode(text))
      throw new CharacterCodingException();
    int from = 0;
    while (text.startsWith(BOM, from)) from++;
    return text.substring(from, text.length() - (text.endsWith(DOS_END) ? 1 : 0));
  }

  /** Whether it is UTF-16 or UTF-32. */
  static boolean isWide(byte[] bytes) {
    return !charset(bytes).equals(UTF_8);
  }

  /** Without a mark, the zero bytes of a first character in ASCII give the encoding away. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length < 2) return UTF_8;
    if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) return Charset.forName("UTF-32LE");
    if (startsWith(bytes, 0, 0)) return Charset.forName("UTF-32BE");
    if (startsWith(bytes, 0xff, 0xfe) || bytes[1] == 0) return UTF_16LE;
    if (startsWith(bytes, 0xfe, 0xff) || bytes[0] == 0) return UTF_16BE;
    return UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    return bytes.length >= mark.length
        && IntStream.range(0, mark.length).allMatch(at -> bytes[at] == (byte) mark[at]);
  }
}
