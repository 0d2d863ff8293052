package dev.asyncbench.report;

import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * How far a user's own service falls short of a built-in model, which is a yardstick and no
 * candidate.
 */
final class YardstickWords {
  private YardstickWords() {}

  /**
   * What follows the news that no service of the user's meets the goal; empty if no model of it
   * does.
   */
  static String lead(Results results, Recommendation found) {
    return modelOf(found.baseline(), results, found)
        .map(
            model ->
                " %s falls short of %s, a built-in model of its workload that meets it, so look for the cause in %1$s."
                    .formatted(found.baseline(), model.service()))
        .orElse("");
  }

  /**
   * A sentence on what the models are for, and one for each service that misses where its model
   * meets the goal.
   */
  static List<String> gaps(Results results, Recommendation found) {
    List<String> sentences = new ArrayList<>();
    for (String service : found.with(Outcome.FAILS)) {
      Optional<Point> own = results.point(service, found.goal().at()).filter(Point::valid);
      modelOf(service, results, found)
          .flatMap(GoalVerdict::total)
          .flatMap(model -> own.flatMap(point -> gap(results, point, model)))
          .ifPresent(sentences::add);
    }
    List<String> models = found.yardsticks().stream().map(GoalVerdict::service).toList();
    if (!models.isEmpty()) {
      sentences.add(
          "A built-in model cannot be deployed, so %s %s only a yardstick here."
              .formatted(Words.list(models), models.size() == 1 ? "is" : "are"));
    }
    return sentences;
  }

  private static Optional<String> gap(Results results, Point own, Point model) {
    return Contrast.NOTICED.stream()
        .flatMap(figure -> results.pairwise(List.of(own, model), figure).stream())
        .filter(each -> each.point().service().equals(own.service()) && each.clearlyWorse())
        .findFirst()
        .map(worse -> ClearDifferences.inFull(results.experiment().load(), worse));
  }

  /** The first that meets the goal with the same steps on every route. */
  private static Optional<GoalVerdict> modelOf(
      String service, Results results, Recommendation found) {
    Function<String, List<?>> workload =
        name ->
            results.experiment().service(name).routes().stream()
                .map(route -> Arrays.asList(route.name(), route.weight(), route.workload()))
                .toList();
    return found.yardsticks().stream()
        .filter(
            model ->
                model.outcome() == Outcome.HOLDS
                    && workload.apply(model.service()).equals(workload.apply(service)))
        .findFirst();
  }
}
