package dev.asyncbench.placement;

import dev.asyncbench.role.Assignment;
import java.util.List;
import java.util.Map;

/** Starts roles, and ends any that are left when it is closed. */
public interface Placement extends AutoCloseable {
  /** Returns once the role is ready. */
  RunningRole start(Assignment assignment);

  /** Starts a user's own program on the service's CPUs, and returns at once. */
  Running start(List<String> command, Map<String, String> environment);

  /** Where a role started here is to listen. */
  Assignment.Station station(RoleKind kind, Map<String, String> labels);

  /** For the stored environment: the hardware, pinning and flags that the roles have. */
  Map<String, String> facts();

  /** What cannot be offered or measured here, as sentences for the report. */
  List<String> notes();

  @Override
  void close();
}
