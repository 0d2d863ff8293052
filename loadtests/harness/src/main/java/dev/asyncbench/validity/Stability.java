package dev.asyncbench.validity;

/** Whether a service kept up with a route's load, from best to worst. */
public enum Stability {
  /** No queue built up that stayed. */
  STEADY,
  /** A queue stood, and the window is too short to tell whether it would go on growing. */
  UNDECIDED,
  /** It fell ever further behind, or never caught up. */
  OVERLOADED;

  public Stability worse(Stability other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
