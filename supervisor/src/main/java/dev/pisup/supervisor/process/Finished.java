package dev.pisup.supervisor.process;

/**
 * How a {@link Job} ended.
 *
 * @param exitCode 128 plus the signal for a killed program; as in a shell, 124 after a timeout and
 *     127 when not started
 * @param stderr says why, when it was not started
 */
public record Finished(How how, int exitCode, Capture stdout, Capture stderr) {
  private static final int SIGNALLED = 128;

  public enum How {
    EXITED,
    TIMED_OUT,
    NOT_STARTED
  }

  public boolean succeeded() {
    return how == How.EXITED && exitCode == 0;
  }

  public boolean timedOut() {
    return how == How.TIMED_OUT;
  }

  /** Whether a signal ended it, after a timeout too. */
  public boolean wasKilled() {
    return timedOut() || exitCode > SIGNALLED;
  }

  public boolean started() {
    return how != How.NOT_STARTED;
  }

  static Finished notStarted(String why) {
    return new Finished(How.NOT_STARTED, 127, Capture.of(""), Capture.of(why));
  }
}
