package dev.asyncbench.experiment;

import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code goal:}. */
final class GoalReader {
  static final List<String> KEYS = List.of("at", "p99", "route", "max_failures", "recovery");

  private GoalReader() {}

  /** Empty if there is none, or it is mistaken. */
  static Optional<ServiceGoal> read(Node node, Experiment experiment) {
    Load load = experiment.load();
    if (!node.isPresent() || load.levels().isEmpty()) {
      return Optional.empty();
    }
    int before = node.document().mistakes().count();
    node.allow(KEYS);
    double at = node.get("at").number().orElse(load.highest());
    if (!load.levels().contains(at)) {
      node.get("at")
          .mistake(
              "%s is not a level of the load. Add it to the load's levels, or use one of: %s."
                  .formatted(
                      NumberText.plain(at),
                      UserText.list(load.levels().stream().map(NumberText::plain).toList())));
    }
    Optional<Duration> p99 = node.required("p99", "750ms").positiveDuration();
    if (p99.filter(each -> each.compareTo(load.timeout()) >= 0).isPresent()) {
      node.get("p99")
          .mistake(
              "requests are given up after %s, so this p99 could never be missed. Lower it, or raise load.timeout."
                  .formatted(Durations.format(load.timeout())));
    }
    String route =
        node.get("route")
            .oneOf("route that every service has, named", sharedRoutes(experiment))
            .orElse(Route.ALL);
    Double maxFailures = node.get("max_failures").share().orElse(null);
    Duration recovery = node.get("recovery").positiveDuration().orElse(null);
    if (recovery != null) {
      ExpectationReader.requireMeasurable(node.get("recovery"), Figure.RECOVERY, experiment);
    }
    if (node.document().mistakes().count() > before || p99.isEmpty()) {
      return Optional.empty();
    }
    var goal = new ServiceGoal(at, p99.get(), route, maxFailures, recovery);
    if (recovery != null) {
      requireEnoughTime(node.get("recovery"), goal, recovery, experiment);
    }
    return Optional.of(goal);
  }

  private static List<String> sharedRoutes(Experiment experiment) {
    Stream<String> named =
        experiment.services().stream()
            .flatMap(service -> service.routes().stream())
            .map(Route::name)
            .distinct()
            .filter(
                name ->
                    experiment.services().stream()
                        .allMatch(
                            service ->
                                service.routes().stream().map(Route::name).anyMatch(name::equals)));
    return Stream.concat(Stream.of(Route.ALL), named).toList();
  }

  /** Refuses a recovery that the window has no room for, before it or after. */
  private static void requireEnoughTime(
      Node node, ServiceGoal goal, Duration recovery, Experiment experiment) {
    List<Event> events = Event.in(experiment);
    if (Event.lastEnd(events) + recovery.toNanos() / 1e9 + 1
        > experiment.load().duration().toNanos() / 1e9) {
      node.mistake(
          "the window ends before that time has passed, with a second to spare. Raise load.duration.");
    }
    if (goal.secondsJudged(experiment) < 1) {
      node.mistake(
          "p99 is then judged before the first surge or fault, which leaves no time for that. Start it some seconds later than the goal's p99.");
    }
  }
}
