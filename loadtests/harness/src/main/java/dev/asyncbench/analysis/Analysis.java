package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Validity;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges each trial of a run, and gathers those that count into points. */
public final class Analysis {
  private Analysis() {}

  public static Results of(StoredRun run) {
    Experiment experiment = run.experiment();
    List<Attempt> attempts = run.trials().stream().map(trial -> attempt(run, trial)).toList();
    Map<Double, List<Observation>> byLevel =
        attempts.stream()
            .filter(Attempt::counted)
            .sorted(Comparator.comparingInt(attempt -> attempt.trial().repeat()))
            .flatMap(attempt -> attempt.levels().stream())
            .collect(
                Collectors.groupingBy(
                    each -> each.level().load(), TreeMap::new, Collectors.toList()));
    List<Point> points = new ArrayList<>();
    for (List<Observation> level : byLevel.values()) {
      for (Service service : experiment.services()) {
        List<Observation> counted =
            level.stream().filter(each -> each.trial().service().equals(service.name())).toList();
        if (!counted.isEmpty()) {
          History history = history(attempts, service, counted.getFirst().level().load());
          routesOf(service)
              .forEach(route -> points.add(point(experiment, route, counted, history)));
        }
      }
    }
    return new Results(run, List.copyOf(points), attempts);
  }

  /** One window as a point of its own, with all routes together. */
  public static Point point(Experiment experiment, Observation window, History history) {
    return point(experiment, Route.ALL, List.of(window), history);
  }

  private static History history(List<Attempt> attempts, Service service, double load) {
    List<Observation> others = new ArrayList<>();
    for (Attempt attempt : attempts) {
      if (attempt.trial().service().equals(service.name())) {
        others.addAll(attempt.replaced());
        attempt.levels().stream()
            .filter(each -> !attempt.counted() || each.level().load() != load)
            .forEach(others::add);
      }
    }
    return History.byLoad(others, load);
  }

  public static Observation observe(Experiment experiment, Trial trial, LevelData level) {
    return new Observation(trial, level, Validity.assess(experiment, trial, level));
  }

  /** Earlier releases tried a whole trial again. The later attempt then counts at every level. */
  private static Attempt attempt(StoredRun run, Trial trial) {
    boolean replaced =
        run.trials().stream()
            .filter(other -> other.service().equals(trial.service()))
            .anyMatch(
                other -> other.repeat() == trial.repeat() && other.attempt() > trial.attempt());
    Function<List<LevelData>, List<Observation>> judge =
        levels -> levels.stream().map(level -> observe(run.experiment(), trial, level)).toList();
    return new Attempt(
        trial, !replaced, judge.apply(trial.levels()), judge.apply(trial.replaced()));
  }

  private static List<String> routesOf(Service service) {
    Stream<String> named =
        service.routes().size() > 1 ? service.routes().stream().map(Route::name) : Stream.empty();
    return Stream.concat(Stream.of(Route.ALL), named).toList();
  }

  public static Point point(
      Experiment experiment, String route, List<Observation> counted, History history) {
    Measurement measurement = Measurement.of(experiment, route, counted);
    var health = new Health(experiment, measurement, history);
    Map<Problem.Kind, Problem> problems = new EnumMap<>(Problem.Kind.class);
    measurement.observations().stream()
        .flatMap(each -> each.assessment().problems().stream())
        .forEach(problem -> problems.putIfAbsent(problem.kind(), problem));
    return problems.isEmpty()
        ? new Point.Valid(measurement, health)
        : new Point.Invalid(measurement, health, List.copyOf(problems.values()));
  }
}
