package dev.asyncbench.benchmark;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.History;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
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
    if (!soFar.isEmpty() && shortfall(experiment, soFar.getLast()).isPresent()) {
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
    return shortfall(experiment, observation).orElse("held");
  }

  /** The word for why a window was not held, in which no request may fail; empty if it was. */
  static Optional<String> shortfall(Experiment experiment, Observation seen) {
    Point point = Analysis.point(experiment, seen, History.NONE);
    if (!point.valid()) {
      return Optional.of(point.problems().getFirst().kind().key());
    }
    Health.State state = point.health().state();
    return state != Health.State.COPES
        ? Optional.of(state.key())
        : Optional.of("failures").filter(_ -> point.failureShare() > 0);
  }
}
