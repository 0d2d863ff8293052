package dev.asyncbench.sweep;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.experiment.Sweep;
import dev.asyncbench.report.Grid;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Tone;
import dev.asyncbench.report.Words;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Gatherers;

/** Where the choice matters, over a sweep's first two keys. */
final class SweepMap {
  private SweepMap() {}

  /** The combinations share the values of any further key. */
  static Grid of(
      List<Sweep.Key> keys, List<Combination> some, ToDoubleFunction<Combination> level) {
    List<List<Grid.Cell>> cells =
        some.stream()
            .map(each -> cell(each, level.applyAsDouble(each)))
            .gather(Gatherers.windowFixed(keys.get(1).values().size()))
            .toList();
    return new Grid(axis(keys.get(0)), axis(keys.get(1)), cells);
  }

  private static Grid.Axis axis(Sweep.Key key) {
    return new Grid.Axis(key.name(), key.values());
  }

  private static Grid.Cell cell(Combination combination, double level) {
    String theory =
        combination
            .pastTheirCeiling(level)
            .map(
                names ->
                    "in theory, "
                        + (names.isEmpty()
                            ? "all are under their ceilings"
                            : "past the ceiling: " + Words.list(names)))
            .orElse("");
    return new Grid.Cell(finding(Contrast.at(combination.results(), level)), theory);
  }

  private static Table.Cell finding(Contrast contrast) {
    String gaveOut = "gives out: " + Words.list(contrast.namesThat(Health.State::gaveOut));
    return switch (contrast.kind()) {
      case SPLIT -> new Table.Cell("it matters", gaveOut, Tone.WARNING);
      case DIFFER -> {
        Comparison clear = contrast.clearest().orElseThrow();
        yield new Table.Cell(
            "it matters",
            "worse %s: %s".formatted(clear.figure().shortLabel(), clear.point().service()),
            Tone.WARNING);
      }
      case NONE_COPES ->
          Table.Cell.of(contrast.totals().size() == 1 ? "gives out" : "none copes", Tone.BAD);
      case ALONE -> Table.Cell.of("copes", Tone.GOOD);
      case SAME -> Table.Cell.of("no clear difference", Tone.GOOD);
      case UNCLEAR -> Table.Cell.of("all cope", "too uncertain to compare");
      case UNJUDGED -> Table.Cell.of("all cope", "too few trials to compare");
      case IN_DOUBT ->
          contrast.totals().isEmpty()
              ? Table.Cell.of("not run")
              : Table.Cell.of("cannot tell", "a point is invalid, undecided or missing");
    };
  }
}
