package dev.asyncbench.service;

import dev.asyncbench.role.Assignment;

/** The same random trees, through a separate process. */
class RandomWorkloadIT extends RandomWorkloadTest {
  @Override
  RunningService start(Assignment.OfService assignment) {
    return new ServiceProcess(assignment);
  }
}
