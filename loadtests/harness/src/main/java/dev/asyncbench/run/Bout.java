package dev.asyncbench.run;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import java.util.List;
import java.util.Map;

/**
 * A trial in progress: one service, started fresh and warmed up, measured a level at a time.
 *
 * @deprecated kept for programs that use it; asyncbench gives its trials to the {@link Runner}
 */
@Deprecated
public final class Bout implements AutoCloseable {
  private final Rig rig;
  private final RunningTrial trial;

  public Bout(Rig rig, Service service, long seed, String label, boolean quick) {
    this.rig = rig;
    var byHand = new Levels.Listed(List.of());
    trial =
        new RunningTrial(
            rig, new TrialPlan(service, 1, seed, rig.serviceLaunch(), byHand, label), quick);
  }

  public LevelData measure(double level) {
    return trial.measure(new Level(rig.experiment().load().shape(level), rig.window()));
  }

  public Trial asTrial(int repeat, int attempt) {
    Trial soFar = trial.soFar();
    return new Trial(
        soFar.service(),
        repeat,
        attempt,
        soFar.seed(),
        soFar.started(),
        soFar.warmup(),
        soFar.levels(),
        soFar.replaced());
  }

  /** What each role printed during this trial. */
  public Map<String, String> logs() {
    return trial.logs();
  }

  @Override
  public void close() {
    trial.close();
  }
}
