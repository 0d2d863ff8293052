package dev.asyncbench.theory;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/**
 * The demands that were last estimated. Each takes up to a million simulated steps, services mostly
 * share their workloads, and the plan, the checks and the report each ask for every service.
 */
final class DemandCache {
  private static final int MOST_KEPT = 256;
  private static final SequencedMap<Inputs, Demand> KEPT = new LinkedHashMap<>();

  /** All that an estimate depends on. */
  private record Inputs(Step workload, List<Backend> backends, long seed, boolean onLoop) {}

  private DemandCache() {}

  static synchronized Demand of(Step workload, Experiment experiment, boolean onLoop) {
    Demand demand =
        KEPT.computeIfAbsent(
            new Inputs(workload, experiment.backends(), experiment.seed(), onLoop),
            _ -> Demand.of(workload, experiment, onLoop));
    if (KEPT.size() > MOST_KEPT) {
      KEPT.pollFirstEntry();
    }
    return demand;
  }
}
