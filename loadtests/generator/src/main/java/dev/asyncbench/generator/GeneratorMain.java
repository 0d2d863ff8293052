package dev.asyncbench.generator;

import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.RoleProcess;

/** The generator's process. */
public final class GeneratorMain {
  private GeneratorMain() {}

  public static void main(String[] args) {
    int loops = Runtime.getRuntime().availableProcessors();
    RoleProcess.serve(
        Assignment.OfGenerator.class, (_, telemetry) -> new Generator(loops, telemetry));
  }
}
