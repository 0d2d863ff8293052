package dev.asyncbench.store;

import dev.asyncbench.experiment.Experiment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All the raw data of a run, which may not have finished.
 *
 * @param trials in the order that they ran, second attempts and those that they replace included
 */
public record StoredRun(
    Experiment experiment,
    Environment environment,
    @Nullable NoiseFloor noiseFloor,
    List<Trial> trials) {
  /** The same data, to be read by another experiment with the same services. */
  public StoredRun with(Experiment other) {
    return new StoredRun(other, environment, noiseFloor, trials);
  }
}
