package dev.asyncbench.benchmark;

import dev.asyncbench.analysis.Judge;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Shortfall;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.Levels;
import java.util.List;
import java.util.Optional;

/** Tries rates in turn until one is not held. */
record RisingRates(Experiment experiment, List<Integer> rates) implements Levels.Search {
  @Override
  public Optional<Level> next(List<Observation> soFar) {
    if (!soFar.isEmpty() && shortfall(soFar.getLast()).isPresent()) {
      return Optional.empty();
    }
    double last = soFar.isEmpty() ? 0 : soFar.getLast().level().load();
    Load load = experiment.load();
    return rates.stream()
        .filter(rate -> rate > last)
        .findFirst()
        .map(rate -> new Level(load.shape(rate), load.duration()));
  }

  @Override
  public String verdictOn(Observation observation) {
    return shortfall(observation).map(Shortfall::key).orElse("held");
  }

  private Optional<Shortfall> shortfall(Observation seen) {
    return Judge.shortfall(experiment, seen.trial(), seen.level(), 0);
  }
}
