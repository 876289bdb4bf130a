package dev.pisup.pty;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import java.io.IOException;

/** Waits for input on descriptors. One thread uses it at a time. */
final class Poll {
  private static final Function POLL = Libc.function("poll");
  private static final int FOREVER = -1;

  // A pollfd is an int for the descriptor, then shorts for the events wanted and those that came.
  private static final long POLLFD_BYTES = 8;
  private static final int EVENTS = 4;
  private static final int RETURNED_EVENTS = 6;
  private static final short POLLIN = 1;

  private final Memory entries;
  private final int count;

  Poll(int... descriptors) {
    count = descriptors.length;
    entries = new Memory(count * POLLFD_BYTES);
    for (int index = 0; index < count; index++) {
      entries.setInt(index * POLLFD_BYTES, descriptors[index]);
      entries.setShort(index * POLLFD_BYTES + EVENTS, POLLIN);
    }
  }

  /** Waits for any of them, and returns whether a read of the first would not block. */
  boolean awaitFirst() throws IOException {
    return poll(FOREVER);
  }

  boolean isFirstReady() throws IOException {
    return poll(0);
  }

  private boolean poll(int millis) throws IOException {
    Libc.require(POLL, Libc.address(entries, 0), count, millis);
    return entries.getShort(RETURNED_EVENTS) != 0;
  }
}
