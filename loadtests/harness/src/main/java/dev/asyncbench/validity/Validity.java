package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Applies every check to one level of one trial. */
public final class Validity {
  private static final List<Check> CHECKS =
      List.of(
          Lateness::ofGenerator,
          Lateness::ofBackend,
          Contention::check,
          OsLimits::check,
          Counts::check,
          WarmupCheck::check,
          LeadIn::check,
          WarmupCheck::readyTooLate);

  /** Looks for one kind of problem. */
  private interface Check {
    Optional<Problem> find(Evidence evidence);
  }

  private Validity() {}

  public static Assessment assess(Experiment experiment, Trial trial, LevelData level) {
    Evidence evidence =
        Evidence.of(experiment, experiment.service(trial.service()), level, trial.warmup());
    List<Problem> problems =
        new ArrayList<>(CHECKS.stream().flatMap(check -> check.find(evidence).stream()).toList());

    List<Withheld> withheld =
        problems.isEmpty()
            ? Stream.concat(
                    Lateness.ofFarTail(evidence).stream(),
                    RecoveryCheck.withheld(evidence).stream())
                .toList()
            : List.of();
    withheld.stream()
        .filter(figure -> isExpected(figure, evidence))
        .findFirst()
        .ifPresent(figure -> problems.add(figure.problem()));
    Map<String, Stability> routes = Overload.byRoute(evidence);
    // Where requests queue too, what piles up is theirs.
    Stability detached =
        routes.get(Route.ALL) == Stability.STEADY
            ? DetachedWork.stability(evidence)
            : Stability.STEADY;
    // A service can also answer a bottleneck by refusing work, and a closed loop by slowing down.
    boolean limited =
        routes.containsValue(Stability.OVERLOADED)
            || detached == Stability.OVERLOADED
            || OutOfMemory.in(level).isPresent()
            || level.service().inWindow(Meters.REFUSED).orElse(0) > 0
            || !evidence.shape().openLoop();
    return new Assessment(
        problems.stream().map(each -> Disturbance.withBusyProcesses(each, level)).toList(),
        limited ? evidence.bottleneck().orElse(null) : null,
        WarmupCheck.shapedCpu(evidence),
        routes,
        detached,
        Incidents.in(evidence, trial.levels().isEmpty() ? level : trial.levels().getFirst()),
        Lateness.longestDelaySeconds(evidence) * 1e3,
        withheld,
        ChecksNotMade.of(evidence));
  }

  /** How long a level's requests took, if its lead-in was too short for that. */
  public static Optional<Duration> latencyPastLeadIn(
      Experiment experiment, Service service, LevelData level) {
    return LeadIn.outlasting(Evidence.of(experiment, service, level, null));
  }

  /** Whether the hypervisor or another process spoiled a level, as it would have at any load. */
  public static boolean disturbed(LevelData level) {
    return Disturbance.in(level);
  }

  /** A trial that lacks a figure which the experiment asks about is as good as none. */
  private static boolean isExpected(Withheld withheld, Evidence evidence) {
    String service = evidence.service().name();
    return evidence.experiment().expectations().stream()
        .filter(each -> each.metric() == withheld.figure())
        .filter(each -> each.at() == null || each.at() == evidence.level().load())
        .filter(
            each ->
                each.route().equals(withheld.route()) || evidence.service().routes().size() == 1)
        .anyMatch(each -> service.equals(each.of()) || service.equals(each.over()));
  }

  /** The problems of all of a trial's levels. */
  public static List<Problem> problems(Experiment experiment, Trial trial) {
    return trial.levels().stream()
        .flatMap(level -> assess(experiment, trial, level).problems().stream())
        .toList();
  }
}
