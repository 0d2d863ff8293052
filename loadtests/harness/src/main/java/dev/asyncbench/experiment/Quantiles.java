package dev.asyncbench.experiment;

import dev.asyncbench.workload.Latency;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** Reduces any number of latencies to at most about 2,000 points, closest together in the tail. */
final class Quantiles {
  private static final int EVEN_POINTS = 1_400;
  private static final int TAIL_POINTS = 500;

  /** The slowest are all kept: a line drawn past one of them would move the mean. */
  private static final int SLOWEST_KEPT = 100;

  private static final int MOST_POINTS = EVEN_POINTS + TAIL_POINTS + SLOWEST_KEPT;

  private Quantiles() {}

  /**
   * Puts each sample in the middle of its share of the whole, which keeps the mean.
   *
   * @param nanosAtRank the samples in ascending order, from rank 0
   */
  static Latency.Measured ofSamples(long count, LongToDoubleFunction nanosAtRank) {
    var points = new TreeMap<Double, Long>();
    ranks(count)
        .forEach(
            rank -> points.put((rank + 0.5) / count, Math.round(nanosAtRank.applyAsDouble(rank))));
    return spanning(points);
  }

  /** A table that this class has made comes back unchanged, its two added ends included. */
  static Latency.Measured ofTable(NavigableMap<Double, Long> table) {
    if (table.size() <= MOST_POINTS + 2) {
      return spanning(new TreeMap<>(table));
    }
    List<Map.Entry<Double, Long>> rows = List.copyOf(table.entrySet());
    var points = new TreeMap<Double, Long>();
    ranks(rows.size())
        .mapToObj(rank -> rows.get((int) rank))
        .forEach(row -> points.put(row.getKey(), row.getValue()));
    return spanning(points);
  }

  private static LongStream ranks(long count) {
    if (count <= MOST_POINTS) {
      return LongStream.range(0, count);
    }
    LongStream even =
        LongStream.range(0, EVEN_POINTS).map(i -> (long) ((double) i / EVEN_POINTS * count));
    double span = (double) count / SLOWEST_KEPT;
    LongStream tail =
        LongStream.range(0, TAIL_POINTS)
            .map(i -> count - Math.round(SLOWEST_KEPT * Math.pow(span, (double) i / TAIL_POINTS)));
    return LongStream.concat(
        LongStream.concat(even, tail), LongStream.range(count - SLOWEST_KEPT, count));
  }

  /** Nothing is invented beyond the data: the lowest and highest values reach to the ends. */
  private static Latency.Measured spanning(NavigableMap<Double, Long> points) {
    points.putIfAbsent(0.0, points.firstEntry().getValue());
    points.putIfAbsent(1.0, points.lastEntry().getValue());
    return new Latency.Measured(List.copyOf(points.keySet()), List.copyOf(points.values()));
  }
}
