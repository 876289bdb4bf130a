package dev.pisup.tui;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A growing buffer that one thread uses at a time, without the locks of ByteArrayOutputStream. */
final class Bytes {
  private static final int FIRST_CAPACITY = 4 * 1024;

  /** A larger array is given up when it is emptied. */
  private static final int MAX_KEPT_CAPACITY = 256 * 1024;

  private byte[] array = new byte[FIRST_CAPACITY];
  private int size;

  void add(byte[] bytes, int from, int to) {
    reserve(to - from);
    System.arraycopy(bytes, from, array, size, to - from);
    size += to - from;
  }

  void add(byte[] bytes) {
    add(bytes, 0, bytes.length);
  }

  void add(String text) {
    add(text.getBytes(UTF_8));
  }

  void add(int single) {
    reserve(1);
    array[size++] = (byte) single;
  }

  int size() {
    return size;
  }

  /** Returns the content and starts anew. */
  byte[] take() {
    byte[] content = Arrays.copyOf(array, size);
    size = 0;
    if (array.length > MAX_KEPT_CAPACITY) array = new byte[FIRST_CAPACITY];
    return content;
  }

  private void reserve(int more) {
    if (size + more > array.length)
      array = Arrays.copyOf(array, Math.max(size + more, array.length * 2));
  }
}
