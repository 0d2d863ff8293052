package dev.asyncbench.theory;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.LoadCurve;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a surge, a curve, a hang or a slowdown leaves waiting, by arithmetic: the backlog grows by
 * the load less the ceiling. No request is taken to be given up, refused or retried.
 *
 * @param requests the most that wait at once
 * @param secondsToClear from the end of the last event, or from the largest backlog of a replayed
 *     curve; infinite if the load stays at or over the ceiling
 * @param longestWaitSeconds the largest backlog over the ceiling; 0 if there is no ceiling
 * @param clearsInWindow whether it has cleared when the window ends
 * @param loadWithRetries the level over the ceiling, if every try fails and is made again as often
 *     as it may be; 0 where nothing is retried
 */
public record BacklogForecast(
    double requests,
    double secondsToClear,
    double longestWaitSeconds,
    boolean clearsInWindow,
    double loadWithRetries) {
  private static final int STEPS = 20_000;

  /** Empty for a closed loop, a steady window, or a service whose work is not described. */
  public static Optional<BacklogForecast> of(
      Experiment experiment, Service service, double level, int cpus) {
    List<Event> events = Event.in(experiment, service);
    boolean builds =
        experiment.load().varies() || events.stream().anyMatch(BacklogForecast::delays);
    return builds
            && experiment.load().openLoop()
            && Theory.of(experiment, service).meanTime().isPresent()
        ? Optional.of(forecast(experiment, service, events, level, cpus))
        : Optional.empty();
  }

  private static BacklogForecast forecast(
      Experiment experiment, Service service, List<Event> events, double level, int cpus) {
    double window = experiment.load().duration().toNanos() / 1e9;
    double step = window / STEPS;
    LoadCurve curve = experiment.load().shape(level).curve();
    List<Event> delaying = events.stream().filter(BacklogForecast::delays).toList();
    Map<List<Event>, Double> ceilings = new HashMap<>();
    Map<List<Event>, Double> hungShares = new HashMap<>();
    double backlog = 0;
    double most = 0;
    double mostAt = 0;
    double lastWaiting = 0;
    for (int index = 0; index < STEPS; index++) {
      double time = (index + 0.5) * step;
      List<Event> underWay =
          delaying.stream().filter(each -> each.start() <= time && time < each.end()).toList();
      double ceiling =
          ceilings.computeIfAbsent(
              underWay, _ -> ceilingUnder(underWay, experiment, service, cpus));
      double hung = hungShares.computeIfAbsent(underWay, _ -> shareThatHangs(underWay, service));
      double rate = level * curve.factorAt(time);
      // Until they run out of something, routes that do not call a hung backend go on.
      backlog = Math.max(0, backlog + step * (hung > 0 ? rate * hung : rate - ceiling));
      mostAt = backlog > most ? time : mostAt;
      most = Math.max(most, backlog);
      lastWaiting = backlog > 0 ? time + step / 2 : lastWaiting;
    }
    double usual = ceilingUnder(List.of(), experiment, service, cpus);
    double spare = usual - level * curve.factorAt(window);
    double cleared =
        backlog == 0
            ? lastWaiting
            : spare > 0 ? window + backlog / spare : Double.POSITIVE_INFINITY;
    double from = events.isEmpty() ? mostAt : Event.lastEnd(events);
    double tries = triesIfAllFail(experiment, service);
    return new BacklogForecast(
        most,
        Math.max(0, cleared - from),
        most / usual,
        backlog == 0,
        tries > 1 ? level * tries / usual : 0);
  }

  private static double triesIfAllFail(Experiment experiment, Service service) {
    double weights = service.routes().stream().mapToDouble(Route::weight).sum();
    return (1 + experiment.load().clients().retries())
        * service.routes().stream()
            .mapToDouble(
                route ->
                    route.weight()
                        / weights
                        * (route.workload() == null ? 1 : triesOf(route.workload())))
            .sum();
  }

  private static double triesOf(Step step) {
    double inside = step.children().stream().mapToDouble(BacklogForecast::triesOf).max().orElse(1);
    if (!(step instanceof Step.Retry retry)) {
      return inside;
    }
    return inside
        * (retry.budget() == null
            ? retry.attempts()
            : Math.min(retry.attempts(), 1 + retry.budget().share()));
  }

  private static boolean delays(Event event) {
    return event instanceof Event.OfFault(String _, Fault fault)
        && (fault.kind() == Fault.Kind.HANG || fault.kind() == Fault.Kind.SLOWDOWN);
  }

  private static double shareThatHangs(List<Event> underWay, Service service) {
    List<Step> hung =
        underWay.stream()
            .map(Event.OfFault.class::cast)
            .filter(each -> each.fault().kind() == Fault.Kind.HANG)
            .<Step>map(each -> new Step.Call(each.backend()))
            .toList();
    return hung.isEmpty()
        ? 0
        : service.routes().stream()
                .filter(route -> route.workload() != null && waitsFor(route.workload(), hung))
                .mapToDouble(Route::weight)
                .sum()
            / service.routes().stream().mapToDouble(Route::weight).sum();
  }

  private static boolean waitsFor(Step step, List<Step> calls) {
    return !(step instanceof Step.Detach || step instanceof Step.Cache)
        && (calls.contains(step)
            || step.children().stream().anyMatch(child -> waitsFor(child, calls)));
  }

  private static double ceilingUnder(
      List<Event> faults, Experiment experiment, Service service, int cpus) {
    List<Backend> slowed =
        experiment.backends().stream()
            .map(
                backend ->
                    backend.withLatency(
                        plus(
                            backend.latency(),
                            faults.stream()
                                .map(Event.OfFault.class::cast)
                                .filter(each -> each.backend().equals(backend.name()))
                                .map(each -> each.fault().extra())
                                .reduce(Duration.ZERO, Duration::plus))))
            .toList();
    return Theory.of(experiment.withBackends(slowed), service)
        .rateCeiling(cpus)
        .map(RateCeiling::rate)
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** A log-normal curve is moved at its two percentiles, which is near enough for its mean. */
  private static Latency plus(Latency latency, Duration extra) {
    return switch (latency) {
      case Latency.Fixed fixed -> new Latency.Fixed(fixed.duration().plus(extra));
      case Latency.LogNormal spread ->
          new Latency.LogNormal(spread.p50().plus(extra), spread.p99().plus(extra));
      case Latency.Measured measured ->
          new Latency.Measured(
              measured.shares(),
              measured.nanos().stream().map(each -> each + extra.toNanos()).toList());
    };
  }
}
