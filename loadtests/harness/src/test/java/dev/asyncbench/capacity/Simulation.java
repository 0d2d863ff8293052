package dev.asyncbench.capacity;

import dev.asyncbench.analysis.SyntheticRun;
import dev.asyncbench.analysis.SyntheticService;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/** Searches against a simulated service on a 500 ms backend, with no process or socket. */
final class Simulation {
  static final Goal GOAL = new Goal(Duration.ofMillis(750), 0.001);
  static final Cap NO_CAP = new Cap(1e6, new Limit("machine", Limit.Source.CAP, "no more"));

  final List<Trial> trials = new ArrayList<>();
  private final DoubleFunction<SyntheticService> serviceAt;
  private OptionalDouble ceiling = OptionalDouble.empty();
  private Cap cap = NO_CAP;
  private StoredRun last;

  Simulation(DoubleFunction<SyntheticService> serviceAt) {
    this.serviceAt = serviceAt;
  }

  Simulation predicting(double rate) {
    ceiling = OptionalDouble.of(rate);
    return this;
  }

  Simulation capped(double rate) {
    cap = new Cap(rate, new Limit("highest-level", Limit.Source.CAP, "no more"));
    return this;
  }

  Capacities search(long seed, int repeats) {
    Load load = SyntheticRun.standard().repeats(0).build().experiment().load();
    Optional<Bracket> before = Optional.empty();
    for (int repeat = 1; repeat <= repeats; repeat++) {
      long repeatSeed = seed * 100 + repeat;
      Bracket bracket =
          Search.between(GOAL.lowestRate(load), cap.rate(), load.highest(), ceiling, before)
              .run(
                  rate -> {
                    last =
                        SyntheticRun.of(serviceAt.apply(rate))
                            .levels(rate)
                            .window(GOAL.windowAt(load, rate))
                            .seed(repeatSeed * 100_000 + (long) rate)
                            .repeats(1)
                            .build();
                    Trial trial = last.trials().getFirst();
                    return Probe.of(last, GOAL, trial, trial.levels().getFirst());
                  });
      Trial any = last.trials().getFirst();
      trials.add(
          new Trial(
              any.service(),
              repeat,
              1,
              repeatSeed,
              any.started(),
              any.warmup(),
              bracket.probes().stream().map(probe -> probe.observation().level()).toList()));
      before = bracket.held().isPresent() ? Optional.of(bracket) : before;
    }
    return new Capacities(
        new StoredRun(last.experiment(), last.environment(), last.noiseFloor(), trials), terms());
  }

  void store(Path directory) throws IOException {
    var store = new RunStore(directory);
    terms().write(directory);
    store.begin(last.experiment(), last.environment());
    for (Trial trial : trials) {
      store.save(trial, Map.of());
    }
  }

  List<Double> rates() {
    return trials.stream().flatMap(trial -> trial.levels().stream()).map(LevelData::load).toList();
  }

  private Terms terms() {
    return new Terms(GOAL, Map.of(last.experiment().baseline().name(), cap));
  }
}
