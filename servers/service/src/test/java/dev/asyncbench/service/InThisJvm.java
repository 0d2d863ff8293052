package dev.asyncbench.service;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import java.util.Map;

/** A service whose threads and system calls a test can look at. */
final class InThisJvm implements RunningService {
  final Telemetry telemetry = new Telemetry(Map.of());
  private final Role role;

  InThisJvm(Assignment.OfService assignment) {
    role = new ServiceRole(assignment, telemetry);
  }

  @Override
  public Map<String, String> addresses() {
    return role.addresses();
  }

  @Override
  public void hurry() {
    role.hurry();
  }

  @Override
  public void beginLevel(long seed) {
    role.beginLevel(seed);
  }

  @Override
  public void retireThreads() {
    role.retireThreads();
  }

  @Override
  public Readings read() {
    return telemetry.read();
  }

  @Override
  public void close() {
    role.close();
    telemetry.close();
  }
}
