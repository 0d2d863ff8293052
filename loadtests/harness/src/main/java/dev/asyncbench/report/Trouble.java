package dev.asyncbench.report;

import dev.asyncbench.analysis.Attempt;
import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Unchecked;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One problem of one trial at one level, in words.
 *
 * @param counted false if a later attempt took its place
 */
public record Trouble(String place, boolean counted, Problem problem) {
  public static List<Trouble> of(Results results) {
    Load load = results.experiment().load();
    List<Trouble> troubles = new ArrayList<>();
    for (Attempt attempt : results.attempts()) {
      Trial trial = attempt.trial();
      Map<Double, Integer> tries = new HashMap<>();
      Function<Observation, String> placeOfNextTry =
          observation ->
              "%s at %s, repeat %s, attempt %s"
                  .formatted(
                      trial.service(),
                      Words.level(load, observation.level().load()),
                      trial.repeat(),
                      trial.attempt()
                          - 1
                          + tries.merge(observation.level().load(), 1, Integer::sum));
      for (Observation observation : attempt.replaced()) {
        String place = placeOfNextTry.apply(observation);
        for (Problem problem : observation.assessment().reasonsForAnotherTry()) {
          troubles.add(new Trouble(place, false, problem));
        }
      }
      for (Observation observation : attempt.levels()) {
        String place = placeOfNextTry.apply(observation);
        for (Problem problem : observation.assessment().problems()) {
          troubles.add(new Trouble(place, attempt.counted(), problem));
        }
      }
    }
    return troubles;
  }

  /** How many points are valid, how many checks were not made, and what was measured again. */
  public static String summary(Results results) {
    int points = results.totals().size();
    long valid = results.totals().stream().filter(Point::valid).count();
    long replaced = results.attempts().stream().filter(attempt -> !attempt.counted()).count();
    int remeasured = results.attempts().stream().mapToInt(each -> each.replaced().size()).sum();
    long unchecked =
        Unchecked.of(results).stream().map(each -> each.check().check()).distinct().count();
    return "Valid points: %s of %s.".formatted(valid, points)
        + (unchecked == 0 ? "" : " " + Words.count(unchecked, "check") + " could not be made.")
        + (valid == points ? "" : " An invalid point feeds no comparison or expectation.")
        + (replaced == 0
            ? ""
            : " Trials that were invalid and tried again: %s. The later attempt counts."
                .formatted(replaced))
        + (remeasured == 0
            ? ""
            : " Measurements that were spoiled and made again: %s. The last attempt at a level counts."
                .formatted(remeasured))
        + Narrowing.of(results).map(each -> " " + PrecisionWords.of(each)).orElse("");
  }
}
