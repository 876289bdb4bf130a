package dev.pisup.pty;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The few C calls that Java lacks. Structures are opaque bytes, as their layouts differ by system.
 */
final class Libc {
  /** Larger than {@code termios} and {@code sigset_t} on every target. */
  static final int STRUCT_BYTES = 256;

  private static final NativeLibrary C = NativeLibrary.getProcess();
  private static final int EINTR = 4;
  private static final int TIOCGWINSZ = Platform.isLinux() ? 0x5413 : 0x40087468;
  private static final int TIOCSWINSZ = Platform.isLinux() ? 0x5414 : 0x80087467;
  private static final int SIG_SETMASK = Platform.isLinux() ? 2 : 3;

  /** JNA keeps the number of fixed arguments of a variadic function in these bits of its flags. */
  private static final int TWO_FIXED_ARGUMENTS = 2 << 7;

  private Libc() {}

  static Function function(String name) {
    return C.getFunction(name);
  }

  static int call(String function, @Nullable Object... arguments) {
    return function(function).invokeInt(arguments);
  }

  /** Calls again after a signal, and throws when the result is negative for another reason. */
  static int require(Function function, Object... arguments) throws IOException {
    while (true) {
      int result = function.invokeInt(arguments);
      if (result >= 0) return result;
      int error = Native.getLastError();
      if (error != EINTR)
        throw new IOException(
            function.getName()
                + ": "
                + function("strerror").invokeString(new Object[] {error}, false));
    }
  }

  /** A size or an address. JNA passes numbers much faster than its own types. */
  static Object word(long value) {
    return Native.POINTER_SIZE == Long.BYTES ? (Object) value : (Object) (int) value;
  }

  static Object address(Pointer memory, int offset) {
    return word(Pointer.nativeValue(memory) + offset);
  }

  /** Rows and columns; zeros when the descriptor is no terminal. */
  static short[] windowSize(int descriptor) {
    short[] size = new short[4];
    ioctl(descriptor, TIOCGWINSZ, size);
    return size;
  }

  static void setWindowSize(int descriptor, int rows, int columns) {
    ioctl(descriptor, TIOCSWINSZ, new short[] {(short) rows, (short) columns, 0, 0});
  }

  /**
   * The JVM blocks SIGQUIT in its threads, and a child inherits the mask of the thread that starts
   * it.
   */
  static void unblockSignals() {
    call("pthread_sigmask", SIG_SETMASK, new byte[STRUCT_BYTES], Pointer.NULL);
  }

  private static void ioctl(int descriptor, int request, short[] argument) {
    // On Apple silicon variadic arguments travel on the stack, so the call must be marked.
    C.getFunction("ioctl", TWO_FIXED_ARGUMENTS)
        .invokeInt(new Object[] {descriptor, new NativeLong(request, true), argument});
  }
}
