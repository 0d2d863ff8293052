package dev.asyncbench.validity;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The judgement on one level of one trial.
 *
 * @param overloaded the service fell ever further behind, or never caught up: a valid finding
 * @param bottleneck what ran out, where that is known
 * @param cpuWithheld compilation still shaped the CPU figure, though not latency or throughput
 */
public record Assessment(
    List<Problem> problems,
    boolean overloaded,
    @Nullable Bottleneck bottleneck,
    boolean cpuWithheld) {
  public boolean valid() {
    return problems.isEmpty();
  }
}
