package dev.asyncbench.benchmark;

import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** How long the default experiment takes: in full, as a first look, and on a disturbed machine. */
public final class WholeRuns {
  private static final int DEFAULT_SECONDS = 180;
  private static final int QUICK_SECONDS = 50;
  private static final int DISTURBED_SECONDS = 360;
  private static final double ESTIMATE_ERROR = 0.2;
  private static final double CPU_RATIO_WIDTH = 0.25;
  private static final Duration BUSY = Duration.ofSeconds(2);
  private static final Duration PERIOD = Duration.ofSeconds(15);

  private WholeRuns() {}

  /** The caller must not hold the machine's lock. */
  public static List<Score> measure(Path directory, Consumer<String> progress)
      throws IOException, InterruptedException {
    TimedRun quick = TimedRun.of(directory.resolve("quick"), List.of("--quick"), progress);
    TimedRun usual = TimedRun.of(directory.resolve("default"), List.of(), progress);
    TimedRun disturbed;
    try (var _ = new Bursts(BUSY, PERIOD)) {
      disturbed = TimedRun.of(directory.resolve("disturbed"), List.of(), progress);
    }
    List<Score> scores = new ArrayList<>();
    scores.add(time("the default run", usual, DEFAULT_SECONDS));
    scores.add(time("`run --quick`", quick, QUICK_SECONDS));
    String inBursts = "the default run, with every CPU busy for 2 s in each 15";
    scores.add(time(inBursts, disturbed, DISTURBED_SECONDS));
    boolean same = findings(usual.results()).equals(findings(disturbed.results()));
    scores.add(
        new Score(
            "its findings",
            "those of the undisturbed run",
            same ? "the same" : "not the same",
            same));
    scores.add(
        share(
            "the default run's worst estimate of the time left",
            usual.worstEstimate(),
            ESTIMATE_ERROR));
    scores.addAll(cpuRatios(usual.results()));
    return scores;
  }

  private static Score time(String what, TimedRun run, int mostSeconds) {
    Results results = run.results();
    return new Score(
        what,
        "valid, in " + mostSeconds + " s",
        "%s s; %d of %d points valid; second tries: %d"
            .formatted(
                Numbers.whole(run.seconds()),
                results.totals().stream().filter(Point::valid).count(),
                results.totals().size(),
                results.attempts().stream().mapToInt(each -> each.replaced().size()).sum()),
        results.allValid() && run.seconds() <= mostSeconds);
  }

  /**
   * Who was overloaded and by what, how throughput and the median compare, and the expectations.
   */
  static List<Object> findings(Results results) {
    Set<Figure> compared = Set.of(Figure.THROUGHPUT, Figure.P50);
    return Stream.<Stream<?>>of(
            results.totals().stream()
                .map(point -> List.of(point.health().state(), point.measurement().bottleneck())),
            results.comparisons().stream()
                .filter(each -> compared.contains(each.figure()))
                .map(each -> each.difference()),
            results.decisions().stream().map(Decision::outcome))
        .<Object>map(Stream::toList)
        .toList();
  }

  private static List<Score> cpuRatios(Results results) {
    String baseline = results.experiment().baseline().name();
    return results.totals().stream()
        .filter(point -> point.load() == results.experiment().load().highest())
        .filter(point -> !point.service().equals(baseline))
        .map(
            point ->
                share(
                    "CPU per request of `%s` over `%s`, at the default run's top level"
                        .formatted(point.service(), baseline),
                    results
                        .toBaseline(point, Figure.CPU)
                        .map(each -> Narrowing.width(each.ratio()))
                        .orElse(Double.POSITIVE_INFINITY),
                    CPU_RATIO_WIDTH))
        .toList();
  }

  private static Score share(String what, double measured, double most) {
    return new Score(
        what,
        "within " + Numbers.percent(most),
        Double.isFinite(measured) ? "within " + Numbers.percent(measured) : "no interval",
        measured <= most);
  }
}
