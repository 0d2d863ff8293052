package dev.asyncbench.analysis;

import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Assessment;
import dev.asyncbench.workload.Route;
import java.util.Optional;

/** One level of one trial, with the judgement on it. */
public record Observation(Trial trial, LevelData level, Assessment assessment) {
  /** What the generator saw of one route, or of {@code all}. */
  public Optional<LoadResult.RouteResult> route(String name) {
    return name.equals(Route.ALL)
        ? Optional.of(level.client().total())
        : level.client().routes().stream().filter(route -> route.route().equals(name)).findFirst();
  }
}
