package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedRunner;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** Capacity searches of a simulated service on a 500 ms backend, kept in memory. */
final class Searches {
  static final Goal GOAL = new Goal(Duration.ofMillis(750), null);
  static final Cap NO_CAP = new Cap(1e6, "machine", "no more");

  private final List<Trial> trials = new ArrayList<>();
  private final DoubleFunction<SimulatedService> serviceAt;
  private final SimulatedRun setUp;
  private DoubleFunction<SimulatedService> confirmedAt;
  private Cap cap = NO_CAP;
  private Goal goal = GOAL;
  private StoredRun begun;

  /** The experiment describes the service as it is at the lowest rates. */
  Searches(DoubleFunction<SimulatedService> serviceAt) {
    this(serviceAt.apply(0), serviceAt);
  }

  Searches(SimulatedService described, DoubleFunction<SimulatedService> serviceAt) {
    this.serviceAt = serviceAt;
    setUp = SimulatedRun.of(described);
  }

  /**
   * Gives the workload a ceiling, from which the search starts, and which the service need not
   * obey.
   */
  Searches predicting(double rate) {
    setUp.workload(
        new Step.Limit(
            0,
            (int) (rate / 2),
            Step.Limit.WhenFull.REJECT,
            new Step.Call("inventory"),
            false,
            null,
            null));
    return this;
  }

  Searches with(Consumer<SimulatedRun> change) {
    change.accept(setUp);
    return this;
  }

  Searches capped(double rate) {
    cap = new Cap(rate, "highest-level", "no more");
    return this;
  }

  Searches within(Duration p99) {
    return within(new Goal(p99, null));
  }

  Searches within(Goal other) {
    goal = other;
    return this;
  }

  /** Confirms what the search finds. */
  Searches confirming() {
    return confirming(serviceAt);
  }

  /** The same, with a service that behaves otherwise in a long window. */
  Searches confirming(DoubleFunction<SimulatedService> inLongWindows) {
    confirmedAt = inLongWindows;
    return this;
  }

  Capacities search(long seed, int repeats) {
    Experiment experiment = setUp.seed(seed).repeats(repeats).experiment();
    begun =
        new StoredRun(experiment, SimulatedRunner.environment(false, Map.of()), null, List.of());
    var search = new SearchTrials(begun, terms());
    var source =
        new TrialSource() {
          @Override
          public Optional<TrialPlan> plan(TrialPlan asWritten) {
            return search.plan(asWritten);
          }

          @Override
          public int rounds(Experiment searched) {
            return confirmedAt == null ? repeats : search.rounds(searched);
          }

          @Override
          public void finished(Trial trial) {
            search.finished(trial);
          }
        };
    new SimulatedRunner(
            seed,
            (trial, level) ->
                (trial.repeat() > repeats ? confirmedAt : serviceAt).apply(level.shape().level()))
        .run(experiment, source, Integer.MAX_VALUE, trials::add);
    return new Capacities(new StoredRun(experiment, begun.environment(), null, trials), terms());
  }

  void store(Path directory) throws IOException {
    var store = new RunStore(directory);
    terms().write(directory);
    store.begin(begun.experiment(), begun.environment());
    for (Trial trial : trials) {
      store.save(trial, Map.of());
    }
  }

  /** Every rate that was sent, the confirmation's last. */
  List<Double> rates() {
    return trials.stream().flatMap(trial -> trial.levels().stream()).map(LevelData::load).toList();
  }

  private Terms terms() {
    return new Terms(goal, Map.of(begun.experiment().baseline().name(), cap));
  }
}
