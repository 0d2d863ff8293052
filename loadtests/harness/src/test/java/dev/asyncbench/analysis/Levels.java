package dev.asyncbench.analysis;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Copies of a level with one part changed. */
public final class Levels {
  private Levels() {}

  public static LevelData withReadings(LevelData was, RoleReadings service, RoleReadings backend) {
    return copy(was, service, backend, was.timeline(), was.ending());
  }

  public static LevelData withGenerator(LevelData was, RoleReadings generator) {
    return new LevelData(
        was.load(),
        was.leadIn(),
        was.window(),
        was.client(),
        was.service(),
        was.backend(),
        generator,
        was.census(),
        was.timeline(),
        was.ending());
  }

  public static LevelData withEnding(LevelData was, LevelData.Ending ending) {
    return copy(was, was.service(), was.backend(), was.timeline(), ending);
  }

  public static LevelData withTimeline(LevelData was, List<LevelData.Tick> timeline) {
    return copy(was, was.service(), was.backend(), timeline, was.ending());
  }

  /** Every reply with an unexpected status had this one, and each route had some resent. */
  public static LevelData withStatus(LevelData was, int status, long resent) {
    LoadResult client = was.client();
    List<LoadResult.RouteResult> routes =
        client.routes().stream()
            .map(
                route ->
                    new LoadResult.RouteResult(
                        route.route(),
                        route.scheduled(),
                        route.ok(),
                        route.failures(),
                        route.okInWindow(),
                        route.endedInWindow(),
                        route.latency(),
                        resent,
                        route.failures().containsKey(Failure.STATUS)
                            ? Map.of(status, route.failures().get(Failure.STATUS))
                            : Map.of(),
                        route.flow(),
                        route.retries()))
            .toList();
    return withClient(was, routes, client.loopLag());
  }

  public static LevelData withLoopLag(LevelData was, Histogram lag) {
    return withClient(was, was.client().routes(), lag);
  }

  private static LevelData withClient(
      LevelData was, List<LoadResult.RouteResult> routes, Histogram lag) {
    LoadResult client = was.client();
    return new LevelData(
        was.load(),
        was.leadIn(),
        was.window(),
        new LoadResult(
            routes,
            client.lateness(),
            client.slices(),
            client.sent(),
            client.failures(),
            client.examples(),
            client.resent(),
            lag,
            client.timeline()),
        was.service(),
        was.backend(),
        was.generator(),
        was.census(),
        was.timeline(),
        was.ending());
  }

  private static LevelData copy(
      LevelData was,
      RoleReadings service,
      RoleReadings backend,
      List<LevelData.Tick> timeline,
      LevelData.Ending ending) {
    return new LevelData(
        was.load(),
        was.leadIn(),
        was.window(),
        was.client(),
        service,
        backend,
        was.generator(),
        was.census(),
        timeline,
        ending);
  }
}
