package dev.asyncbench.sweep;

import dev.asyncbench.experiment.Durations;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.input.InputException;
import dev.asyncbench.input.NumberText;
import dev.asyncbench.report.Chart;
import dev.asyncbench.report.LoadCharts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Each service's figures against one key. */
final class SweepCurves {
  private static final List<Figure> FIGURES =
      List.of(
          Figure.P99,
          Figure.P50,
          Figure.THROUGHPUT,
          Figure.FAILURE_SHARE,
          Figure.RECOVERY,
          Figure.THREADS_PEAK,
          Figure.CPU,
          Figure.RSS);

  private SweepCurves() {}

  /** There is a combination for each of the key's values, in their order. */
  static List<Chart> of(
      Sweep.Key key, List<Combination> some, ToDoubleFunction<Combination> level) {
    Optional<List<Double>> numbers = numbers(key.values());
    List<Double> places =
        numbers.orElse(IntStream.range(0, some.size()).mapToObj(index -> (double) index).toList());
    List<Integer> order =
        IntStream.range(0, some.size()).boxed().sorted(Comparator.comparing(places::get)).toList();
    var axis =
        new Chart.Axis(
            key.name(),
            order.stream()
                .map(index -> new Chart.Tick(places.get(index), key.values().get(index)))
                .toList());
    List<String> services =
        some.stream()
            .flatMap(each -> each.results().experiment().services().stream())
            .map(Service::name)
            .distinct()
            .toList();
    List<Chart> charts = new ArrayList<>();
    for (Figure figure : FIGURES) {
      List<Chart.Line> lines = new ArrayList<>();
      for (String service : services) {
        List<Chart.Mark> marks =
            order.stream()
                .flatMap(
                    index ->
                        some
                            .get(index)
                            .results()
                            .point(service, level.applyAsDouble(some.get(index)))
                            .flatMap(point -> LoadCharts.mark(places.get(index), point, figure))
                            .stream())
                .toList();
        lines.add(
            new Chart.Line(
                service,
                lines.size(),
                numbers.isPresent() ? Chart.Style.MEASURED : Chart.Style.SEPARATE,
                marks));
      }
      if (lines.stream().flatMap(line -> line.marks().stream()).anyMatch(mark -> mark.y() > 0)) {
        charts.add(
            new Chart(
                figure.title(),
                "%s is better."
                    .formatted(figure.better() == Figure.Better.HIGHER ? "Higher" : "Lower"),
                axis,
                new Chart.Axis(figure.axis()),
                lines));
      }
    }
    return charts;
  }

  /** Empty unless all are different numbers of one kind. */
  private static Optional<List<Double>> numbers(List<String> values) {
    List<Function<String, Double>> kinds =
        List.of(
            NumberText::decimal,
            text -> Durations.parse(text).toNanos() / 1e6,
            NumberText::share,
            text -> NumberText.bytes(text) / (1 << 20));
    for (Function<String, Double> kind : kinds) {
      try {
        return Optional.of(values.stream().map(kind).distinct().toList())
            .filter(all -> all.size() == values.size());
      } catch (InputException notOfThisKind) {
        // The next kind may fit.
      }
    }
    return Optional.empty();
  }
}
