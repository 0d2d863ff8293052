package dev.asyncbench.validity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import java.util.List;
import java.util.Optional;

/** Applies every check to one level of one trial. */
public final class Validity {
  private static final List<Check> CHECKS =
      List.of(
          Lateness::ofGenerator,
          Lateness::ofBackend,
          Contention::check,
          OsLimits::check,
          Counts::check,
          Warmth::check);

  /** Looks for one kind of problem. */
  private interface Check {
    Optional<Problem> find(Evidence evidence);
  }

  private Validity() {}

  public static Assessment assess(Experiment experiment, Trial trial, LevelData level) {
    var evidence =
        new Evidence(
            experiment, experiment.service(trial.service()), level, level.client().total());
    List<Problem> problems =
        CHECKS.stream().flatMap(check -> check.find(evidence).stream()).toList();
    boolean overloaded = Saturation.overloaded(evidence);
    // A closed loop slows down in place of overloading, so it can have a bottleneck without that.
    boolean limited = overloaded || experiment.load().unit() == Load.Unit.USERS;
    Bottleneck bottleneck = limited ? Saturation.bottleneck(evidence).orElse(null) : null;
    return new Assessment(problems, overloaded, bottleneck, Warmth.shapedCpu(evidence));
  }

  /** The problems of all of a trial's levels. */
  public static List<Problem> problems(Experiment experiment, Trial trial) {
    return trial.levels().stream()
        .flatMap(level -> assess(experiment, trial, level).problems().stream())
        .toList();
  }
}
