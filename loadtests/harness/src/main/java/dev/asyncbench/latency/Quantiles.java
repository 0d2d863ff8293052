package dev.asyncbench.latency;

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

  /** The slowest are all kept: to drop one of them would move the mean. */
  private static final int SLOWEST_KEPT = 100;

  private static final int MOST_POINTS = EVEN_POINTS + TAIL_POINTS + SLOWEST_KEPT;

  /** A step takes two points. */
  private static final int MOST_STEPS = MOST_POINTS / 2;

  private static final int EVEN_STEPS = 600;
  private static final int TAIL_STEPS = MOST_STEPS - EVEN_STEPS - SLOWEST_KEPT - 1;

  private Quantiles() {}

  /**
   * Gives each sample its share of the whole as a flat step, so that no latency is drawn between
   * two samples. Among many samples, the middle one of each run stands for the run.
   *
   * @param nanosAtRank the samples in ascending order, from rank 0
   */
  static Latency.Measured ofSamples(long count, LongToDoubleFunction nanosAtRank) {
    LongStream starts =
        count <= MOST_STEPS
            ? LongStream.range(0, count)
            : LongStream.concat(LongStream.of(1), ranks(count, EVEN_STEPS, TAIL_STEPS));
    long[] edges = LongStream.concat(starts, LongStream.of(count)).sorted().distinct().toArray();
    var points = new TreeMap<Double, Long>();
    for (int i = 1; i < edges.length; i++) {
      long nanos = Math.round(nanosAtRank.applyAsDouble((edges[i - 1] + edges[i] - 1) / 2));
      extend(points, nanos, (double) edges[i] / count, nanos);
    }
    return spanning(points);
  }

  /**
   * Adds a straight line from the last share to a later one. If it starts above the last latency,
   * it starts at the very next double, so that no share falls in the gap.
   */
  static void extend(
      NavigableMap<Double, Long> points, long fromNanos, double share, long toNanos) {
    Map.Entry<Double, Long> last = points.lastEntry();
    if (last == null) {
      points.put(0.0, fromNanos);
    } else if (last.getValue() != fromNanos) {
      points.put(Math.nextUp(last.getKey()), fromNanos);
    } else if (fromNanos == toNanos) {
      Map.Entry<Double, Long> before = points.lowerEntry(last.getKey());
      if (before != null && before.getValue() == toNanos) {
        points.remove(last.getKey());
      }
    }
    points.put(share, toNanos);
  }

  static Latency.Measured ofTable(NavigableMap<Double, Long> table) {
    if (table.size() <= MOST_POINTS + 2) {
      return spanning(new TreeMap<>(table));
    }
    List<Map.Entry<Double, Long>> rows = List.copyOf(table.entrySet());
    var points = new TreeMap<Double, Long>();
    ranks(rows.size(), EVEN_POINTS, TAIL_POINTS)
        .mapToObj(rank -> rows.get((int) rank))
        .forEach(row -> points.put(row.getKey(), row.getValue()));
    return spanning(points);
  }

  private static LongStream ranks(long count, int evenRanks, int tailRanks) {
    LongStream even =
        LongStream.range(0, evenRanks).map(i -> (long) ((double) i / evenRanks * count));
    double span = (double) count / SLOWEST_KEPT;
    LongStream tail =
        LongStream.range(0, tailRanks)
            .map(i -> count - Math.round(SLOWEST_KEPT * Math.pow(span, (double) i / tailRanks)));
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
