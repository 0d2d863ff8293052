package dev.asyncbench.claims;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a claim runs. */
public sealed interface Subject {
  int repeats();

  /** Empty for a benchmark with no parameter. */
  List<Double> levels();

  /** The services or the benchmark methods. */
  List<String> names();

  /** Services under load. */
  record UnderLoad(Experiment experiment) implements Subject {
    @Override
    public int repeats() {
      return experiment.repeats();
    }

    @Override
    public List<Double> levels() {
      return experiment.load().levels();
    }

    @Override
    public List<String> names() {
      return experiment.services().stream().map(Service::name).toList();
    }
  }

  /**
   * Methods of one JMH class. A repeat is one fork of each method at each level.
   *
   * @param parameter the JMH parameter that takes the levels; null if there is none
   */
  record Benchmark(
      String className,
      List<String> names,
      @Nullable String parameter,
      List<Double> levels,
      Duration warmup,
      Duration duration,
      int repeats)
      implements Subject {}
}
