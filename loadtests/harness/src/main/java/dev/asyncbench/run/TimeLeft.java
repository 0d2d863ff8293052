package dev.asyncbench.run;

import dev.asyncbench.experiment.Service;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Estimates how long trials will take, from theory at first, and then from those that have run. */
final class TimeLeft {
  /** Theory counts as this much experience, so that one odd trial does not swing the estimate. */
  private static final double WEIGHT_OF_THEORY_SECONDS = 30;

  /** A trial that is still to run. */
  record Likely(Service service, List<Level> levels) {}

  /** Seconds that were expected, and those that it took. */
  private record Seconds(double expected, double took) {
    static final Seconds NONE = new Seconds(0, 0);

    Seconds plus(Seconds other) {
      return new Seconds(expected + other.expected, took + other.took);
    }
  }

  private final boolean quick;
  private final Map<String, Seconds> warmUps = new HashMap<>();
  private Seconds levels = Seconds.NONE;

  TimeLeft(boolean quick) {
    this.quick = quick;
  }

  Duration of(List<Likely> trials, Plan plan) {
    double pace =
        (levels.took() + WEIGHT_OF_THEORY_SECONDS) / (levels.expected() + WEIGHT_OF_THEORY_SECONDS);
    return Plan.seconds(
        trials.stream()
            .mapToDouble(
                trial ->
                    warmUpSeconds(trial.service(), plan)
                        + pace * seconds(plan.timeAt(trial.service(), trial.levels())))
            .sum());
  }

  void sawWarmUp(Service service, Plan plan, Duration took) {
    warmUps.merge(
        service.name(),
        new Seconds(seconds(plan.timeToWarm(service, quick)), seconds(took)),
        Seconds::plus);
  }

  /** Not for a search: one that went astray says nothing of the next. */
  void sawLevels(Service service, List<Level> listed, Plan plan, Duration took) {
    levels = levels.plus(new Seconds(seconds(plan.timeAt(service, listed)), seconds(took)));
  }

  /** By its own earlier trials, or else by the other services' and by theory. */
  private double warmUpSeconds(Service service, Plan plan) {
    double usual = seconds(plan.timeToWarm(service, quick));
    Seconds others = warmUps.values().stream().reduce(Seconds.NONE, Seconds::plus);
    Seconds known = warmUps.getOrDefault(service.name(), others.plus(new Seconds(usual, usual)));
    return usual * known.took() / known.expected();
  }

  private static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }
}
