package dev.asyncbench.claims;

import java.util.List;

/** How many requests one service held through a trial. */
public record InFlight(String service, List<Sample> samples) {
  /** At so many seconds into the window. */
  public record Sample(double seconds, double requests) {}
}
