package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.simulator.HarnessDelay;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Feeds the analysis simulated queues, and holds what it says of each point to the truth. */
class KnownTruthTest {
  private static final int SCENARIOS = 400;
  private static final int TRIALS = 3;

  /** A queue that is nearer its ceiling than this takes longer than a window to settle. */
  private static final double HEALTHY_UP_TO = 0.85;

  private static final Map<Figure, Double> RANKS =
      Map.of(
          Figure.P50,
          50.0,
          Figure.P90,
          90.0,
          Figure.P99,
          99.0,
          Figure.P999,
          99.9,
          Figure.MAX,
          100.0);

  /** What is found of some scenarios. */
  static final class Tally {
    final List<String> wrong = new ArrayList<>();
    final List<String> flagged = new ArrayList<>();
    int healthy;
    int overloaded;
    int spoiled;

    void add(Scenario scenario, long seed) {
      List<Point> points = analyse(scenario, seed);
      for (Point point : points) {
        if (point.valid()) {
          faultsOf(point, scenario)
              .forEach(fault -> wrong.add(point.route() + " " + fault + ": " + scenario));
        }
      }
      if (scenario.trouble == HarnessDelay.Kind.NONE
          && (scenario.closed || scenario.load <= HEALTHY_UP_TO)) {
        healthy++;
        points.stream()
            .filter(
                point ->
                    point.health().state() != Health.State.COPES
                        || !point.health().stalls().isEmpty())
            .findFirst()
            .ifPresent(
                point ->
                    flagged.add(point.problems() + " " + point.health().state() + ": " + scenario));
      }
      overloaded += points.getFirst().health().overloaded() ? 1 : 0;
      spoiled += points.getFirst().valid() ? 0 : 1;
    }
  }

  @Test
  void noPointIsBothValidAndWrongAndFewHealthyOnesAreFlagged() {
    var random = new SplittableRandom(1);
    var tally = new Tally();
    for (int index = 0; index < SCENARIOS; index++) {
      tally.add(Scenario.random(random), random.nextLong());
    }

    assertThat(tally.wrong).isEmpty();
    assertThat(tally.flagged).hasSizeLessThan(tally.healthy / 20);
    assertThat(List.of(tally.healthy, tally.overloaded, tally.spoiled))
        .allMatch(count -> count > 50);
  }

  static List<Point> analyse(Scenario scenario, long seed) {
    List<Trial> trials =
        IntStream.rangeClosed(1, TRIALS)
            .mapToObj(
                repeat -> Scenario.trial(repeat, seed + repeat, scenario.measure(seed + repeat)))
            .toList();
    var environment =
        new Environment(
            Environment.FORMAT, Instant.EPOCH, false, "", Map.of(), Map.of(), List.of());
    return Analysis.of(new StoredRun(scenario.experiment(), environment, null, trials)).points();
  }

  private static List<String> faultsOf(Point point, Scenario scenario) {
    boolean queues =
        scenario.mix != Scenario.Mix.ONE_ROUTE_QUEUES || !point.route().equals(Scenario.OTHER);
    boolean exact =
        point.estimate(Figure.MEAN).filter(mean -> mean.bound() == Bound.NONE).isPresent();
    if (queues && !scenario.closed && scenario.load > 1) {
      return exact ? List.of("has no steady state, and an exact latency") : List.of();
    }
    List<String> faults = new ArrayList<>();
    if (point.health().overloaded()
        && (!queues || scenario.closed || scenario.load <= HEALTHY_UP_TO)) {
      faults.add("keeps up, and is called overloaded");
    }
    if (!point.health().stalls().isEmpty()) {
      faults.add("never stalls, and is said to");
    }
    if (exact) {
      faults.addAll(movedByTheHarness(point, scenario));
    }
    return faults;
  }

  /** Against the same requests with no pause or lateness, and after a lead-in of ample length. */
  private static List<String> movedByTheHarness(Point point, Scenario scenario) {
    List<String> faults = new ArrayList<>();
    if (scenario.trouble != HarnessDelay.Kind.NONE && !scenario.closed) {
      List<LoadResult.RouteResult> twins =
          point.measurement().observations().stream()
              .map(
                  each ->
                      untroubled(
                          scenario,
                          point.route(),
                          each.level().leadIn().toNanos() / 1e9,
                          each.trial().seed()))
              .toList();
      RANKS.forEach(
          (figure, rank) ->
              point.series(figure).stream()
                  .flatMap(series -> series.trials().stream())
                  .forEach(
                      trial -> {
                        double truth =
                            twins.get(trial.repeat() - 1).latency().getValueAtPercentile(rank)
                                / 1e6;
                        if (Math.abs(trial.value() - truth) > Math.max(20, 0.1 * truth)) {
                          faults.add(
                              "has a %s of %.0f ms for %.0f"
                                  .formatted(figure, trial.value(), truth));
                        }
                      }));
    }
    if (scenario.faults.isEmpty() && point.route().equals(Route.ALL)) {
      double truth = trueThroughput(scenario);
      Estimate seen = point.estimate(Figure.THROUGHPUT).orElseThrow();
      double chance = 3 * Math.sqrt(truth / scenario.window / TRIALS);
      if (Math.abs(seen.value() - truth) > 0.05 * truth + chance) {
        faults.add("has a throughput of %.0f for %.0f".formatted(seen.value(), truth));
      }
    }
    return faults;
  }

  private static double trueThroughput(Scenario scenario) {
    if (!scenario.closed) {
      return scenario.level();
    }
    double leadIn = 1 + 10 * scenario.meanTime;
    return IntStream.range(0, TRIALS)
            .mapToLong(seed -> untroubled(scenario, Route.ALL, leadIn, seed).okInWindow())
            .average()
            .orElseThrow()
        / scenario.window;
  }

  private static LoadResult.RouteResult untroubled(
      Scenario scenario, String route, double leadIn, long seed) {
    LoadResult seen = scenario.untroubled(leadIn, seed).client();
    return seen.routes().stream()
        .filter(each -> each.route().equals(route))
        .findFirst()
        .orElseGet(seen::total);
  }
}
