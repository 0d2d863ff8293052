package dev.asyncbench.report;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.validity.Assessment;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A figure that some of a point's trials do not give, since a problem spoiled it and not the rest.
 *
 * @param problem that of the first such trial
 */
record WithheldFigure(Figure figure, int trials, Problem problem) {
  static List<WithheldFigure> of(Point point) {
    Map<Figure, List<Problem>> problems = new EnumMap<>(Figure.class);
    for (Observation trial : point.measurement().observations()) {
      Map<Figure, Problem> inTrial = new EnumMap<>(Figure.class);
      trial.assessment().withheld().stream()
          .filter(each -> each.route().equals(point.route()))
          .forEach(each -> inTrial.putIfAbsent(each.figure(), each.problem()));
      if (trial.assessment().cpuWithheld() && point.route().equals(Route.ALL)) {
        inTrial.put(Figure.CPU, Assessment.COMPILING);
      }
      inTrial.forEach(
          (figure, problem) ->
              problems.computeIfAbsent(figure, _ -> new ArrayList<>()).add(problem));
    }
    return problems.entrySet().stream()
        .map(
            each ->
                new WithheldFigure(
                    each.getKey(), each.getValue().size(), each.getValue().getFirst()))
        .toList();
  }

  static Optional<WithheldFigure> of(Point point, Figure figure) {
    return of(point).stream().filter(each -> each.figure() == figure).findFirst();
  }

  static boolean measuredOrWithheld(Point point, Figure figure) {
    return point.series(figure).isPresent() || of(point, figure).isPresent();
  }

  /** Such as "withheld in 1 of 3 trials". */
  String note(Point point) {
    return "withheld" + Words.inTrials(trials, point);
  }
}
