package dev.asyncbench.service;

import dev.asyncbench.role.Assignment;
import dev.asyncbench.workload.RuntimeKind;

/** Starts a model the cheapest way, since a new JVM costs more than most contract tests do. */
final class AnyRuntime {
  private AnyRuntime() {}

  static RunningService start(Assignment.OfService assignment) {
    return assignment.settings().model().runtime() == RuntimeKind.JVM
        ? new InThisJvm(assignment)
        : new ServiceProcess(assignment);
  }
}
