package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A service's place in the order of trials.
 *
 * @param position from 1, among all the turns
 */
record Turn(int position, Service service, int repeat, long seed) {
  /** Each round has every service once, in an order of its own, so that drift favours none. */
  static List<Turn> all(Experiment experiment, int rounds) {
    var seeds = new SplittableRandom(experiment.seed());
    List<Turn> turns = new ArrayList<>();
    for (int repeat = 1; repeat <= rounds; repeat++) {
      long seed = seeds.nextLong();
      List<Service> services = new ArrayList<>(experiment.services());
      Collections.shuffle(services, new SplittableRandom(seed));
      for (Service service : services) {
        turns.add(new Turn(turns.size() + 1, service, repeat, seed));
      }
    }
    return turns;
  }

  boolean isOf(Trial trial) {
    return trial.repeat() == repeat && trial.service().equals(service.name());
  }
}
