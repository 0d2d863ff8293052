package dev.asyncbench.claims;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Judge;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Unchecked;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.report.Words;
import dev.asyncbench.store.Environment;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A claim's experiment, as analysed for any other run. */
record LoadMeasurements(Results results) implements Measurements {

  @Override
  public Finding judge(Check check) {
    Figure figure = ((Metric.OfService) check.metric()).figure();
    List<Point> points = check.arms().stream().flatMap(arm -> point(arm).stream()).toList();
    if (points.size() < check.arms().size()) {
      return Finding.of(check, Judge.Result.NOT_MEASURED);
    }
    Point first = points.getFirst();
    return Finding.of(
        check,
        switch (check.relation()) {
          case ALONE -> Judge.figure(figure, first, check.bounds());
          case OVER -> Judge.ratio(figure, first, points.getLast(), check.bounds());
          case MINUS -> Judge.difference(figure, first, points.getLast(), check.bounds());
        });
  }

  /** Route by route if the claim looks at routes and the figure has them; otherwise the totals. */
  @Override
  public List<Reading> readings(Claim claim) {
    Figure figure = ((Metric.OfService) claim.chart()).figure();
    boolean byRoute = claim.checks().anyMatch(check -> !check.arm().route().equals(Route.ALL));
    List<Point> measured =
        results.points().stream().filter(point -> point.series(figure).isPresent()).toList();
    Set<String> withRoutes =
        measured.stream()
            .filter(point -> byRoute && !point.route().equals(Route.ALL))
            .map(Point::service)
            .collect(Collectors.toSet());
    return measured.stream()
        .filter(point -> withRoutes.contains(point.service()) != point.route().equals(Route.ALL))
        .map(
            point ->
                new Reading(
                    new Arm(point.service(), point.load(), point.route()),
                    point.estimate(figure).orElseThrow(),
                    point.valid(),
                    String.join("; ", Words.marks(point)),
                    FailedRequests.distort(point, figure)))
        .toList();
  }

  @Override
  public List<Trace> overTime() {
    Experiment experiment = results.experiment();
    List<Trace.Gauge> gauges = new ArrayList<>();
    if (experiment.backends().stream().anyMatch(backend -> !backend.faults().isEmpty())) {
      gauges.add(Trace.Gauge.IN_FLIGHT);
    }
    if (experiment.services().stream()
        .anyMatch(service -> service.traits().waitHolds() == Traits.Wait.GROWING_POOL_THREAD)) {
      gauges.addAll(List.of(Trace.Gauge.POOL_THREADS, Trace.Gauge.POOL_QUEUE));
    }
    return gauges.stream()
        .flatMap(gauge -> experiment.services().stream().map(service -> trace(gauge, service)))
        .toList();
  }

  private Trace trace(Trace.Gauge gauge, Service service) {
    return new Trace(
        gauge,
        service.name(),
        results.point(service.name(), results.experiment().load().highest()).stream()
            .flatMap(point -> point.measurement().observations().stream())
            .filter(trial -> trial.assessment().valid())
            .limit(1)
            .flatMap(trial -> trial.level().timeline().stream())
            .flatMap(
                tick ->
                    tick.readings().get(gauge.meter).stream()
                        .mapToObj(value -> new Trace.Sample(tick.seconds(), value)))
            .toList());
  }

  @Override
  public boolean complete() {
    return results.complete();
  }

  @Override
  public boolean valid() {
    return results.allValid();
  }

  @Override
  public List<Unchecked> unchecked() {
    return Unchecked.of(results);
  }

  @Override
  public Map<String, String> facts() {
    Environment environment = results.run().environment();
    Map<String, String> facts = new TreeMap<>(environment.facts());
    facts.put(BenchmarkFacts.RECORDED, environment.started().toString());
    return facts;
  }

  private Optional<Point> point(Arm arm) {
    return results.point(arm.name(), requireNonNull(arm.level()), arm.route());
  }
}
