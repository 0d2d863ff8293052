package dev.asyncbench.claims;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.analysis.Judge;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * What a probe counted in each of its processes. These are facts and not samples, so they get no
 * confidence interval: a check is met only if it is met in every process.
 */
record ProbeCounts(Subject.Probe probe, List<JsonNode> repeats, Map<String, String> facts)
    implements Measurements {
  static ProbeCounts read(Subject.Probe probe, Path directory) {
    return new ProbeCounts(probe, Forks.repeatsIn(directory), BenchmarkFacts.read(directory));
  }

  /** The estimate's interval is the range of the counts. */
  @Override
  public Finding judge(Check check) {
    List<Double> counts = repeats.stream().map(repeat -> count(repeat, check)).sorted().toList();
    if (counts.isEmpty() || !counts.stream().allMatch(Double::isFinite)) {
      return Finding.of(check, Judge.Result.NOT_MEASURED);
    }
    var range =
        new Estimate(
            counts.get(counts.size() / 2),
            new Interval(counts.getFirst(), counts.getLast()),
            counts.size(),
            Bound.NONE);
    return new Finding(
        check, range.decide(check.above(), check.below()), Reason.COUNT, range, List.of());
  }

  @Override
  public boolean complete() {
    return repeats.size() >= probe.repeats();
  }

  private static double count(JsonNode repeat, Check check) {
    double[] arms =
        check.arms().stream()
            .mapToDouble(
                arm -> repeat.path(arm.name()).path(check.metric().key()).asDouble(Double.NaN))
            .toArray();
    return switch (check.relation()) {
      case ALONE -> arms[0];
      case OVER -> arms[0] / arms[1];
      case MINUS -> arms[0] - arms[1];
    };
  }
}
