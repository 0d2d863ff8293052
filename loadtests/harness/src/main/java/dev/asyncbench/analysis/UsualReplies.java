package dev.asyncbench.analysis;

import dev.asyncbench.role.TimeSlot;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;

/**
 * How a route's requests fared before anything happened, and whether later ones fare the same. Each
 * test allows for chance, so that a rare route or a long tail does not look like trouble.
 */
final class UsualReplies {
  // A request is slow past the first of these times the usual p90, plus the second in microseconds.
  private static final double SLOW = 1.2;
  private static final double SLOW_MARGIN = 2_000;
  private static final double VERY_SLOW = 4;
  private static final double VERY_SLOW_MARGIN = 50_000;

  private static final double STANDARD_ERRORS = 3;

  /** Fewer requests than this, in one second, are no relapse. */
  private static final int FEWEST_IN_RELAPSE = 3;

  /** With fewer before it, not even a failure of every later request is beyond chance. */
  static final int FEWEST_GOOD = 10;

  private final Symptom failed;
  private final Symptom slow;
  private final Symptom verySlow;

  /** One way in which a request can fare badly, and how many did so before. */
  private record Symptom(ToLongFunction<TimeSlot> count, double usual, double outOf) {
    static Symptom in(List<TimeSlot> before, ToLongFunction<TimeSlot> count) {
      return new Symptom(
          count, (double) before.stream().mapToLong(count).sum(), (double) due(before));
    }

    /**
     * Whether the share is over the usual one by more than the margin, and more than chance. The
     * usual share is a sample too, so this is the test of two proportions.
     */
    boolean exceeds(List<TimeSlot> slots, double margin, int fewest) {
      double due = (double) due(slots);
      double seen = (double) slots.stream().mapToLong(count).sum();
      double pooled = (seen + usual) / (due + outOf);
      double error = Math.sqrt(pooled * (1 - pooled) * (1 / due + 1 / outOf));
      return seen >= fewest && seen / due > usual / outOf + margin + STANDARD_ERRORS * error;
    }
  }

  private UsualReplies(List<TimeSlot> before, double p90) {
    failed = Symptom.in(before, TimeSlot::failed);
    slow = Symptom.in(before, slot -> slot.slowerThan(SLOW * p90 + SLOW_MARGIN));
    verySlow = Symptom.in(before, slot -> slot.slowerThan(VERY_SLOW * p90 + VERY_SLOW_MARGIN));
  }

  /** Empty if too few of them succeeded to show what health there is to return to. */
  static Optional<UsualReplies> in(List<TimeSlot> before) {
    return before.stream().mapToLong(TimeSlot::good).sum() < FEWEST_GOOD
        ? Optional.empty()
        : Optional.of(
            new UsualReplies(before, (double) TimeSlot.microsOf(before).getValueAtPercentile(90)));
  }

  /** The strict test, for the moment of recovery. */
  boolean match(List<TimeSlot> second) {
    return due(second) > 0 && !failed.exceeds(second, 0.02, 1) && !slow.exceeds(second, 0.1, 1);
  }

  /**
   * The loose test, for each later second. A busy service has a slow second now and then anyway.
   */
  boolean relapseIn(List<TimeSlot> second) {
    return failed.exceeds(second, 0.1, FEWEST_IN_RELAPSE)
        || verySlow.exceeds(second, 0.5, FEWEST_IN_RELAPSE);
  }

  /** For many seconds together, in which a smaller change that lasts can be told from chance. */
  boolean holdThrough(List<TimeSlot> rest) {
    return !failed.exceeds(rest, 0.02, FEWEST_IN_RELAPSE)
        && !slow.exceeds(rest, 0.4, FEWEST_IN_RELAPSE)
        && !verySlow.exceeds(rest, 0.05, FEWEST_IN_RELAPSE);
  }

  static long due(List<TimeSlot> slots) {
    return slots.stream().mapToLong(TimeSlot::due).sum();
  }
}
