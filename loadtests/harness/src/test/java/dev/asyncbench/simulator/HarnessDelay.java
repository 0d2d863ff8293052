package dev.asyncbench.simulator;

/**
 * What befalls the harness in one window. Times are seconds from the window's start.
 *
 * @param seconds the length of the pause, or how late every request is sent
 */
public record HarnessDelay(Kind kind, double from, double seconds) {
  public static final HarnessDelay NONE = new HarnessDelay(Kind.NONE, 0, 0);

  public enum Kind {
    NONE,
    GENERATOR_PAUSED,
    BACKEND_PAUSED,
    GENERATOR_ALWAYS_LATE
  }

  /** The time itself, unless it falls in a pause of this kind. */
  double past(Kind pause, double time) {
    return kind == pause && time >= from && time < from + seconds ? from + seconds : time;
  }

  double sentAt(double due) {
    return kind == Kind.GENERATOR_ALWAYS_LATE ? due + seconds : past(Kind.GENERATOR_PAUSED, due);
  }
}
