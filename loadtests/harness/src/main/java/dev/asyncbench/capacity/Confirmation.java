package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.run.Level;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The trial that tests whether a service sustains the rate that its search found. A search is
 * optimistic: a queue has little time to build in its short windows, their exact count of requests
 * evens the load out, and it keeps the luckiest probe.
 *
 * @param tries its windows, at falling rates, of which only the last can have been held
 */
record Confirmation(Bracket tries) {
  static final LoadOrder.Arrivals ARRIVALS = LoadOrder.Arrivals.POISSON_PROCESS;
  static final int MOST_RATES = 6;

  private static final int FIRST_FORMAT = 2;
  private static final int TIMES_A_PROBE = 8;
  private static final Duration LONG_ENOUGH = Duration.ofMinutes(2);
  private static final double FIRST_STEP = 0.02;

  /** A stall that is still there at half the load is none of the load's doing. */
  static final int MOST_STALLS = 2;

  private static final double STEP_AFTER_A_STALL = 0.5;

  /** Standard deviations of a random count. */
  private static final double MARGIN = 2;

  /** A rarer route's count varies so much that it would set the whole rate by chance. */
  private static final int FEWEST_ON_A_ROUTE = 500;

  /** It is stored as one more repeat than the search has. */
  static int repeatIn(Experiment experiment) {
    return experiment.repeats() + 1;
  }

  static boolean is(Trial trial, Experiment experiment) {
    return trial.repeat() == repeatIn(experiment);
  }

  /** A search of format 1 has none. */
  static boolean isPartOf(StoredRun search) {
    return search.environment().format() >= FIRST_FORMAT;
  }

  /** The level that confirms a probe's: the same rate, for longer and with random arrivals. */
  static Level of(Level probe) {
    return new Level(new LoadShape.Rate(probe.shape().level(), ARRIVALS), window(probe.window()));
  }

  static Duration window(Duration ofAProbe) {
    Duration usual = Collections.min(List.of(ofAProbe.multipliedBy(TIMES_A_PROBE), LONG_ENOUGH));
    return Collections.max(List.of(usual, ofAProbe.multipliedBy(2)));
  }

  /** The found rate, then lower ones in growing steps; empty once one is held, or none is left. */
  static OptionalDouble nextRate(List<Probe> probes, double found, double lowest) {
    if (probes.isEmpty()) {
      return OptionalDouble.of(found);
    }
    Probe last = probes.getLast();
    long rates = probes.stream().map(Probe::rate).distinct().count();
    if (last.held()
        || last.rate() <= lowest
        || rates >= MOST_RATES
        || last.tooShortForItsBudget()
        || probes.stream().filter(Probe::stalled).map(Probe::rate).distinct().count()
            >= MOST_STALLS) {
      return OptionalDouble.empty();
    }
    double drop =
        last.stalled()
            ? STEP_AFTER_A_STALL
            : last.valid() ? FIRST_STEP * rates : Search.COARSE_STEP;
    return OptionalDouble.of(Math.max(lowest, Search.rounded(last.rate() * (1 - drop))));
  }

  /**
   * The rate that the held window vouches for. That is what the service was seen to answer, which
   * chance may have left short of the rate tried. A margin comes off, since a service just over its
   * limit can keep up for one lucky window.
   */
  OptionalDouble rate(Service service) {
    return tries.held().stream().mapToDouble(probe -> shownBy(probe, service)).findFirst();
  }

  /** The lowest rate at which a window showed that the goal is missed. */
  Optional<Probe> lowestMiss() {
    return tries.probes().stream()
        .filter(Probe::missedGoal)
        .min(Comparator.comparingDouble(Probe::rate));
  }

  /** Why the last window that failed did so; empty if the first rate was held. */
  Optional<Limit> limit() {
    return tries.limit().map(Limit::inConfirmation);
  }

  private static double shownBy(Probe probe, Service service) {
    LevelData level = probe.observation().level();
    double seconds = level.window().toNanos() / 1e9;
    double nominal = probe.rate() * seconds;
    double all = answered(level.client().total());
    double shown = Math.min(nominal, all - MARGIN * Math.sqrt(all));
    double weights = service.routes().stream().mapToDouble(Route::weight).sum();
    for (Route route : service.routes()) {
      double share = route.weight() / weights;
      Optional<LoadResult.RouteResult> result = probe.observation().route(route.name());
      if (result.isPresent() && nominal * share >= FEWEST_ON_A_ROUTE) {
        shown = Math.min(shown, answered(result.get()) / share);
      }
    }
    return SafeRounding.down(shown / seconds);
  }

  private static double answered(LoadResult.RouteResult result) {
    return (double) Math.min(result.scheduled(), result.endedInWindow());
  }
}
