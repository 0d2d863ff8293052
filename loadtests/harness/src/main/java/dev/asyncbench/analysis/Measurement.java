package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Assessment;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the counted trials showed of one service, level and route, whether or not it is valid.
 *
 * @param observations in the order of repeats; never empty
 * @param figures those that at least one trial measured
 * @param failures summed over trials
 */
public record Measurement(
    String route,
    List<Observation> observations,
    Map<Figure, Series> figures,
    Map<Failure, Long> failures) {

  static Measurement of(Experiment experiment, String route, List<Observation> observations) {
    Map<Figure, List<TrialValue>> byFigure = new EnumMap<>(Figure.class);
    Map<Failure, Long> failures = new EnumMap<>(Failure.class);
    for (Observation observation : observations) {
      var values = new TrialValues(observation.trial().repeat());
      LoadResult.RouteResult result = observation.route(route).orElseThrow();
      Assessment assessment = observation.assessment();
      ClientFigures.read(
          experiment.load(),
          observation.level().window(),
          result,
          assessment.stability(route),
          values);
      TimeFigures.read(experiment, observation, route, values);
      assessment.withheld().stream()
          .filter(withheld -> withheld.route().equals(route))
          .forEach(withheld -> values.all().remove(withheld.figure()));
      if (route.equals(Route.ALL)) {
        ServiceFigures.read(experiment, observation, values);
      }
      values
          .all()
          .forEach(
              (figure, value) ->
                  byFigure.computeIfAbsent(figure, _ -> new ArrayList<>()).add(value));
      result.failures().forEach((cause, count) -> failures.merge(cause, count, Long::sum));
    }
    Map<Figure, Series> figures = new EnumMap<>(Figure.class);
    byFigure.forEach(
        (figure, trials) ->
            figures.put(
                figure, new Series(figure, List.copyOf(trials), experiment.precision() != null)));
    return new Measurement(
        route,
        observations,
        Collections.unmodifiableMap(figures),
        Collections.unmodifiableMap(failures));
  }

  /** Whether it recovered in every trial that has a recovery time; empty if none has. */
  Optional<Boolean> recovered() {
    return Optional.ofNullable(figures.get(Figure.RECOVERY)).map(times -> !times.cutShort());
  }

  /** How many trials ended the level in this way. */
  public int endings(LevelData.Ending ending) {
    return (int) observations.stream().filter(each -> each.level().ending() == ending).count();
  }

  /** What ran out in the most trials. */
  public Optional<Bottleneck> bottleneck() {
    List<Bottleneck> named =
        observations.stream()
            .flatMap(each -> Stream.ofNullable(each.assessment().bottleneck()))
            .sorted()
            .toList();
    return named.stream().max(Comparator.comparingInt(each -> Collections.frequency(named, each)));
  }
}
