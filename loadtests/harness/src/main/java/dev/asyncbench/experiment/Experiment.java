package dev.asyncbench.experiment;

import dev.asyncbench.workload.Backend;
import java.util.List;

/**
 * A checked experiment with every default filled in. Text may still hold {@code ${VAR}}: secrets
 * are put in only at the moment of use.
 *
 * @param question empty if the file asks none
 * @param services the first is the baseline
 */
public record Experiment(
    String name,
    String question,
    List<Backend> backends,
    List<Service> services,
    Load load,
    int repeats,
    long seed,
    List<Expectation> expectations) {
  public Service baseline() {
    return services.getFirst();
  }

  public Service service(String serviceName) {
    return services.stream()
        .filter(service -> service.name().equals(serviceName))
        .findFirst()
        .orElseThrow();
  }
}
