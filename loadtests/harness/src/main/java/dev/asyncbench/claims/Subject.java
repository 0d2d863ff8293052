package dev.asyncbench.claims;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.RuntimeKind;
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

  /** An experiment counts as .NET's if any of its services is a .NET model. */
  RuntimeKind runtime();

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

    @Override
    public RuntimeKind runtime() {
      return experiment.usesDotnet() ? RuntimeKind.DOTNET : RuntimeKind.JVM;
    }
  }

  /**
   * Methods of one JMH or C# class. A repeat is one fork of each method at each level.
   *
   * @param parameter the parameter that takes the levels; null if there is none
   */
  record Benchmark(
      String className,
      List<String> names,
      @Nullable String parameter,
      List<Double> levels,
      Duration warmup,
      Duration duration,
      int repeats,
      RuntimeKind runtime)
      implements Subject {
    /** One of JMH's. */
    public Benchmark(
        String className,
        List<String> names,
        @Nullable String parameter,
        List<Double> levels,
        Duration warmup,
        Duration duration,
        int repeats) {
      this(className, names, parameter, levels, warmup, duration, repeats, RuntimeKind.JVM);
    }
  }

  /** Methods of one C# class, each of which counts something in a fresh process. */
  record Probe(String className, List<String> names, int repeats) implements Subject {
    @Override
    public List<Double> levels() {
      return List.of();
    }

    @Override
    public RuntimeKind runtime() {
      return RuntimeKind.DOTNET;
    }
  }
}
