package dev.asyncbench.capacity;

import dev.asyncbench.analysis.History;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.util.List;
import java.util.Optional;

/**
 * A trial of one service at its experiment's one rate, by the rules of a capacity search's probes
 * and confirmations.
 */
public final class RateTrial implements TrialSource {
  private final ProbeAnalysis analysis;
  private final Level level;
  private final int repeat;
  private final History history;

  /**
   * What its last window showed.
   *
   * @param windows that one, and the tries before it
   * @param missedGoal whether it is evidence against the service, and not just a lack of evidence
   * @param stalled whether it missed the goal, and stalled
   * @param limit the word of {@code limited_by}; empty if the rate was held
   * @param seen the evidence for that, as a clause
   */
  public record Result(
      Point point,
      List<Observation> windows,
      boolean held,
      boolean missedGoal,
      boolean stalled,
      String limit,
      String seen) {}

  /**
   * The experiment has one service, level and repeat. A confirmation has a random count of
   * arrivals, and is judged with the history.
   */
  public RateTrial(StoredRun begun, Goal goal, boolean confirming, History history) {
    this.history = history;
    Experiment experiment = begun.experiment();
    Load load = experiment.load();
    analysis = new ProbeAnalysis(begun, goal, experiment.baseline());
    level =
        new Level(
            confirming
                ? new LoadShape.Rate(load.highest(), Confirmation.ARRIVALS)
                : load.shape(load.highest()),
            load.duration());
    repeat = confirming ? Confirmation.repeatIn(experiment) : 1;
  }

  @Override
  public int rounds(Experiment experiment) {
    return repeat;
  }

  @Override
  public boolean needsNoiseFloor() {
    return false;
  }

  @Override
  public Optional<TrialPlan> plan(TrialPlan asWritten) {
    var once =
        new Probing(
            (seen, earlier) -> analysis.probe(seen, earlier, _ -> history),
            probes -> Optional.of(level).filter(_ -> probes.isEmpty()));
    return Optional.of(asWritten.with(once, asWritten.service().name()))
        .filter(plan -> plan.repeat() == repeat);
  }

  @Override
  public List<Level> likelyLevels(TrialPlan asWritten) {
    return asWritten.repeat() == repeat ? List.of(level) : List.of();
  }

  public Result result(Trial trial) {
    Bracket tries = analysis.bracket(trial, _ -> history);
    Probe probe = tries.probes().getLast();
    Optional<Limit> limit = Optional.ofNullable(probe.limit());
    return new Result(
        probe.point(),
        tries.windows(),
        probe.held(),
        probe.missedGoal(),
        probe.stalled(),
        limit.map(Limit::key).orElse(""),
        limit.map(Limit::seen).orElse(""));
  }
}
