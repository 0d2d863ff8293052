package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.OsMeters;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Bottleneck;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One rate tried once, and judged against the goal.
 *
 * @param point its figures, as those of a run with this one level and one trial
 * @param limit null if the rate was held
 */
record Probe(Point point, @Nullable Limit limit) {
  /** The word for a missed p99 with nothing seen to have run out. */
  static final String LATENCY = "latency";

  /** The word for an overload with nothing seen to have run out. */
  static final String OVERLOAD = "overload";

  /** A p99 suffers long before a resource is always full. */
  private static final double OFTEN_QUEUED = 0.25;

  private static final double BUSY_CPU = 0.7;

  /** From the far end inwards, since a queue at the backend also fills those in front of it. */
  private static final List<Queue> QUEUES =
      List.of(
          new Queue(Meters.BACKEND_QUEUED, Bottleneck.BACKEND),
          new Queue(Meters.CONNECTIONS_AWAITED, Bottleneck.CONNECTIONS),
          new Queue(Meters.POOL_QUEUED, Bottleneck.THREADS));

  private record Queue(String gauge, Bottleneck waitsFor) {
    /** The share of the samples in the window's second half in which something waited. */
    double occupied(LevelData level) {
      double[] lengths = level.sampled(gauge).toArray();
      return Arrays.stream(lengths, lengths.length / 2, lengths.length)
          .map(length -> length > 0 ? 1 : 0)
          .average()
          .orElse(0);
    }
  }

  /** The run gives the experiment and the environment; its own trials are not looked at. */
  static Probe of(StoredRun run, Goal goal, Trial trial, LevelData level) {
    var alone =
        new Trial(
            trial.service(),
            trial.repeat(),
            trial.attempt(),
            trial.seed(),
            trial.started(),
            trial.warmup(),
            List.of(level));
    Point point =
        Analysis.of(
                new StoredRun(
                    run.experiment(), run.environment(), run.noiseFloor(), List.of(alone)))
            .points()
            .getFirst();
    return new Probe(point, judge(goal, point).orElse(null));
  }

  double rate() {
    return point.load();
  }

  boolean held() {
    return limit == null;
  }

  boolean valid() {
    return point.valid();
  }

  Observation observation() {
    return point.measurement().observations().getFirst();
  }

  /** How full the busiest role's CPUs were, whoever filled them; empty without the service's. */
  OptionalDouble busiest() {
    LevelData level = observation().level();
    return cpuShare(level.service()).isEmpty()
        ? OptionalDouble.empty()
        : Stream.of(level.service(), level.generator(), level.backend())
            .flatMapToDouble(role -> fullness(role).stream())
            .max();
  }

  private static Optional<Limit> judge(Goal goal, Point point) {
    if (!point.valid()) {
      return Optional.of(Limit.of(point.problems().getFirst()));
    }
    Observation observation = point.measurement().observations().getFirst();
    LevelData level = observation.level();
    if (level.ending() == LevelData.Ending.CRASHED) {
      return Optional.of(Limit.own("crash", "it crashed"));
    }
    if (point.overloaded()) {
      Optional<Bottleneck> named = Optional.ofNullable(observation.assessment().bottleneck());
      return blame(named.or(() -> strained(level)), OVERLOAD, "it fell ever further behind");
    }
    if (point.failureShare() > goal.maxFailures()) {
      return Optional.of(
          Limit.own("failures", Numbers.percent(point.failureShare()) + " of requests failed"));
    }
    Optional<Double> p99 = point.estimate(Figure.P99).map(Estimate::value);
    if (p99.isEmpty()) {
      return Optional.of(
          new Limit(
              "too-few-samples", Limit.Source.HARNESS, "there were too few replies for a p99"));
    }
    if (p99.get() > goal.p99Millis()) {
      return blame(strained(level), LATENCY, "p99 was " + Numbers.millis(p99.get()));
    }
    return queued(level, 1).map(each -> Limit.of(each, "the queue did not empty"));
  }

  private static Optional<Limit> blame(
      Optional<Bottleneck> bottleneck, String otherwise, String seen) {
    return Optional.of(
        bottleneck.map(each -> Limit.of(each, seen)).orElse(Limit.own(otherwise, seen)));
  }

  private static Optional<Bottleneck> strained(LevelData level) {
    Optional<Bottleneck> queue = queued(level, OFTEN_QUEUED);
    // Requests wait for threads that are themselves waiting for a CPU.
    boolean cpu =
        queue.orElse(Bottleneck.THREADS) == Bottleneck.THREADS
            && cpuShare(level.service()).orElse(0) > BUSY_CPU;
    return cpu ? Optional.of(Bottleneck.CPU) : queue;
  }

  private static Optional<Bottleneck> queued(LevelData level, double share) {
    return QUEUES.stream()
        .filter(queue -> queue.occupied(level) >= share)
        .map(Queue::waitsFor)
        .findFirst();
  }

  private static OptionalDouble fullness(RoleReadings role) {
    OptionalDouble idle = role.shareOfCpus(OsMeters.IDLE_SECONDS);
    return idle.isPresent() ? OptionalDouble.of(1 - idle.getAsDouble()) : cpuShare(role);
  }

  private static OptionalDouble cpuShare(RoleReadings role) {
    return role.shareOfCpus(OsMeters.CPU_SECONDS);
  }
}
