package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.run.Needs;
import dev.asyncbench.theory.Theory;
import java.util.Optional;

/**
 * The highest rate that a service may be sent.
 *
 * @param key the word in {@code capacity.csv} for a search that ends here
 */
record Cap(double rate, String key, String why) {
  /** The most that an experiment file may ask for. */
  private static final double HIGHEST_RATE = 1_000_000;

  private static final double STEP = 0.95;

  static Cap of(Experiment experiment, Service service, double lowestRate) {
    Cap cap =
        isUsers(experiment, service)
            ? new Cap(
                experiment.load().highest(),
                "highest-level",
                "a url is never sent more than the highest of load.rates; raise that to search further")
            : new Cap(HIGHEST_RATE, "machine", "no run sends more");
    Theory theory = Theory.of(experiment, service);
    while (cap.rate >= lowestRate) {
      Optional<String> lack = Needs.lackAt(service, theory, cap.rate);
      if (lack.isEmpty()) {
        break;
      }
      cap =
          new Cap(
              Search.rounded(cap.rate * STEP),
              "machine",
              "a higher rate needs more %s than this machine has".formatted(lack.get()));
    }
    return cap;
  }

  /** Whether the load would reach something that the user runs, and has only allowed so much. */
  private static boolean isUsers(Experiment experiment, Service service) {
    return !service.traits().restarts()
        || experiment.backends().stream().anyMatch(backend -> backend.url() != null);
  }

  Limit limit() {
    return Limit.of(new Limit.Capped(key, why));
  }
}
