package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Shortfall;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Saturation;
import dev.asyncbench.validity.Validity;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One rate tried once, and judged against the goal.
 *
 * @param point its figures, as those of a run with this one level and one trial
 * @param limit null if the rate was held
 * @param ceiling the rate from which the service's queue has no steady state; infinite if unknown
 * @param onlyAtCeiling whether its window met the goal, and only the ceiling rules its rate out
 */
record Probe(Point point, @Nullable Limit limit, double ceiling, boolean onlyAtCeiling) {
  /** CPUs this full can spoil a probe with no accident. */
  static final double FULL = Saturation.NEARLY_FULL_CPU;

  double rate() {
    return point.load();
  }

  boolean held() {
    return limit == null;
  }

  boolean valid() {
    return point.valid();
  }

  /** Whether all that it lacks is a window long enough to tell that the service kept up. */
  boolean undecided() {
    return limit != null && limit.is(Shortfall.Kind.UNDECIDED);
  }

  /** Whether it is evidence that the rate is too high, and not just a lack of evidence. */
  boolean missedGoal() {
    return limit != null
        && (limit.source() == Limit.Source.SERVICE || limit.source() == Limit.Source.BACKEND);
  }

  /** Whether another try may be valid, as the load itself did not fill any CPUs. */
  boolean spoiledByChance() {
    return !valid() && (disturbed() || onlyCold(point) || busiest().orElse(0) < FULL);
  }

  /** Whether something outside the run took the service's CPU, which says nothing of the rate. */
  boolean disturbed() {
    return !valid() && Validity.disturbed(observation().level());
  }

  /** A compiler at work fills CPUs and queues, but is no limit of the service or the harness. */
  static boolean onlyCold(Point point) {
    return point.problems().stream().allMatch(problem -> problem.kind() == Problem.Kind.NOT_WARM);
  }

  Observation observation() {
    return point.measurement().observations().getFirst();
  }

  /** How full the busiest role's CPUs were, whoever filled them; empty without the service's. */
  OptionalDouble busiest() {
    LevelData level = observation().level();
    return level.service().busyShare().isEmpty()
        ? OptionalDouble.empty()
        : Stream.of(level.service(), level.generator(), level.backend())
            .flatMapToDouble(role -> Saturation.cpuInUse(role, 0).stream())
            .max();
  }
}
