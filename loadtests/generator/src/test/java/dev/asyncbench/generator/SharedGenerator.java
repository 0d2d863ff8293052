package dev.asyncbench.generator;

import dev.asyncbench.metrics.Telemetry;
import java.util.Map;
import java.util.concurrent.ExecutionException;

/** A JVM can have only one generator. It has three event loops. */
final class SharedGenerator {
  private static Generator generator;

  private SharedGenerator() {}

  static synchronized Generator get() throws ExecutionException, InterruptedException {
    if (generator == null) {
      generator = new Generator(3, new Telemetry(Map.of()));
    }
    return generator;
  }
}
