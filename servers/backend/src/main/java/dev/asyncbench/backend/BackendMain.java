package dev.asyncbench.backend;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.role.RoleProcess;
import java.io.IOException;

/** The entry point of the backend's JVM. */
public final class BackendMain {
  private BackendMain() {}

  public static void main(String[] args) {
    RoleProcess.serve(Assignment.OfBackend.class, BackendMain::start);
  }

  /** Starts the backends in this JVM, with an event loop for each of its CPUs. */
  public static Role start(Assignment.OfBackend assignment, Telemetry telemetry)
      throws IOException {
    return new BackendRole(assignment, Runtime.getRuntime().availableProcessors(), telemetry);
  }
}
