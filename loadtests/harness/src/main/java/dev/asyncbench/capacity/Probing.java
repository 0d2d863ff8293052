package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.Levels;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The levels of one trial of a search or its confirmation, each chosen from the probes so far. */
final class Probing implements Levels.Search {
  private final BiFunction<Observation, List<Probe>, Probe> analyse;
  private final Function<List<Probe>, Optional<Level>> choose;
  private final List<Probe> probes = new ArrayList<>();

  /** Each of the two is given the trial's probes so far. */
  Probing(
      BiFunction<Observation, List<Probe>, Probe> analyse,
      Function<List<Probe>, Optional<Level>> choose) {
    this.analyse = analyse;
    this.choose = choose;
  }

  @Override
  public Optional<Level> next(List<Observation> soFar) {
    soFar.stream().skip(probes.size()).forEach(seen -> probes.add(analyse.apply(seen, probes)));
    return choose.apply(List.copyOf(probes));
  }

  @Override
  public String verdictOn(Observation observation) {
    return CapacityTables.verdict(analyse.apply(observation, probes)).text();
  }
}
