package dev.pisup.ansi.vt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * Splits terminal output into text and sequences, after https://vt100.net/emu/dec_ansi_parser.
 *
 * <p>Departures: input is UTF-8, so C1 bytes are no controls; BEL also ends APC, which pi relies
 * on; and control strings are streamed, as an image may be any size. Other unfinished input is held
 * back, so outside a string it is always safe to write bytes of one's own between two calls.
 */
public final class VtParser {
  public static final int MAX_STRING_KEPT = 4096;

  /** A longer sequence is handed over as opaque bytes. */
  private static final int MAX_SEQUENCE = 256;

  private static final int MAX_PARAMETER = 65_535;
  private static final int BEL = 0x07;
  private static final int CAN = 0x18;
  private static final int SUB = 0x1a;
  private static final int ESC = 0x1b;
  private static final int DEL = 0x7f;
  private static final int REPLACEMENT = 0xfffd;

  private enum State {
    GROUND,
    UTF8,
    ESCAPE,
    CSI,
    CSI_IGNORE,
    STRING,
    STRING_ESCAPE
  }

  private final VtHandler handler;
  private final byte[] held = new byte[MAX_SEQUENCE];
  private final int[] parameters = new int[Csi.MAX_PARAMETERS];
  private final ByteArrayOutputStream stringStart = new ByteArrayOutputStream();
  private State state = State.GROUND;
  private int heldLength;
  private int codePoint;
  private int continuationsLeft;
  private char stringKind;

  public VtParser(VtHandler handler) {
    this.handler = handler;
  }

  public void feed(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      at =
          switch (state) {
            case GROUND -> ground(bytes, at, to);
            case STRING -> string(bytes, at, to);
            case UTF8 -> continuation(bytes[at] & 0xff) ? at + 1 : at;
            case STRING_ESCAPE -> stringEscape(bytes[at] & 0xff) ? at + 1 : at;
            case CSI -> parameters(bytes, at, to);
            case ESCAPE, CSI_IGNORE -> sequence(bytes[at] & 0xff) ? at + 1 : at;
          };
    }
  }

  /** Whether the bytes handed over so far leave a terminal in the middle of something. */
  public boolean inString() {
    return state == State.STRING || state == State.STRING_ESCAPE || state == State.CSI_IGNORE;
  }

  /** Forgets unfinished input. */
  public void reset() {
    state = State.GROUND;
    heldLength = 0;
  }

  private int ground(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= ' ' && bytes[at] != DEL) at++;
    if (at > from) {
      handler.ascii(bytes, from, at);
      return at;
    }
    int first = bytes[at] & 0xff;
    if (first == ESC) {
      hold(ESC);
      state = State.ESCAPE;
    } else if (first <= DEL) {
      handler.control(first);
    } else if (first < 0xc2 || first > 0xf4) {
      handler.codePoint(REPLACEMENT, bytes, at, at + 1);
    } else {
      hold(first);
      continuationsLeft = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : 1;
      codePoint = first & (0x3f >> continuationsLeft);
      state = State.UTF8;
    }
    return at + 1;
  }

  private int parameters(byte[] bytes, int from, int to) {
    int end = Math.min(to, from + MAX_SEQUENCE - 2 - heldLength);
    int at = from;
    while (at < end && bytes[at] >= ' ' && bytes[at] < '@') held[heldLength++] = bytes[at++];
    return at < to && sequence(bytes[at] & 0xff) ? at + 1 : at;
  }

  // The methods below return false when the byte belongs to the next state.

  private boolean continuation(int next) {
    boolean continues = (next & 0xc0) == 0x80;
    if (continues) {
      hold(next);
      codePoint = codePoint << 6 | (next & 0x3f);
      if (--continuationsLeft > 0) return true;
    }
    boolean valid = continues && codePoint >= 0x80 && Character.isValidCodePoint(codePoint);
    handler.codePoint(valid ? codePoint : REPLACEMENT, held, 0, release());
    return continues;
  }

  private boolean sequence(int next) {
    if (next == ESC || next == CAN || next == SUB || next > DEL) {
      // Passing on half a sequence would let it swallow whatever is written after it.
      if (next != CAN) hold(CAN);
      handler.opaque(held, 0, release());
      return false;
    }
    if (next < ' ' || next == DEL) {
      handler.control(next);
      return true;
    }
    hold(next);
    if (next >= (state == State.ESCAPE ? '0' : '@')) {
      finish((char) next);
    } else if (heldLength == MAX_SEQUENCE - 1) {
      handler.opaque(held, 0, release());
      state = State.CSI_IGNORE;
    }
    return true;
  }

  private void finish(char last) {
    boolean bare = state == State.ESCAPE && heldLength == 2;
    if (bare && last == '[') {
      state = State.CSI;
    } else if (bare && "]P_^X".indexOf(last) >= 0) {
      handler.opaque(held, 0, release());
      stringKind = last;
      stringStart.reset();
      state = State.STRING;
    } else if (state == State.ESCAPE) {
      handler.escape(bare ? Csi.NONE : (char) held[1], last, held, 0, release());
    } else if (state == State.CSI) {
      handler.csi(decode(last), held, 0, release());
    } else {
      handler.opaque(held, 0, release());
    }
  }

  private Csi decode(char command) {
    char marker = Csi.NONE;
    char intermediate = Csi.NONE;
    int count = 0;
    int afterColon = 0;
    for (int at = 2; at < heldLength - 1; at++) {
      char c = (char) held[at];
      if (c >= '0' && c <= '9') {
        if (count == 0) parameters[count++] = Csi.OMITTED;
        parameters[count - 1] =
            Math.min(Math.max(parameters[count - 1], 0) * 10 + c - '0', MAX_PARAMETER);
      } else if (c < '0' || (c > ';' && at > 2)) {
        intermediate = c;
      } else if (c > ';') {
        marker = c;
      } else {
        if (count == 0) parameters[count++] = Csi.OMITTED;
        if (count == parameters.length) break;
        if (c == ':') afterColon |= 1 << count;
        parameters[count++] = Csi.OMITTED;
      }
    }
    return new Csi(marker, Arrays.copyOf(parameters, count), afterColon, intermediate, command);
  }

  private int string(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && !endsString(bytes[at])) at++;
    stringStart.write(bytes, from, Math.min(at - from, MAX_STRING_KEPT - stringStart.size()));
    if (at == to || bytes[at] == ESC) {
      handler.opaque(bytes, from, at);
      if (at == to) return at;
      hold(ESC);
      state = State.STRING_ESCAPE;
    } else {
      state = State.GROUND;
      handler.opaque(bytes, from, at + 1);
      if (bytes[at] == BEL) handler.string(stringKind, stringStart.toString(UTF_8));
    }
    return at + 1;
  }

  private boolean endsString(byte next) {
    return next == ESC || next == CAN || next == SUB || (next == BEL && stringKind != 'P');
  }

  private boolean stringEscape(int next) {
    boolean terminator = next == '\\';
    if (terminator) {
      hold(next);
      handler.opaque(held, 0, release());
    } else {
      state = State.ESCAPE;
    }
    handler.string(stringKind, stringStart.toString(UTF_8));
    return terminator;
  }

  private void hold(int next) {
    held[heldLength++] = (byte) next;
  }

  private int release() {
    int length = heldLength;
    reset();
    return length;
  }
}
