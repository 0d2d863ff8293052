package dev.asyncbench.report;

import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.Failure;
import dev.asyncbench.validity.Saturation;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.util.List;
import java.util.Optional;

/**
 * What lay behind a point's failed requests: the guards that refused them, and what had run out.
 */
final class FailureReason {
  private static final double MAIN_SHARE = 0.25;

  private final Experiment experiment;
  private final Service service;
  private final Point point;

  FailureReason(Experiment experiment, Point point) {
    this.experiment = experiment;
    this.point = point;
    service = experiment.service(point.service());
  }

  /**
   * A clause with its colon; empty where the meters show none. They are the whole service's, and no
   * route's.
   */
  String inWords() {
    if (!point.route().equals(Route.ALL)) {
      return "";
    }
    double failed = point.estimate(Figure.FAILED).orElseThrow().value() / point.trials();
    // A budget only denies a failed call its retry, and a few refusals do not explain many
    // failures.
    List<String> guards =
        FailedRequests.refusals(point).entrySet().stream()
            .filter(
                each ->
                    each.getKey() != Guard.RETRY_BUDGET && each.getValue() >= MAIN_SHARE * failed)
            .map(each -> refusal(each.getKey()))
            .toList();
    return guards.isEmpty()
        ? starvedPool().map(words -> ": " + words).orElse("")
        : ": " + Words.list(guards) + ranOut().map(words -> ", as " + words).orElse("");
  }

  private String refusal(Guard guard) {
    List<Step.Limit> limits =
        service
            .steps()
            .filter(Step.Limit.class::isInstance)
            .map(Step.Limit.class::cast)
            .distinct()
            .toList();
    return guard == Guard.LIMIT && limits.size() == 1 && !limits.getFirst().adaptive()
        ? "its limit of %s refused work".formatted(Numbers.whole(limits.getFirst().max()))
        : CauseWords.refused(guard);
  }

  private Optional<String> starvedPool() {
    return point.measurement().observations().stream()
        .map(Observation::level)
        .filter(
            level ->
                level.client().failures().containsKey(Failure.TIMEOUT)
                    && Saturation.starvedQueue(service, level) > 0)
        .findFirst()
        .map(
            level ->
                "its ThreadPool was starved, with up to %s work items waiting and at most %s"
                    .formatted(
                        Numbers.whole(Saturation.starvedQueue(service, level)),
                        Words.count(
                            Math.round(level.sampled(Meters.POOL_SIZE).max().orElse(0)),
                            "thread")));
  }

  /** The bottleneck is that of the window's end, so it says nothing of refusals during an event. */
  private Optional<String> ranOut() {
    return point
        .measurement()
        .bottleneck()
        .filter(_ -> Event.in(experiment, service).isEmpty())
        .map(
            resource ->
                "it ran out of "
                    + Words.resource(resource)
                    + Predictions.ofBottleneck(experiment, point));
  }
}
