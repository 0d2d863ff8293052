package dev.asyncbench.report;

import dev.asyncbench.analysis.OverTime;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.ServiceFigures;
import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.report.Chart.Line;
import dev.asyncbench.report.Chart.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;

/** One route at one level through the window, with its surges and faults shaded. */
final class StoryCharts {
  /** A long window is merged into so many stretches, which keeps the page small. */
  private static final int MOST_MARKS = 300;

  private record Trace(String service, int colour, OverTime time, List<OverTime.Span> spans) {}

  private final Results results;
  private final String route;
  private final List<Trace> traces = new ArrayList<>();

  /** Of the valid points alone. */
  StoryCharts(Results results, double level, String route) {
    this.results = results;
    this.route = route;
    List<Service> services = results.experiment().services();
    for (int i = 0; i < services.size(); i++) {
      String name = services.get(i).name();
      Optional<OverTime> time = results.valid(name, level, route).flatMap(OverTime::of);
      if (time.isPresent()) {
        traces.add(new Trace(name, i, time.get(), time.get().inAtMost(MOST_MARKS)));
      }
    }
  }

  boolean isEmpty() {
    return traces.isEmpty();
  }

  /** What clients saw. */
  List<Chart> inBrief() {
    return List.of(
        goodReplies(),
        latency(
            "Median latency",
            "Half of the requests that were due at that time took longer.",
            OverTime.Span::p50Millis));
  }

  /** That, and what went on inside. */
  List<Chart> inFull() {
    List<Chart> charts = new ArrayList<>(inBrief());
    if (traces.stream()
        .flatMap(trace -> trace.spans.stream())
        .anyMatch(span -> span.failed() > 0)) {
      charts.add(
          chart(
              "Failed requests",
              "% of requests",
              "By the time that each request was due. The load stops when the window ends, so its last requests can fare better.",
              lines(
                  (_, span) ->
                      span.offered() == 0
                          ? OptionalDouble.empty()
                          : OptionalDouble.of(100 * span.failureShare()))));
    }
    charts.add(
        latency(
            "p99 latency",
            "One in a hundred of the requests that were due at that time took longer.",
            OverTime.Span::p99Millis));
    charts.add(
        chart(
            "Requests in flight",
            "requests",
            "Requests that were due and had not ended. A backlog climbs, and then falls as it is worked off.",
            lines((_, span) -> OptionalDouble.of(span.inFlight()))));
    charts.add(
        chart(
            "Calls to the backends",
            "calls a second",
            "More calls for the same load are retries or hedges.",
            lines((time, span) -> time.rateOf(Meters.BACKEND_CALLS, span.from(), span.to()))));
    String threads = ServiceFigures.threadsGauge(results.experiment());
    charts.add(
        chart(
            "Threads",
            "threads",
            results.experiment().usesDotnet()
                ? ".NET's ThreadPool adds threads slowly when they block, and gives up idle ones."
                : "A pool keeps the threads that it has started.",
            lines((time, span) -> time.peakOf(threads, span.from(), span.to()))));
    return charts;
  }

  private Chart goodReplies() {
    List<Line> lines = new ArrayList<>(lines((_, span) -> OptionalDouble.of(span.delivered())));
    boolean open = results.experiment().load().openLoop();
    if (open) {
      List<Mark> offered =
          traces.getFirst().spans.stream()
              .map(span -> Mark.at(middle(span), span.offered()))
              .toList();
      lines.add(new Line("offered", Chart.NEUTRAL, Chart.Style.PREDICTED, offered));
    }
    return chart(
        open ? "Good replies against offered load" : "Good replies",
        "a second",
        open
            ? "By the time that each reply arrived. Under the dashed line a service is failing or falling behind, and over it, catching up."
            : "By the time that each reply arrived. Users wait for their replies, so a slow service is sent less.",
        lines);
  }

  private Chart latency(
      String title, String reading, Function<OverTime.Span, OptionalDouble> millis) {
    List<Line> lines = new ArrayList<>();
    for (Trace trace : traces) {
      List<Mark> marks = new ArrayList<>();
      for (OverTime.Span span : trace.spans) {
        if (span.flattered()) {
          marks.add(Mark.failing(middle(span)));
        } else {
          millis.apply(span).ifPresent(value -> marks.add(Mark.at(middle(span), value)));
        }
      }
      lines.add(new Line(trace.service, trace.colour, Chart.Style.TRACE, marks));
    }
    return chart(title, "ms", reading, lines);
  }

  private List<Line> lines(BiFunction<OverTime, OverTime.Span, OptionalDouble> value) {
    return traces.stream()
        .map(
            trace ->
                new Line(
                    trace.service,
                    trace.colour,
                    Chart.Style.TRACE,
                    trace.spans.stream()
                        .flatMap(
                            span ->
                                value.apply(trace.time, span).stream()
                                    .mapToObj(y -> Mark.at(middle(span), y)))
                        .toList()))
        .toList();
  }

  private Chart chart(String title, String unit, String reading, List<Line> lines) {
    return new Chart(
        title + Words.onRoute(route),
        reading,
        new Chart.Axis("seconds into the measured window"),
        new Chart.Axis(unit),
        lines,
        Event.in(results.experiment()).stream()
            .map(event -> new Chart.Band(event.start(), event.end(), EventWords.label(event)))
            .toList());
  }

  private static double middle(OverTime.Span span) {
    return (span.from() + span.to()) / 2;
  }
}
