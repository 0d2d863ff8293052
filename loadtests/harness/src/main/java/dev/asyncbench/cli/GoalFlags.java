package dev.asyncbench.cli;

import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.Experiment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what counts as holding a rate. */
final class GoalFlags {
  @Option(
      names = "--p99",
      paramLabel = "DURATION",
      description =
          "The most that the 99th percentile of latency may be; by default, that of the file's goal.")
  @Nullable String p99;

  @Option(
      names = "--max-failures",
      paramLabel = "SHARE",
      description =
          "The share of requests that may fail; by default, that of the file's goal, or 0.1%%.")
  @Nullable String maxFailures;

  Goal goal(Experiment experiment) {
    return Goal.of(experiment, p99, maxFailures);
  }
}
