package dev.asyncbench.analysis;

import dev.asyncbench.role.TimeSlot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * How a route's requests fared when nothing was happening, and whether others fare the same. Each
 * test allows for chance, so that a rare route or a long tail does not look like trouble.
 */
final class UsualReplies {
  // A request is slow past the first of these times the usual p90, plus the second in microseconds.
  private static final double SLOW = 1.2;
  private static final double SLOW_MARGIN = 2_000;
  private static final double VERY_SLOW = 4;
  private static final double VERY_SLOW_MARGIN = 50_000;

  // The same for one that is past the usual tail, by the usual p99.
  private static final double PAST_THE_TAIL = 1.5;
  private static final double TAIL_MARGIN = 20_000;

  /**
   * Users who get less than this share of their usual replies, beyond chance, are being held up.
   */
  private static final double NEARLY_THE_PACE = 0.85;

  /** The same for a relapse. */
  private static final double HALF_THE_PACE = 0.5;

  /** Fewer requests than this, in one second, are no relapse. */
  private static final int FEWEST_IN_RELAPSE = 3;

  /** With fewer before it, not even a failure of every later request is beyond chance. */
  static final int FEWEST_GOOD = 10;

  private final Symptom failed;
  private final Symptom slow;
  private final Symptom verySlow;
  private final Symptom pastTheTail;
  private final double goodInAll;

  /** 0 unless the service sets the pace. */
  private final double goodInASlot;

  private UsualReplies(List<TimeSlot> usual, boolean setsItsPace) {
    Histogram micros = TimeSlot.microsOf(usual);
    double p90 = (double) micros.getValueAtPercentile(90);
    double p99 = (double) micros.getValueAtPercentile(99);
    failed = Symptom.in(usual, TimeSlot::failed);
    slow = Symptom.in(usual, slot -> slot.slowerThan(SLOW * p90 + SLOW_MARGIN));
    verySlow = Symptom.in(usual, slot -> slot.slowerThan(VERY_SLOW * p90 + VERY_SLOW_MARGIN));
    pastTheTail = Symptom.in(usual, slot -> slot.slowerThan(PAST_THE_TAIL * p99 + TAIL_MARGIN));
    goodInAll = (double) good(usual);
    goodInASlot = setsItsPace ? goodInAll / usual.size() : 0;
  }

  /**
   * Empty if too few of them succeeded to show what health there is to return to.
   *
   * @param setsItsPace whether the count of good replies must be as usual too. In a closed loop a
   *     user who is stuck sends nothing, so no share shows it
   */
  static Optional<UsualReplies> in(List<TimeSlot> usual, boolean setsItsPace) {
    return good(usual) < FEWEST_GOOD
        ? Optional.empty()
        : Optional.of(new UsualReplies(usual, setsItsPace));
  }

  /** The strict test, for the moment of recovery. */
  boolean match(List<TimeSlot> second) {
    return due(second) > 0
        && !failed.exceeds(second, 0.02, 1)
        && !slow.exceeds(second, 0.1, 1)
        && keepsThePace(second, NEARLY_THE_PACE);
  }

  /**
   * The loose test, for each later second. A busy service has a slow second now and then anyway.
   */
  boolean relapseIn(List<TimeSlot> second) {
    return failed.exceeds(second, 0.1, FEWEST_IN_RELAPSE)
        || verySlow.exceeds(second, 0.5, FEWEST_IN_RELAPSE)
        || !keepsThePace(second, HALF_THE_PACE);
  }

  /** For many seconds together, in which a smaller change that lasts can be told from chance. */
  boolean holdThrough(List<TimeSlot> rest) {
    return !slow.exceeds(rest, 0.4, FEWEST_IN_RELAPSE)
        && !verySlow.exceeds(rest, 0.05, FEWEST_IN_RELAPSE)
        && keepsThePace(rest, NEARLY_THE_PACE);
  }

  /**
   * Whether more fail than usual, by however little, or the tail is longer for most of the time.
   */
  boolean damagedIn(List<TimeSlot> rest) {
    return damage(rest).findAny().isPresent();
  }

  /** Whether all the damage of some slots is shown to be gone in those that follow them. */
  boolean mendedAfter(List<TimeSlot> earlier, List<TimeSlot> later) {
    return damage(Stream.concat(earlier.stream(), later.stream()).toList())
            .allMatch(symptom -> symptom.endsBetween(earlier, later))
        && holdThrough(later);
  }

  /** Whether they fared worse in any way, for however short a time. */
  boolean worseIn(List<TimeSlot> some) {
    return failed.commonerIn(some) || pastTheTail.commonerIn(some) || !holdThrough(some);
  }

  private Stream<Symptom> damage(List<TimeSlot> rest) {
    return Stream.concat(
            Stream.of(failed), Stream.of(pastTheTail).filter(tail -> tail.spreadThrough(rest)))
        .filter(symptom -> symptom.commonerIn(rest));
  }

  private boolean keepsThePace(List<TimeSlot> slots, double share) {
    double expected = goodInASlot * slots.size();
    return (double) good(slots)
        >= share * expected - 3 * Math.sqrt(expected * (1 + expected / goodInAll));
  }

  private static long good(List<TimeSlot> slots) {
    return slots.stream().mapToLong(TimeSlot::good).sum();
  }

  static long due(List<TimeSlot> slots) {
    return slots.stream().mapToLong(TimeSlot::due).sum();
  }
}
