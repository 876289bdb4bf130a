package dev.pisup.pty;

import java.lang.reflect.Proxy;

/** The signals that pisup sends or handles. */
public enum Signal {
  HUP,
  INT,
  TERM,
  USR1,
  WINCH,
  TSTP,
  STOP,
  CONT,
  KILL;

  // sun.misc.Signal is supported for this use, but naming it causes a warning that cannot be
  // suppressed; hence the reflection.
  private static final String SIGNAL = "sun.misc.Signal";

  /** Runs {@code action} on a new thread each time, in place of the default. */
  public void handle(Runnable action) {
    try {
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              null,
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                action.run();
                return null;
              });
      Object signal = platformSignal();
      signal.getClass().getMethod("handle", signal.getClass(), handler).invoke(null, signal, proxy);
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError("this Java lacks the module jdk.unsupported", missing);
    }
  }

  public int number() {
    try {
      Object signal = platformSignal();
      return (int) signal.getClass().getMethod("getNumber").invoke(signal);
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError("this Java lacks the module jdk.unsupported", missing);
    }
  }

  /** As {@code kill}: a negative id means that process group, and 0 our own. */
  void send(long id) {
    Libc.call("kill", (int) id, number());
  }

  private Object platformSignal() throws ReflectiveOperationException {
    return Class.forName(SIGNAL).getConstructor(String.class).newInstance(name());
  }
}
