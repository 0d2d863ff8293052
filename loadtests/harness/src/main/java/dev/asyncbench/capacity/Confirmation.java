package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/**
 * The trial that tests whether a service sustains the rate that its search found. A search is
 * optimistic: a queue has little time to build in its short windows, their exact count of requests
 * evens the load out, and it keeps the luckiest probe.
 *
 * @param tries its windows, at falling rates, of which only the last can have been held
 */
record Confirmation(Bracket tries) {
  static final LoadOrder.Arrivals ARRIVALS = LoadOrder.Arrivals.POISSON_PROCESS;
  static final int MOST_WINDOWS = 6;

  /** Further windows, in place of those that something outside the run disturbed. */
  static final int MOST_RETAKES = 3;

  private static final int TIMES_A_PROBE = 8;
  private static final Duration LONG_ENOUGH = Duration.ofMinutes(2);
  private static final double FIRST_STEP = 0.02;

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

  static Duration window(Duration ofAProbe) {
    Duration usual = Collections.min(List.of(ofAProbe.multipliedBy(TIMES_A_PROBE), LONG_ENOUGH));
    return Collections.max(List.of(usual, ofAProbe.multipliedBy(2)));
  }

  /** Tries the found rate, then lower ones in growing steps, until one is held. */
  static Confirmation run(double found, double lowest, DoubleFunction<Probe> measure) {
    List<Probe> probes = new ArrayList<>();
    double rate = found;
    double step = FIRST_STEP;
    boolean triedAgain = false;
    int retakes = 0;
    while (probes.size() < MOST_WINDOWS + retakes) {
      Probe probe = measure.apply(rate);
      probes.add(probe);
      if (probe.disturbed() && retakes < MOST_RETAKES) {
        retakes++;
      } else if (probe.spoiledByChance() && !triedAgain) {
        triedAgain = true;
      } else if (probe.held() || rate <= lowest) {
        break;
      } else {
        double drop = probe.valid() ? step : Search.COARSE_STEP;
        rate = Math.max(lowest, Search.rounded(rate * (1 - drop)));
        step += FIRST_STEP;
      }
    }
    return new Confirmation(new Bracket(List.copyOf(probes)));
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
