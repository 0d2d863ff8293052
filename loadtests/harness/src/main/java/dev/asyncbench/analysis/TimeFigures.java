package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Activity;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Route;
import java.util.List;

/** Where one route's time went in one trial, the calls that it took, and its recovery. */
final class TimeFigures {
  private static final double RESOLUTION_MILLIS = 0.001;

  private TimeFigures() {}

  static void read(Experiment experiment, Observation trial, String route, TrialValues into) {
    LevelData level = trial.level();
    Recovery.of(experiment, trial, route)
        .ifPresent(
            recovery ->
                into.put(
                    Figure.RECOVERY,
                    recovery.seconds(),
                    level.client().timeline().step(),
                    !recovery.recovered()));
    LoadResult.RouteResult result = trial.route(route).orElseThrow();
    double scheduled = (double) result.scheduled();
    // The backends' count is all that there is of a user's program, so then every service is given
    // it.
    boolean fromBackends = ServiceFigures.comeFromOs(experiment);
    if (fromBackends && route.equals(Route.ALL)) {
      // With no calls, the service may be calling backends of its own.
      level.callsPerRequest(Meters.BACKEND_CALLS).stream()
          .filter(calls -> calls > 0)
          .forEach(calls -> into.put(Figure.CALLS_PER_REQUEST, calls, 1 / scheduled));
    }
    if (!experiment.service(trial.trial().service()).traits().reportsInFlight()) {
      return;
    }
    List<String> routes =
        route.equals(Route.ALL)
            ? level.client().routes().stream().map(LoadResult.RouteResult::route).toList()
            : List.of(route);
    double served = grown(level.service(), routes, Meters.ROUTE_REQUESTS);
    double tries = (scheduled + (double) result.retries()) / scheduled;
    // A queue that may still be growing has yet to show its longest waits.
    boolean cutShort = trial.assessment().stability(route) != Stability.STEADY;
    if (!fromBackends) {
      into.put(
          Figure.CALLS_PER_REQUEST,
          grown(level.service(), routes, Meters.ROUTE_CALLS) / served * tries,
          1 / scheduled);
    }
    for (Activity activity : Activity.values()) {
      double seconds =
          grown(level.service(), routes, Meters.series(Meters.REQUEST_TIME, activity.key()));
      into.put(
          Figure.of(activity),
          seconds * 1e3 / served,
          RESOLUTION_MILLIS,
          cutShort && seconds > 0 && activity != Activity.CPU && activity != Activity.PAUSE);
    }
  }

  /** From the window's opening until its requests have all ended; NaN if it was not read. */
  private static double grown(RoleReadings service, List<String> routes, String meter) {
    return routes.stream()
        .mapToDouble(
            route ->
                service
                    .after()
                    .since(service.opened(), Meters.series(meter, route))
                    .orElse(Double.NaN))
        .sum();
  }
}
