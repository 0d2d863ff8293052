package dev.asyncbench.role;

import java.util.Arrays;
import java.util.List;
import org.HdrHistogram.AbstractHistogram;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/**
 * One route in one slot of a {@link Timeline}. Every part is a sum, so slots, routes, generators
 * and trials merge exactly.
 *
 * @param due the requests that were due in the slot
 * @param good those of them that got a good reply, whenever it came
 * @param ended the requests that ended in the slot, well or badly, whenever they were due
 * @param delivered those of them that ended well
 * @param latencies of the good replies and timeouts that were due in the slot: the buckets of a
 *     histogram that are not empty, as "microseconds:count" with a space after each. A whole
 *     histogram for each slot would take a hundred times the memory
 */
public record TimeSlot(long due, long good, long ended, long delivered, String latencies) {
  /** Percentiles are right to 1%. */
  public static final int DIGITS = 2;

  /** Takes one bucket of a histogram. */
  public interface Bucket {
    void accept(long micros, long count);
  }

  public static TimeSlot sum(List<TimeSlot> parts) {
    return parts.size() == 1
        ? parts.getFirst()
        : new TimeSlot(
            parts.stream().mapToLong(TimeSlot::due).sum(),
            parts.stream().mapToLong(TimeSlot::good).sum(),
            parts.stream().mapToLong(TimeSlot::ended).sum(),
            parts.stream().mapToLong(TimeSlot::delivered).sum(),
            encoded(microsOf(parts)));
  }

  public static Histogram microsOf(List<TimeSlot> slots) {
    var all = new Histogram(DIGITS);
    slots.forEach(slot -> forEachIn(slot.latencies, all::recordValueWithCount));
    return all;
  }

  /**
   * The latency with no queue: the lower quartile of the slots' medians, or the first slot's if
   * that is less. It is 0 with no good reply.
   */
  public static double unqueuedSeconds(List<TimeSlot> slots) {
    double[] medians =
        slots.stream()
            .filter(slot -> slot.good > 0)
            .mapToDouble(slot -> slot.micros().getValueAtPercentile(50) / 1e6)
            .toArray();
    return medians.length == 0
        ? 0
        : Math.min(medians[0], Arrays.stream(medians).sorted().toArray()[medians.length / 4]);
  }

  public static String encoded(AbstractHistogram micros) {
    var text = new StringBuilder();
    for (HistogramIterationValue bucket : micros.recordedValues()) {
      text.append(bucket.getValueIteratedTo()).append(':');
      text.append(bucket.getCountAtValueIteratedTo()).append(' ');
    }
    return text.toString();
  }

  /** Reads what {@link #encoded} wrote. */
  public static void forEachIn(String latencies, Bucket action) {
    for (int start = 0; start < latencies.length(); ) {
      int colon = latencies.indexOf(':', start);
      int end = latencies.indexOf(' ', colon);
      action.accept(
          Long.parseLong(latencies, start, colon, 10),
          Long.parseLong(latencies, colon + 1, end, 10));
      start = end + 1;
    }
  }

  /** How many took longer than this. */
  public long slowerThan(double micros) {
    long[] slower = {0};
    forEachIn(latencies, (each, count) -> slower[0] += each > micros ? count : 0);
    return slower[0];
  }

  /** How many have a latency. */
  public long timed() {
    return slowerThan(-1);
  }

  public long failed() {
    return due - good;
  }

  public Histogram micros() {
    return microsOf(List.of(this));
  }
}
