package dev.asyncbench.sweep;

import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.Headline;
import dev.asyncbench.report.RecommendationWords;
import dev.asyncbench.report.Words;
import dev.asyncbench.theory.Theory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One run of a sweep, and what it shows.
 *
 * @param values that of each key
 * @param level the one that the sweep's answer speaks of: the goal's, or else the highest
 */
record Combination(
    String folder,
    String label,
    List<String> values,
    Results results,
    double level,
    Contrast contrast,
    Optional<Recommendation> recommendation) {
  static Combination of(List<Sweep.Key> keys, int index, Results results) {
    ServiceGoal goal = results.experiment().goal();
    double level = goal == null ? results.experiment().load().highest() : goal.at();
    return new Combination(
        SweepStudy.folderOf(index),
        Sweep.label(keys, index),
        Sweep.values(keys, index),
        results,
        level,
        Contrast.at(results, level),
        Recommendation.of(results));
  }

  /**
   * The services whose ceiling is at or under a level's peak; empty unless theory covers every
   * service.
   */
  Optional<List<String>> pastTheirCeiling(double at) {
    Experiment experiment = results.experiment();
    double peak = experiment.load().shape(at).peak();
    List<String> past = new ArrayList<>();
    for (Service service : experiment.services()) {
      Theory theory = Theory.of(experiment, service);
      OptionalDouble rate = theory.offeredRate(peak);
      if (!service.traits().followsWorkload() || rate.isEmpty()) {
        return Optional.empty();
      }
      theory
          .rateCeiling(results.cpusOf(service.name()).orElse(Integer.MAX_VALUE))
          .filter(ceiling -> ceiling.rate() <= rate.getAsDouble() * (1 + 1e-9))
          .ifPresent(_ -> past.add(service.name()));
    }
    return Optional.of(past);
  }

  /** What follows "At 600 requests a second, ", or the advice where there is a goal. */
  String finding() {
    if (results.points().isEmpty()) {
      return "Not run yet.";
    }
    return recommendation
        .map(found -> new RecommendationWords(results, found).lead())
        .orElseGet(
            () ->
                "At %s, %s."
                    .formatted(
                        Words.level(results.experiment().load(), level),
                        Headline.finding(results, contrast)));
  }
}
