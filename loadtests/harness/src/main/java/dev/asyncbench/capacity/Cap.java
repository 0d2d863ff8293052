package dev.asyncbench.capacity;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.run.Needs;
import dev.asyncbench.theory.Theory;
import java.util.Optional;

/** The highest rate that a service may be sent, and why. */
record Cap(double rate, Limit limit) {
  /** The most that an experiment file may ask for. */
  private static final double HIGHEST_RATE = 1_000_000;

  private static final double STEP = 0.95;

  static Cap of(Experiment experiment, Service service, double lowestRate) {
    Cap cap =
        isUsers(experiment, service)
            ? at(
                experiment.load().highest(),
                "highest-level",
                "a url is never sent more than the highest of load.rates; raise that to search further")
            : at(HIGHEST_RATE, "machine", "no run sends more");
    Theory theory = Theory.of(experiment, service);
    while (cap.rate >= lowestRate) {
      Optional<String> lack = Needs.lackAt(service, theory, cap.rate);
      if (lack.isEmpty()) {
        break;
      }
      cap =
          at(
              Search.rounded(cap.rate * STEP),
              "machine",
              "a higher rate needs more %s than this machine has".formatted(lack.get()));
    }
    return cap;
  }

  /** Whether the load would reach something that the user runs, and has only allowed so much. */
  private static boolean isUsers(Experiment experiment, Service service) {
    return service.kind() instanceof Service.AtUrl
        || experiment.backends().stream().anyMatch(backend -> backend.url() != null);
  }

  private static Cap at(double rate, String key, String why) {
    return new Cap(rate, Limit.ofCap(key, why));
  }
}
