package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Reassessed;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.simulator.SimulatedService;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.validity.Stability;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** On seeded random runs of two services at one level, each phrase needs the finding it names. */
class WordsFollowDataTest {
  private static final int RUNS = 300;
  private static final double LEVEL = 130;
  private static final Pattern AT_LEAST = Pattern.compile("has at least ([\\d.]+)× the throughput");

  private final Set<String> met = new TreeSet<>();

  @Test
  void noSentenceSaysMoreThanTheFindings() {
    for (int seed = 0; seed < RUNS; seed++) {
      Results results = randomRun(seed);
      String answer = String.join("\n", Conclusion.of(results));
      try {
        results.points().forEach(point -> checkPoint(results, point, answer));
        results.comparisons().forEach(this::checkComparison);
        checkClaims(results, answer);
      } catch (AssertionError wrong) {
        throw new AssertionError("Seed " + seed + ":\n" + answer, wrong);
      }
    }
    assertThat(met)
        .containsExactlyInAnyOrder(
            "most failed",
            "crashed",
            "overloaded",
            "undecided",
            "same",
            "uncertain",
            "tie",
            "bound");
  }

  private void checkPoint(Results results, Point point, String answer) {
    String name = point.service();
    boolean crashed = point.measurement().endings(LevelData.Ending.CRASHED) > 0;
    boolean failing = point.failureShare() > 0.1;
    if (point.failureShare() > 0.5) {
      met.add("most failed");
      long timeoutMillis = results.experiment().load().timeout().toMillis();
      assertThat(answer.lines().findFirst().orElseThrow()).containsPattern("fails? |crash");
      assertThat(answer.lines().skip(1).findFirst().orElseThrow()).contains(" of its requests (");
      assertThat(LoadCharts.of(results, Figure.P50, Route.ALL, "").lines())
          .filteredOn(line -> line.name().equals(name))
          .flatExtracting(Chart.Line::marks)
          .singleElement()
          .matches(mark -> mark.kind() == Chart.Kind.FAILING || mark.y() >= timeoutMillis * 0.99);
    }
    assertThat(answer.contains(name + " failed ")).isEqualTo(failing);
    assertThat(answer.contains(name + " crashed")).isEqualTo(met("crashed", crashed));
    assertThat(answer.contains(name + " is overloaded"))
        .isEqualTo(met("overloaded", point.valid() && point.health().overloaded() && !crashed));
    boolean unsure = point.health().undecided() && point.health().trials(Stability.UNDECIDED) > 0;
    assertThat(answer.contains(name + " had a queue"))
        .isEqualTo(met("undecided", point.valid() && unsure));
    if (failing || !point.valid() || point.health().overloaded() || point.health().undecided()) {
      assertThat(answer)
          .doesNotContain(name + " has a median", "no difference", "× the median", "× the p9")
          .doesNotContainPattern("(latency|p99) (is|are) the same");
    }
    for (Figure figure : Figure.values()) {
      if (point.estimate(figure).filter(each -> each.bound() == Bound.LOWER).isPresent()) {
        assertThat(Words.figure(point, figure)).containsPattern("^over | or more$");
      }
    }
  }

  private void checkComparison(Comparison comparison) {
    String verdict = ComparisonWords.verdict(comparison);
    if (met("same", verdict.contains("the same"))) {
      assertThat(comparison.ratio().atLeast()).isGreaterThan(0.95);
      assertThat(comparison.ratio().atMost()).isLessThanOrEqualTo(1.05);
    }
    assertThat(verdict.contains("too uncertain"))
        .isEqualTo(met("uncertain", comparison.difference() == Difference.UNCLEAR));
    if (comparison.figure().isLatency() && verdict.matches("higher|lower|the same.*")) {
      assertThat(List.of(comparison.point(), comparison.reference()))
          .allMatch(point -> point.failureShare() <= 0.1 && !point.health().undecided());
    }
  }

  private void checkClaims(Results results, String answer) {
    Point other = results.points().getLast();
    if (met("tie", answer.contains("makes no difference"))) {
      assertThat(results.points()).allMatch(point -> point.failureShare() <= 0.001);
      for (Figure figure : List.of(Figure.THROUGHPUT, Figure.P50)) {
        var ratio = results.toBaseline(other, figure).orElseThrow().ratio();
        assertThat(List.of(ratio.atLeast(), ratio.atMost()))
            .allMatch(end -> end > 0.95 && end <= 1.05);
      }
    }
    Matcher bound = AT_LEAST.matcher(answer);
    if (met("bound", bound.find())) {
      assertThat(Double.parseDouble(bound.group(1)))
          .isLessThan(
              results.toBaseline(other, Figure.THROUGHPUT).orElseThrow().ratio().atLeast() + 0.006);
      assertThat(other.health().overloaded()).isFalse();
    }
  }

  private boolean met(String kind, boolean found) {
    if (found) {
      met.add(kind);
    }
    return found;
  }

  private static Results randomRun(int seed) {
    var random = new SplittableRandom(seed);
    Results results =
        SimulatedRun.of(service("first", random), service("second", random))
            .levels(LEVEL)
            .seed(seed)
            .repeats(random.nextInt(8) == 0 ? 1 : 3)
            .noiseFloor(random.nextInt(8) == 0 ? 150 : 1)
            .analyse();
    return random.nextInt(10) == 0
            && results.points().getLast().health().trials(Stability.OVERLOADED) == 0
        ? Reassessed.stability(results, "second", Map.of(Route.ONLY, Stability.UNDECIDED))
        : results;
  }

  private static SimulatedService service(String name, SplittableRandom random) {
    SimulatedService service =
        random.nextInt(4) == 0 ? pool(name, random.nextInt(30, 90)) : async(name);
    for (int traits = random.nextInt(3); traits > 0; traits--) {
      switch (random.nextInt(7)) {
        case 0 -> service.slower(random.nextDouble(0.2, 2));
        case 1 -> service.slower(random.nextDouble(0.9, 1.1));
        case 2 -> service.noisy(random.nextDouble(0.2));
        case 3 -> service.failing(Math.pow(random.nextDouble(), 2));
        case 4 -> service.timingOut(random.nextDouble(0.05));
        case 5 -> service.ending(LevelData.Ending.CRASHED);
        default -> service.invalidAttempts(2);
      }
    }
    return service;
  }
}
