package dev.pisup.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Optional;

/** Gathers one line from the extension. Of a line that is too large, it keeps only the start. */
final class IncomingLine {
  private static final int ENVELOPE_BYTES = 256;
  private static final String TOO_LONG =
      "the message is larger than pisup's limit of "
          + (Wire.MAX_LINE_BYTES >> 20)
          + " MiB. Do it in smaller parts";
  private static final String NO_MEMORY =
      "the message does not fit in pisup's memory. Do it in smaller parts, or have the user raise -Xmx in PISUP_JVM";

  /**
   * @param message only the id and the method, if it is refused
   * @param refusal completes "because"
   */
  record Ended(JsonNode message, Optional<String> refusal) {}

  private final ByteArrayOutputStream start = new ByteArrayOutputStream();
  private ByteArrayOutputStream whole = new ByteArrayOutputStream();
  private Optional<String> refusal = Optional.empty();

  void add(byte[] bytes, int from, int to) {
    start.write(bytes, from, Math.min(to - from, ENVELOPE_BYTES - start.size()));
    if (whole.size() + to - from > Wire.MAX_LINE_BYTES) refuse(TOO_LONG);
    try {
      if (refusal.isEmpty()) whole.write(bytes, from, to - from);
    } catch (OutOfMemoryError full) {
      refuse(NO_MEMORY);
    }
  }

  Ended end() throws IOException {
    try {
      if (refusal.isEmpty()) return new Ended(Wire.decode(take()), refusal);
    } catch (OutOfMemoryError full) {
      refuse(NO_MEMORY);
    }
    return new Ended(Wire.envelope(start.toByteArray()), refusal);
  }

  private byte[] take() {
    byte[] bytes = whole.toByteArray();
    whole = new ByteArrayOutputStream();
    return bytes;
  }

  private void refuse(String reason) {
    whole = new ByteArrayOutputStream();
    refusal = Optional.of(reason);
  }
}
