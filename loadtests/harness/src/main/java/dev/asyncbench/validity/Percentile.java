package dev.asyncbench.validity;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The points of a distribution at which the harness's own delay is weighed against it. */
enum Percentile {
  P50("p50", 2, Meters.P50, Figure.P50, 1),
  P99("p99", 10, Meters.P99, Figure.P99, 1),
  P999("p99.9", 10, Meters.P999, Figure.P999, 5000),
  MAX("the most", 10, Meters.PEAK, Figure.MAX, 1);

  private static final double TOLERATED_SHARE = 0.05;

  final double rank;
  final String words;
  final String suffix;
  final Figure figure;

  /** With fewer samples, a trial has nothing here to guard. */
  final int fewestSamples;

  private final double toleratedMillis;

  Percentile(
      String words, double toleratedMillis, String suffix, Figure figure, int fewestSamples) {
    this.rank = figure.percentile().orElseThrow();
    this.words = words;
    this.toleratedMillis = toleratedMillis;
    this.suffix = suffix;
    this.figure = figure;
    this.fewestSamples = fewestSamples;
  }

  double millisIn(Histogram nanos) {
    return nanos.getValueAtPercentile(rank) / 1e6;
  }

  /**
   * What one pause adds here. It holds up the requests that are due in it and, as far as there are
   * any under way, as many again whose replies are. The queue that it leaves holds up more, so a
   * shorter one is blamed too if this point stands out by about its length.
   */
  double delayFrom(double pauseMillis, LevelData level, double latencyMillis) {
    double beyond = level.window().toMillis() * (100 - rank) / 100;
    double direct = pauseMillis - Math.max(beyond / 2, beyond - latencyMillis);
    if (this != P99 || pauseMillis < beyond / 4) {
      return direct;
    }
    double usualWorst = usualWorstMillis(level.client());
    return level.client().routes().stream()
        .mapToDouble(route -> millisIn(route.latency()) - usualWorst)
        .filter(excess -> excess <= 2 * pauseMillis)
        .map(excess -> Math.min(excess, pauseMillis))
        .reduce(direct, Math::max);
  }

  /** The upper quartile of each slice's slowest request, which one pause does not reach. */
  private static double usualWorstMillis(LoadResult client) {
    List<Double> slowest =
        Evidence.slowestIn(client.slices().stream().filter(slice -> slice.seconds() >= 0)).stream()
            .sorted()
            .toList();
    return slowest.isEmpty() ? Double.POSITIVE_INFINITY : slowest.get((slowest.size() - 1) * 3 / 4);
  }

  boolean tolerates(double delayMillis, double latencyMillis) {
    return delayMillis <= Math.max(toleratedMillis, TOLERATED_SHARE * latencyMillis);
  }
}
