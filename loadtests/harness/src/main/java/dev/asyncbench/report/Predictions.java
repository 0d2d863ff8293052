package dev.asyncbench.report;

import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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

  /**
   * Such as " (theory allows 400/s: 200 threads / 500 ms per request)"; empty unless theory
   * foretold what ran out.
   */
  static String ofBottleneck(Experiment experiment, Point point) {
    return point
        .measurement()
        .observations()
        .getFirst()
        .level()
        .service()
        .before()
        .get(ProcessMeters.CPU_COUNT)
        .stream()
        .mapToObj(
            cpus ->
                Theory.of(experiment, experiment.service(point.service())).rateCeiling((int) cpus))
        .flatMap(Optional::stream)
        // A ceiling leaves out the time for which slow readers hold a thread.
        .filter(_ -> experiment.load().clients().bandwidth() == null)
        .filter(
            ceiling -> point.measurement().bottleneck().equals(Optional.of(Bottleneck.of(ceiling))))
        .map(
            ceiling ->
                " (theory allows %s: %s)"
                    .formatted(Numbers.of(Figure.Unit.RPS, ceiling.rate()), ceiling.explanation()))
        .findFirst()
        .orElse("");
  }

  Optional<RateCeiling> ceiling(String service) {
    return results.cpusOf(service).stream().boxed().findFirst().flatMap(of(service)::rateCeiling);
  }
}
