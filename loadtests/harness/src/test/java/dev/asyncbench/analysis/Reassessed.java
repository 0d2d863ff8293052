package dev.asyncbench.analysis;

import dev.asyncbench.validity.Assessment;
import dev.asyncbench.validity.NotMade;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.validity.Withheld;
import dev.asyncbench.workload.Route;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Results with one service's assessments set by a test, to see how each finding is worded. */
public final class Reassessed {
  private Reassessed() {}

  /** Sets whether it kept up on each route. The total gets the worst of them. */
  public static Results stability(Results results, String service, Map<String, Stability> routes) {
    Map<String, Stability> all = new HashMap<>(routes);
    Stability worst = Collections.max(routes.values());
    all.put(Route.ALL, worst);
    return edit(
        results,
        service,
        was ->
            new Assessment(
                was.problems(),
                was.bottleneck(),
                was.cpuWithheld(),
                all,
                was.detached(),
                was.incidents(),
                was.harnessDelayMillis(),
                was.withheld(),
                was.notMade()));
  }

  public static Results lacking(
      Results results, String service, boolean cpu, List<Withheld> figures, List<NotMade> checks) {
    return edit(
        results,
        service,
        was ->
            new Assessment(
                was.problems(),
                was.bottleneck(),
                cpu,
                was.routes(),
                was.detached(),
                was.incidents(),
                was.harnessDelayMillis(),
                figures,
                checks));
  }

  private static Results edit(Results results, String service, UnaryOperator<Assessment> change) {
    List<Point> points =
        results.points().stream()
            .map(point -> point.service().equals(service) ? edit(results, point, change) : point)
            .toList();
    return new Results(results.run(), points, results.attempts());
  }

  private static Point edit(Results results, Point point, UnaryOperator<Assessment> change) {
    List<Observation> observations =
        point.measurement().observations().stream()
            .map(was -> new Observation(was.trial(), was.level(), change.apply(was.assessment())))
            .toList();
    return Analysis.point(results.experiment(), point.route(), observations, History.NONE);
  }
}
