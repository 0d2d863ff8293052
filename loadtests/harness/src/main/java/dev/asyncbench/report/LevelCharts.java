package dev.asyncbench.report;

import dev.asyncbench.analysis.ClientFigures;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.ServiceFigures;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.report.Chart.Axis;
import dev.asyncbench.report.Chart.Line;
import dev.asyncbench.report.Chart.Mark;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Charts of what happened inside one level. They draw valid points alone. */
public final class LevelCharts {
  /** A long window is thinned to about so many values a line, which keeps the file small. */
  private static final int MOST_MARKS = 300;

  private static final int STEPS_A_NINE = 10;
  private static final List<String> NINES =
      List.of("p0", "p90", "p99", "p99.9", "p99.99", "p99.999");

  private LevelCharts() {}

  /** The whole latency distribution, on an axis that gives each further nine the same room. */
  public static Chart percentiles(Results results, double level) {
    List<Chart.Tick> ticks = new ArrayList<>();
    for (int i = 0; i < NINES.size(); i++) {
      ticks.add(new Chart.Tick(i, NINES.get(i)));
    }
    ticks.add(1, new Chart.Tick(0.30103, "p50"));
    return new Chart(
        "Latency by percentile at " + Words.level(results.experiment().load(), level),
        "All trials pooled, as far as five samples lie beyond. A line that bends up on the right has a long tail. An overloaded service's line would rise further in a longer run."
            + leftOut(results, level),
        new Axis("percentile", ticks),
        new Axis("ms"),
        lines(results, level, point -> distorted(point) ? List.of() : curve(point)));
  }

  private static boolean distorted(Point point) {
    return FailedRequests.distort(point, Figure.P50);
  }

  private static String leftOut(Results results, double level) {
    List<String> services =
        results.totals().stream()
            .filter(point -> point.load() == level && distorted(point))
            .map(Point::service)
            .toList();
    return services.isEmpty()
        ? ""
        : " Left out, since too many requests failed: " + Words.list(services) + ".";
  }

  /** Threads, requests in flight and latency through the measured window of the first repeat. */
  public static List<Chart> timelines(Results results, double level) {
    String threads = ServiceFigures.threadsGauge(results.experiment());
    return List.of(
        timeline(
            results,
            level,
            "Threads",
            "threads",
            "A pool that stays at its size has none to spare.",
            point -> gauge(point, threads)),
        timeline(
            results,
            level,
            "Requests in flight",
            "requests",
            "Queued requests count too. A line that keeps climbing is a backlog.",
            point -> gauge(point, Meters.IN_FLIGHT)),
        timeline(
            results,
            level,
            "Median latency",
            "ms",
            "By the time that each request was due. A steady service is flat.",
            LevelCharts::medians));
  }

  /** One of the sampled gauges, times {@code scale}, through the window of the first repeat. */
  public static Chart timeline(
      Results results,
      double level,
      String title,
      String unit,
      String reading,
      String gauge,
      double scale) {
    return timeline(
        results,
        level,
        title,
        unit,
        reading,
        point ->
            gauge(point, gauge).stream().map(mark -> Mark.at(mark.x(), mark.y() * scale)).toList());
  }

  private static Chart timeline(
      Results results,
      double level,
      String title,
      String unit,
      String reading,
      Function<Point, List<Mark>> marks) {
    return new Chart(
        title + " over time",
        "The first repeat at %s. %s"
            .formatted(Words.level(results.experiment().load(), level), reading),
        new Axis("seconds into the measured window"),
        new Axis(unit),
        lines(results, level, point -> thinned(marks.apply(point))));
  }

  private static List<Line> lines(
      Results results, double level, Function<Point, List<Mark>> marks) {
    List<Service> services = results.experiment().services();
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < services.size(); i++) {
      String name = services.get(i).name();
      lines.add(
          new Line(
              name,
              i,
              Chart.Style.TRACE,
              results.valid(name, level, Route.ALL).map(marks).orElse(List.of())));
    }
    return lines;
  }

  private static List<Mark> curve(Point point) {
    var pooled = new Histogram(3);
    point
        .measurement()
        .observations()
        .forEach(each -> pooled.add(each.level().client().total().latency()));
    List<Mark> marks = new ArrayList<>();
    for (int step = 0; ; step++) {
      double nines = (double) step / STEPS_A_NINE;
      double percentile = 100 * (1 - StrictMath.pow(10, -nines));
      if (!ClientFigures.supports(pooled.getTotalCount(), percentile)) {
        return marks;
      }
      marks.add(Mark.at(nines, pooled.getValueAtPercentile(percentile) / 1e6));
    }
  }

  private static List<Mark> gauge(Point point, String name) {
    return firstRepeat(point).timeline().stream()
        .flatMap(
            tick ->
                tick.readings().get(name).stream()
                    .filter(Double::isFinite)
                    .mapToObj(value -> Mark.at(tick.seconds(), value)))
        .toList();
  }

  /** A service with heavy failures has a gap wherever they fell. */
  private static List<Mark> medians(Point point) {
    boolean distorted = distorted(point);
    return firstRepeat(point).client().slices().stream()
        .filter(slice -> slice.seconds() >= 0)
        .flatMap(
            slice ->
                distorted && slice.failed() > FailedRequests.HEAVY * slice.due()
                    ? Stream.of(Mark.failing(slice.seconds()))
                    : Stream.ofNullable(slice.p50Millis())
                        .map(millis -> Mark.at(slice.seconds(), millis)))
        .toList();
  }

  private static LevelData firstRepeat(Point point) {
    return point.measurement().observations().getFirst().level();
  }

  /** Keeps the highest of each run of neighbours, so that no spike or failure is lost. */
  private static List<Mark> thinned(List<Mark> marks) {
    int run = Math.max(1, Math.ceilDiv(marks.size(), MOST_MARKS));
    return marks.stream()
        .gather(Gatherers.windowFixed(run))
        .map(
            neighbours ->
                Collections.max(
                    neighbours, Comparator.comparing(Mark::kind).thenComparingDouble(Mark::y)))
        .toList();
  }
}
