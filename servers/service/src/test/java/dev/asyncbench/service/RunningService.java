package dev.asyncbench.service;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;

/** A service as the runner sees one: it has an address, takes commands and reports its meters. */
interface RunningService extends Role {
  /** Starts one, in this JVM or elsewhere. */
  interface Starter {
    RunningService start(Assignment.OfService assignment);
  }

  Readings read();
}
