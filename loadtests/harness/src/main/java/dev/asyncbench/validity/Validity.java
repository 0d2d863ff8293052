package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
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
    boolean overloaded = routes.containsValue(Stability.OVERLOADED);
    // A closed loop slows down in place of overloading, so it can have a bottleneck without that.
    boolean limited =
        overloaded || OutOfMemory.in(level).isPresent() || !evidence.shape().openLoop();
    return new Assessment(
        problems.stream().map(each -> Disturbance.withBusyProcesses(each, level)).toList(),
        overloaded,
        limited ? evidence.bottleneck().orElse(null) : null,
        WarmupCheck.shapedCpu(evidence),
        routes,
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
