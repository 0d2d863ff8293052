package dev.asyncbench.validity;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * Finds a pause of the harness that could pass for a relapse. Beside the long latencies of a surge
 * or fault it may be too short for any other check, but recovery is judged against calm seconds.
 */
final class RecoveryCheck {
  private static final double TOLERATED_PAUSE_MILLIS = 250;

  private RecoveryCheck() {}

  static List<Withheld> withheld(Evidence evidence) {
    LoadResult client = evidence.level().client();
    Histogram lag = client.loopLag();
    double generator = lag == null ? 0 : lag.getMaxValue() / 1e6;
    double backend =
        evidence.level().backend().closed().get(Meters.BACKEND_LOOP_LAG + Meters.PEAK).orElse(0)
            * 1e3;
    if (Math.max(generator, backend) <= TOLERATED_PAUSE_MILLIS
        || client.timeline().routes().isEmpty()
        || Event.in(evidence.experiment(), evidence.service()).isEmpty()) {
      return List.of();
    }
    var problem =
        new Problem(
            generator >= backend ? Problem.Kind.GENERATOR_LATE : Problem.Kind.BACKEND_LATE,
            Evidence.text(
                "the %s paused for %.0f ms, which could pass for a service that had not recovered",
                generator >= backend ? "generator" : "backend", Math.max(generator, backend)),
            "it was paused by another process or the hypervisor, or had too much to do at once",
            "close other programs and run again, or lower the load");
    return Stream.concat(
            Stream.of(Route.ALL),
            client.routes().stream()
                .filter(_ -> client.routes().size() > 1)
                .map(LoadResult.RouteResult::route))
        .map(route -> new Withheld(route, Figure.RECOVERY, problem))
        .toList();
  }
}
