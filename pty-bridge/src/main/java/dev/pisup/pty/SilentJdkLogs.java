package dev.pisup.pty;

import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the JDK's own log off the terminal. The JDK looks for such a service when JNA loads. Found
 * in the first jars, it ends a search that would open all the others before pi could start.
 */
public final class SilentJdkLogs extends System.LoggerFinder implements System.Logger {
  @Override
  public System.Logger getLogger(String name, Module module) {
    return this;
  }

  @Override
  public String getName() {
    return "silent";
  }

  @Override
  public boolean isLoggable(Level level) {
    return false;
  }

  @Override
  public void log(
      Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {}

  @Override
  public void log(
      Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {}
}
