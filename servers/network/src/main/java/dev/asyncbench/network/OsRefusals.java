package dev.asyncbench.network;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import io.micrometer.core.instrument.Counter;
import java.util.regex.Pattern;

/**
 * Counts the times that the system refused a descriptor, port or thread. Any thread may call it.
 */
public final class OsRefusals {
  /** Java gives no error numbers, only the C library's words for them. */
  private static final Pattern REFUSAL =
      Pattern.compile(
          "Too many open files|(Cannot|Can't) assign requested address|Address not available"
              + "|No buffer space available|unable to create native thread");

  private static final int DEEPEST_CAUSE = 8;

  private final Counter count;

  public OsRefusals(Telemetry telemetry) {
    count = telemetry.registry().counter(Meters.OS_REFUSALS);
  }

  public void count() {
    count.increment();
  }

  /** Counts the failure if a refusal lies behind it. */
  public void inspect(Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      if (REFUSAL.matcher(String.valueOf(cause.getMessage())).find()) {
        count();
        return;
      }
      cause = cause.getCause();
    }
  }
}
