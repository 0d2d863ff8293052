package dev.asyncbench.report;

import dev.asyncbench.analysis.OverTime;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.ServiceFigures;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** {@code timeline.csv}: one row for each service, level, route and second. */
final class TimelineCsv {
  private static final List<String> COLUMNS =
      List.of(
          "service",
          "load",
          "route",
          "second",
          "offered",
          "good",
          "failed",
          "p50_ms",
          "p99_ms",
          "threads",
          "in_flight",
          "delivered",
          "trials",
          "valid");

  private TimelineCsv() {}

  /** Empty for a run from before results over time were stored. */
  static Optional<String> render(Results results) {
    String threads = ServiceFigures.threadsGauge(results.experiment());
    var text = new StringBuilder();
    for (Point point : results.points()) {
      OverTime.of(point).ifPresent(time -> text.append(Csv.of(rows(point, time, threads))));
    }
    return text.isEmpty() ? Optional.empty() : Optional.of(Csv.of(List.of(COLUMNS)) + text);
  }

  private static List<List<?>> rows(Point point, OverTime time, String threads) {
    List<List<?>> rows = new ArrayList<>();
    for (OverTime.Span span : time.inAtMost(Integer.MAX_VALUE)) {
      rows.add(
          List.of(
              point.service(),
              Numbers.plain(point.load()),
              point.route(),
              Numbers.stored(span.from()),
              Numbers.stored(span.offered()),
              Numbers.stored(span.good()),
              Numbers.stored(span.failed()),
              cell(span.p50Millis()),
              cell(span.p99Millis()),
              point.route().equals(Route.ALL)
                  ? cell(time.peakOf(threads, span.from(), span.to()))
                  : "",
              Numbers.stored(span.inFlight()),
              Numbers.stored(span.delivered()),
              time.trials(),
              point.valid()));
    }
    return rows;
  }

  private static Object cell(OptionalDouble value) {
    return value.isPresent() ? Numbers.stored(value.getAsDouble()) : "";
  }
}
