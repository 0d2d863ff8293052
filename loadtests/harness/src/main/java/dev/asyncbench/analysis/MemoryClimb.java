package dev.asyncbench.analysis;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.validity.Trend;
import java.util.List;
import java.util.Optional;

/**
 * Memory that rose through every window of every trial. A short window cannot tell a leak from a
 * heap that is still being filled.
 */
public record MemoryClimb(double bytesPerSecond) {
  // A trial must gain more than both of these, which a runtime's own settling stays under.
  private static final double LEAST_BYTES = 8 << 20;
  private static final double LEAST_SHARE = 0.05;

  /**
   * Each list has all the windows of one trial. Those of an overload are left out, since a backlog
   * takes memory.
   */
  static Optional<MemoryClimb> in(List<List<Observation>> trials) {
    double gained = 0;
    double seconds = 0;
    double most = 0;
    for (List<Observation> trial : trials) {
      double ofTrial = 0;
      for (Observation window : trial) {
        double[] resident = window.level().sampled(ProcessMeters.RESIDENT_BYTES).toArray();
        double rise = Trend.steadyRise(resident);
        boolean backlog =
            window.died()
                ? window.incident().orElseThrow().afterBacklog()
                : window.assessment().overloaded();
        // A service that died may have left too few samples to show anything.
        if (backlog || (window.died() && rise == 0)) {
          continue;
        }
        if (rise == 0) {
          return Optional.empty();
        }
        ofTrial += rise;
        seconds += window.windowSeconds() * resident.length / window.level().timeline().size();
        most = Math.max(most, resident[resident.length - 1]);
      }
      if (ofTrial < Math.max(LEAST_BYTES, LEAST_SHARE * most)) {
        return Optional.empty();
      }
      gained += ofTrial;
    }
    return Optional.of(new MemoryClimb(gained / seconds));
  }
}
