package dev.asyncbench.analysis;

import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Assessment;
import dev.asyncbench.validity.Incident;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One level of one trial, with the judgement on it. */
public record Observation(Trial trial, LevelData level, Assessment assessment) {
  /** The weightiest thing that the service itself did in it, or the first of those. */
  public Optional<Incident> incident() {
    return assessment.incidents().stream().findFirst();
  }

  public boolean stalled() {
    return incident().filter(Incident::isStall).isPresent();
  }

  /** Whether the service crashed or ran out of memory. */
  public boolean died() {
    return incident().isPresent() && !stalled();
  }

  static double secondsOf(List<Observation> windows) {
    return windows.stream().mapToDouble(Observation::windowSeconds).sum();
  }

  double windowSeconds() {
    return level.window().toNanos() / 1e9;
  }

  /** Whether both were measured in one trial. */
  boolean sharesTrialWith(Observation other) {
    return trial.repeat() == other.trial.repeat() && trial.started().equals(other.trial.started());
  }

  /** The slots of one route, or of each for {@code all}; none in a run that did not store them. */
  List<List<TimeSlot>> slotsOf(String name) {
    LoadResult client = level.client();
    List<List<TimeSlot>> routes = client.timeline().routes();
    return IntStream.range(0, routes.size())
        .filter(index -> name.equals(Route.ALL) || client.routes().get(index).route().equals(name))
        .mapToObj(routes::get)
        .toList();
  }

  /** One route, or each for {@code all}. To count over them is far cheaper than to merge them. */
  Stream<LoadResult.RouteResult> routes(String name) {
    return level.client().routes().stream()
        .filter(each -> name.equals(Route.ALL) || each.route().equals(name));
  }

  /** What the generator saw of one route, or of {@code all}. */
  public Optional<LoadResult.RouteResult> route(String name) {
    return name.equals(Route.ALL)
        ? Optional.of(level.client().total())
        : level.client().routes().stream().filter(route -> route.route().equals(name)).findFirst();
  }
}
