package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Activity;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadResult;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the time of a point's mean request went, in milliseconds, whether it ended well or badly.
 * These are plain means over the trials, so that they add up.
 *
 * @param seenByClients each trial's mean time from when a request was due until it ended
 */
public record TimeSpent(Point point, Map<Activity, Double> inside, List<Double> seenByClients) {

  /** Empty unless the service timed its own requests. */
  public static Optional<TimeSpent> of(Point point) {
    Map<Activity, Double> inside = new EnumMap<>(Activity.class);
    for (Activity activity : Activity.values()) {
      point
          .series(Figure.of(activity))
          .ifPresent(series -> inside.put(activity, mean(series.values())));
    }
    List<Double> totals =
        point.measurement().observations().stream()
            .map(trial -> meanHeld(trial, point.route()))
            .filter(Double::isFinite)
            .toList();
    return inside.isEmpty() || totals.isEmpty()
        ? Optional.empty()
        : Optional.of(new TimeSpent(point, inside, totals));
  }

  public double in(Activity activity) {
    return inside.getOrDefault(activity, 0.0);
  }

  /** The whole of which the rest are parts. */
  public double total() {
    return Math.max(mean(seenByClients), insideInAll());
  }

  /** Whether the service went on with requests for clearly longer than their clients waited. */
  public boolean outlastsItsClients() {
    return point.failureShare() > 0
        && insideInAll() > (1 + Yardstick.PRACTICAL_MARGIN) * mean(seenByClients);
  }

  /** Before the service read the request, or after it had the reply ready. */
  public double outside() {
    return total() - insideInAll();
  }

  private double insideInAll() {
    return inside.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  private static double meanHeld(Observation trial, String route) {
    List<LoadResult.Slice> slices = trial.level().client().slices();
    List<Flow> flow = trial.route(route).orElseThrow().flow();
    int leadIn = (int) slices.stream().filter(slice -> slice.seconds() < 0).count();
    return Flow.sum(flow.stream().skip(leadIn).toList()).meanMillis();
  }

  private static double mean(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }
}
