package dev.asyncbench.analysis;

import dev.asyncbench.role.TimeSlot;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.HypergeometricDistribution;

/**
 * One way in which a request can fare badly, and how many did so among some that are taken as
 * usual.
 */
record Symptom(ToLongFunction<TimeSlot> count, long usual, long outOf) {
  private static final double STANDARD_ERRORS = 3;
  private static final double BY_CHANCE = 0.005;

  static Symptom in(List<TimeSlot> slots, ToLongFunction<TimeSlot> count) {
    return new Symptom(count, slots.stream().mapToLong(count).sum(), UsualReplies.due(slots));
  }

  /**
   * Whether the share is over the usual one by more than the margin, and more than chance. The
   * usual share is a sample too, so this is the test of two proportions.
   */
  boolean exceeds(List<TimeSlot> slots, double margin, int fewest) {
    Symptom seen = in(slots, count);
    double pooled = (double) (seen.usual + usual) / (double) (seen.outOf + outOf);
    double error =
        Math.sqrt(pooled * (1 - pooled) * (1.0 / (double) seen.outOf + 1.0 / (double) outOf));
    return seen.usual >= fewest && seen.share() > share() + margin + STANDARD_ERRORS * error;
  }

  /** The same with no margin, by Fisher's exact test, which suits a few requests among many. */
  boolean commonerIn(List<TimeSlot> slots) {
    return in(slots, count).commonerThan(this);
  }

  /**
   * Whether it is over the usual share in three quarters of the time, which one slow spell is not.
   */
  boolean spreadThrough(List<TimeSlot> slots) {
    return IntStream.range(0, 4)
            .mapToObj(
                quarter ->
                    in(
                        slots.subList(slots.size() * quarter / 4, slots.size() * (quarter + 1) / 4),
                        count))
            .filter(seen -> seen.share() > 2 * share())
            .count()
        >= 3;
  }

  /**
   * Whether it is clearly rarer in the later slots than in the earlier, and there as rare as usual.
   */
  boolean endsBetween(List<TimeSlot> earlier, List<TimeSlot> later) {
    Symptom now = in(later, count);
    double expected = share() * (double) now.outOf;
    return in(earlier, count).commonerThan(now)
        && (double) now.usual <= expected + 2 * Math.sqrt(expected) + 1;
  }

  private boolean commonerThan(Symptom other) {
    // Counts past an int's range are far more than any window holds.
    return share() > other.share()
        && new HypergeometricDistribution(
                    null,
                    Math.toIntExact(outOf + other.outOf),
                    Math.toIntExact(outOf),
                    Math.toIntExact(usual + other.usual))
                .upperCumulativeProbability(Math.toIntExact(usual))
            < BY_CHANCE;
  }

  private double share() {
    return (double) usual / (double) outOf;
  }
}
