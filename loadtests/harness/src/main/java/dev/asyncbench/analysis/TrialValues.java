package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import java.util.EnumMap;
import java.util.Map;

/** Collects the figures of one trial, and drops those that were not measured. */
final class TrialValues {
  private final int repeat;
  private final Map<Figure, TrialValue> values = new EnumMap<>(Figure.class);

  TrialValues(int repeat) {
    this.repeat = repeat;
  }

  void put(Figure figure, double value, double resolution, boolean lowerBound) {
    if (Double.isFinite(value)) {
      values.put(figure, new TrialValue(repeat, Math.max(0, value), resolution, 0, lowerBound));
    }
  }

  void put(Figure figure, double value, double resolution) {
    put(figure, value, resolution, false);
  }

  void putShare(Figure figure, double events, long outOf, boolean lowerBound) {
    if (outOf > 0 && Double.isFinite(events)) {
      double share = Math.clamp(events / outOf, 0, 1);
      values.put(figure, new TrialValue(repeat, share, 0, outOf, lowerBound));
    }
  }

  Map<Figure, TrialValue> all() {
    return values;
  }
}
