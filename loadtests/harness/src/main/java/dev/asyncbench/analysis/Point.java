package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.validity.Problem;
import java.util.List;
import java.util.Optional;

/** One service at one level on one route. Only a {@link Valid} one can be compared or judged. */
public sealed interface Point {
  Measurement measurement();

  /** Whether the service coped there. */
  Health health();

  /** One of each kind that a counted trial had; empty for a valid point. */
  List<Problem> problems();

  /** A point that the service, and nothing else, shaped in every counted trial. */
  record Valid(Measurement measurement, Health health) implements Point {
    @Override
    public List<Problem> problems() {
      return List.of();
    }

    /** This point's figure over the other's, paired by repeat. */
    public Optional<Estimate> over(Valid other, Figure figure) {
      return series(figure).flatMap(mine -> other.series(figure).flatMap(mine::over));
    }

    /** This point's figure less the other's, paired by repeat. */
    public Optional<Estimate> minus(Valid other, Figure figure) {
      return series(figure).flatMap(mine -> other.series(figure).flatMap(mine::minus));
    }
  }

  /** A point whose figures may be shown, marked, and used for nothing. */
  record Invalid(Measurement measurement, Health health, List<Problem> problems) implements Point {}

  default String service() {
    return measurement().observations().getFirst().trial().service();
  }

  default double load() {
    return measurement().observations().getFirst().level().load();
  }

  default String route() {
    return measurement().route();
  }

  default boolean valid() {
    return this instanceof Valid;
  }

  default int trials() {
    return measurement().observations().size();
  }

  /** The figure trial by trial; empty if it was not measured. */
  default Optional<Series> series(Figure figure) {
    return Optional.ofNullable(measurement().figures().get(figure));
  }

  default Optional<Estimate> estimate(Figure figure) {
    return series(figure).map(Series::estimate);
  }

  /** In how many trials it recovered; empty if it has no recovery time. */
  default Optional<Long> trialsRecovered() {
    return series(Figure.RECOVERY)
        .map(times -> times.trials().stream().filter(trial -> !trial.lowerBound()).count());
  }

  /** Whether it did in every trial that has a recovery time. */
  default Optional<Boolean> recovered() {
    return measurement().recovered();
  }

  /** The share of all its requests that failed. */
  default double failureShare() {
    return series(Figure.FAILURE_SHARE)
        .map(shares -> Proportion.of(shares.trials()).share())
        .orElse(0.0);
  }
}
