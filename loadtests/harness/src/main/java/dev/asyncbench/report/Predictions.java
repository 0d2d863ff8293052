package dev.asyncbench.report;

import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Each service's theory, worked out once, for the CPUs that the service was really given. */
final class Predictions {
  private final Results results;
  private final Map<String, Theory> theories = new HashMap<>();

  Predictions(Results results) {
    this.results = results;
  }

  Theory of(String service) {
    Experiment experiment = results.experiment();
    return theories.computeIfAbsent(
        service, name -> Theory.of(experiment, experiment.service(name)));
  }

  /** A mix of routes has none: its median belongs to no one path. */
  Optional<Duration> criticalPath(String service, String route) {
    List<Route> routes = results.experiment().service(service).routes();
    return routes.stream()
        .filter(each -> routes.size() == 1 || each.name().equals(route))
        .findFirst()
        .flatMap(of(service)::criticalPath);
  }

  Optional<RateCeiling> ceiling(String service) {
    return results.run().trials().stream()
        .filter(trial -> trial.service().equals(service))
        .flatMap(trial -> trial.levels().stream())
        .map(LevelData::service)
        .flatMap(role -> Stream.of(role.before(), role.opened(), role.closed()))
        .flatMap(readings -> readings.get(ProcessMeters.CPU_COUNT).stream().boxed())
        .findFirst()
        .flatMap(cpus -> of(service).rateCeiling(cpus.intValue()));
  }
}
