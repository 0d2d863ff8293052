package dev.asyncbench.report;

import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.ServiceFigures;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Chart.Line;
import dev.asyncbench.report.Chart.Mark;
import dev.asyncbench.report.Chart.Style;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Charts of a figure against load, with what theory predicts. */
public final class LoadCharts {
  /** A ceiling further above the data than this would only squash it. */
  private static final double CEILING_IN_VIEW = 1.5;

  private LoadCharts() {}

  /** One line a service. A figure of the whole service is drawn for the route {@code all} alone. */
  public static Chart of(Results results, Figure figure, String route, String reading) {
    List<Service> services = results.experiment().services();
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < services.size(); i++) {
      String name = services.get(i).name();
      List<Mark> marks = new ArrayList<>();
      for (double level : results.levels()) {
        results
            .point(name, level, route)
            .flatMap(point -> mark(level, point, figure))
            .ifPresent(marks::add);
      }
      lines.add(new Line(name, i, Style.MEASURED, marks));
    }
    if (route.equals(Route.ALL) && !results.points().isEmpty()) {
      lines.addAll(predicted(results, figure, lines));
    }
    List<Chart.Tick> ticks =
        results.levels().stream()
            .map(level -> new Chart.Tick(level, Numbers.plain(level)))
            .toList();

    return new Chart(
        figure.title() + Words.onRoute(route),
        reading,
        new Chart.Axis(Words.unit(results.experiment().load()), ticks),
        new Chart.Axis(figure.axis()),
        lines);
  }

  /** A point's figure, placed at {@code x}. */
  public static Optional<Mark> mark(double x, Point point, Figure figure) {
    if (FailedRequests.distort(point, figure)) {
      return Optional.of(Mark.failing(x));
    }
    double scale = figure.unit().scale();
    return point
        .estimate(figure)
        .map(estimate -> Mark.of(x, estimate.map(y -> y * scale), point.valid()));
  }

  static List<Chart> forClients(Results results) {
    List<Chart> charts = new ArrayList<>();
    charts.add(
        total(
            results,
            Figure.P50,
            "Half of all requests took longer. A flat line means that no queue is forming."));
    charts.add(
        total(
            results,
            Figure.P99,
            "One request in a hundred took longer. Queueing shows here first."));
    charts.add(
        total(
            results,
            Figure.THROUGHPUT,
            "Good replies a second. A service that keeps up follows the load; one that does not levels off at its ceiling."));
    if (results.totals().stream().anyMatch(point -> point.failureShare() > 0)) {
      charts.add(
          results.totals().stream().anyMatch(FailedRequests::heavy) ? 0 : charts.size(),
          total(
              results,
              Figure.FAILURE_SHARE,
              "Read latency beside this: of the failures, only timeouts stay in the percentiles."));
    }
    return charts;
  }

  static List<Chart> ofCost(Results results) {
    boolean os = ServiceFigures.comeFromOs(results.experiment());
    return List.of(
        total(
            results,
            Figure.THREADS_PEAK,
            (os
                    ? "The operating system's count."
                    : results.experiment().usesDotnet()
                        ? "All the threads of a .NET process, and the platform threads of a JVM."
                        : "The JVM's platform threads.")
                + " It rises with load where a waiting request holds a thread."),
        total(
            results,
            Figure.CPU,
            os
                ? "All the CPU time of the process, for each request that ended."
                : "CPU time for each request that ended, without the JIT compiler's. It often falls with load, as wake-ups are shared."),
        total(
            results,
            Figure.RSS,
            "All the memory that the process holds. With a fixed heap, much of it is heap that was merely touched."),
        total(
            results,
            Figure.LIVE_HEAP,
            "What survived a full collection under load, which includes the state of waiting requests."));
  }

  private static Chart total(Results results, Figure figure, String reading) {
    return of(results, figure, Route.ALL, reading);
  }

  private static List<Line> predicted(Results results, Figure figure, List<Line> measured) {
    var predictions = new Predictions(results);
    double top =
        measured.stream()
            .flatMap(line -> line.marks().stream())
            .mapToDouble(Mark::y)
            .max()
            .orElse(0);
    Map<Double, List<Line>> byValue = new TreeMap<>();
    for (Line line : measured) {
      Optional<Double> value =
          switch (figure) {
            case THROUGHPUT ->
                predictions
                    .ceiling(line.name())
                    .map(each -> each.rate())
                    .filter(rate -> rate <= top * CEILING_IN_VIEW);
            case P50 ->
                predictions.criticalPath(line.name(), Route.ALL).map(path -> path.toNanos() / 1e6);
            default -> Optional.empty();
          };
      value.ifPresent(each -> byValue.computeIfAbsent(each, _ -> new ArrayList<>()).add(line));
    }
    String what = figure == Figure.THROUGHPUT ? "predicted ceiling" : "critical path";
    List<Line> lines = new ArrayList<>();
    byValue.forEach(
        (value, owners) ->
            lines.add(
                new Line(
                    owners.size() == measured.size()
                        ? what
                        : what + " of " + Words.list(owners.stream().map(Line::name).toList()),
                    owners.size() == 1 ? owners.getFirst().colour() : Chart.NEUTRAL,
                    Style.PREDICTED,
                    results.levels().stream().map(level -> Mark.at(level, value)).toList())));
    return lines;
  }
}
