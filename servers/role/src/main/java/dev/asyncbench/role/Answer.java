package dev.asyncbench.role;

import dev.asyncbench.metrics.Readings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a role writes back. */
public sealed interface Answer {
  /**
   * The answer to an assignment.
   *
   * @param addresses see {@link Role#addresses}
   */
  record Ready(Map<String, String> addresses, int metricsPort) implements Answer {}

  record Done() implements Answer {}

  record Sample(Readings readings) implements Answer {}

  record Clock(long nanos) implements Answer {}

  /**
   * The reply to one request.
   *
   * @param status 0 if there was none; the body then says why
   * @param headers by their names in lower case
   */
  record Response(int status, Map<String, List<String>> headers, String body) implements Answer {}

  record Calibration(double workPerMicro) implements Answer {}

  /** The result is null while the load goes on. */
  record Load(@Nullable LoadResult result) implements Answer {}
}
