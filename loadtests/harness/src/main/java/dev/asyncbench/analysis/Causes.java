package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the {@link Cause}s that the readings of one service's total support. */
public final class Causes {
  /** A count must be so many times another before it explains anything. */
  private static final double CLEARLY_MORE = 1.25;

  /** The calls of a whole window vary less than those of its last seconds. */
  private static final double MORE_IN_ALL = 1.1;

  /** In flight, against the time before the first event. */
  private static final double PILED_UP = 2;

  private final Experiment experiment;
  private final Aftermath subject;
  private final Service service;
  private final List<Aftermath> collapsed;

  private Causes(Experiment experiment, Aftermath subject, List<Aftermath> all) {
    this.experiment = experiment;
    this.subject = subject;
    service = experiment.service(subject.point().service());
    collapsed = all.stream().filter(each -> each.state() == Aftermath.State.COLLAPSED).toList();
  }

  /** The list has every valid service's total at the same level. */
  public static List<Cause> of(Experiment experiment, Aftermath subject, List<Aftermath> all) {
    return new Causes(experiment, subject, all).find();
  }

  private List<Cause> find() {
    List<Cause> causes = new ArrayList<>();
    Optional<Cause> refusals = refusals();
    switch (subject.state()) {
      case COLLAPSED, NOT_RECOVERED -> {
        retryStorm().or(this::clientRetryStorm).or(this::standingBacklog).ifPresent(causes::add);
        refusals.ifPresent(causes::add);
      }
      case RECOVERED, CATCHING_UP, SOMETIMES_RECOVERED -> {
        refusals.or(this::poolAsLimit).or(this::backlog).ifPresent(causes::add);
        refusals.flatMap(_ -> cure()).ifPresent(causes::add);
      }
      case UNAFFECTED -> refusals.ifPresent(causes::add);
    }
    return causes;
  }

  private Optional<Cause> retryStorm() {
    boolean retries =
        !service.traits().followsWorkload()
            || service.steps().anyMatch(Step.Retry.class::isInstance)
            || experiment.load().clients().retries() > 0;
    OverTime time = subject.overTime();
    OverTime.Span tail = subject.tail();
    double before = time.rateOf(Meters.BACKEND_CALLS, 0, subject.start() - 0.2).orElse(Double.NaN);
    double now = time.rateOf(Meters.BACKEND_CALLS, tail.from(), tail.to()).orElse(Double.NaN);
    double queued = time.peakOf(Meters.BACKEND_QUEUED, tail.from(), tail.to()).orElse(0);
    double usual = before / time.between(0, subject.start()).offered();
    double window = time.windowSeconds();
    // A service that works off a backlog also makes more calls than are due, but none more in all.
    boolean more =
        now / tail.offered() > CLEARLY_MORE * usual
            && time.rateOf(Meters.BACKEND_CALLS, 0, window).orElse(0)
                    / time.between(0, window).offered()
                > MORE_IN_ALL * usual;
    return retries && more && queued > 0
        ? Optional.of(new Cause.RetryStorm(before, now, queued))
        : Optional.empty();
  }

  private Optional<Cause> clientRetryStorm() {
    double scheduled = subject.point().estimate(Figure.SCHEDULED).orElseThrow().value();
    double tries = 1 + (double) FailedRequests.clientRetries(subject.point()) / scheduled;
    return tries > CLEARLY_MORE && subject.point().measurement().bottleneck().isPresent()
        ? Optional.of(new Cause.ClientRetryStorm(tries))
        : Optional.empty();
  }

  private Optional<Cause> poolAsLimit() {
    double queued = peakOf(Meters.POOL_QUEUED, subject);
    double calls = peakOf(Meters.BACKEND_IN_FLIGHT, subject);
    // One that crashed was not brought down by its backends.
    return collapsed.stream()
        .filter(other -> !other.point().health().died())
        .filter(
            other -> queued > 0 && peakOf(Meters.BACKEND_IN_FLIGHT, other) > CLEARLY_MORE * calls)
        .filter(
            other -> experiment.service(other.point().service()).routes().equals(service.routes()))
        .findFirst()
        .map(
            other ->
                new Cause.PoolAsLimit(
                    calls,
                    queued,
                    other.point().service(),
                    peakOf(Meters.BACKEND_IN_FLIGHT, other)));
  }

  private Optional<Cause> refusals() {
    Map<Guard, Double> counts = FailedRequests.refusals(subject.point());
    return counts.isEmpty() ? Optional.empty() : Optional.of(new Cause.Refusals(counts));
  }

  private Optional<Cause> cure() {
    return collapsed.stream()
        .map(Aftermath::point)
        .filter(_ -> subject.state() == Aftermath.State.RECOVERED)
        .filter(other -> Unguarded.same(service, experiment.service(other.service())))
        .findFirst()
        .map(Cause.Cure::new);
  }

  /** One that was still there when the window ended. */
  private Optional<Cause> standingBacklog() {
    double before = subject.overTime().between(0, subject.start()).inFlight();
    return backlog().filter(_ -> subject.tail().inFlight() > PILED_UP * before);
  }

  private Optional<Cause> backlog() {
    double peak = subject.overTime().peakInFlight();
    double before = subject.overTime().between(0, subject.start()).inFlight();
    boolean tookTime = subject.point().estimate(Figure.RECOVERY).orElseThrow().value() >= 1;
    return tookTime && peak > PILED_UP * before
        ? Optional.of(new Cause.Backlog(peak))
        : Optional.empty();
  }

  private static double peakOf(String gauge, Aftermath of) {
    return of.overTime().peakOf(gauge, of.start(), of.overTime().windowSeconds()).orElse(0);
  }
}
