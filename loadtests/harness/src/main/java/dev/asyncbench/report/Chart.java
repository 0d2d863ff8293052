package dev.asyncbench.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.role.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A chart as data, which {@code charts.js} draws.
 *
 * @param reading a line on how to read it, shown under it
 * @param bands stretches of the x axis that are shaded
 */
public record Chart(
    String title, String reading, Axis x, Axis y, List<Line> lines, List<Band> bands) {
  /** The colour of a line that belongs to no service. */
  public static final int NEUTRAL = -1;

  /**
   * An axis. A y axis turns logarithmic by itself when its values span a wide range.
   *
   * @param ticks empty to have them chosen
   */
  public record Axis(String label, List<Tick> ticks) {
    public Axis(String label) {
      this(label, List.of());
    }
  }

  /** A shaded stretch, and what the legend calls it. */
  public record Band(double from, double to, String label) {}

  /** A labelled place on an axis. */
  public record Tick(double at, String label) {}

  /**
   * One line.
   *
   * @param colour the service's position in its experiment, so that it is the same in every chart
   * @param marks in ascending order of x
   */
  public record Line(String name, int colour, Style style, List<Mark> marks) {}

  /** How a line is drawn. */
  public enum Style {
    /** Markers with their intervals, joined. */
    MEASURED,
    /** Markers with their intervals, for categories that no line should join. */
    SEPARATE,
    /** A plain line through many values. */
    TRACE,
    /** A dashed line. */
    PREDICTED
  }

  /** What a marker says of its value. */
  public enum Kind {
    PLAIN,
    LOWER_BOUND,
    INVALID,
    /** A latency beside heavy failures. Only its place is drawn, not a value. */
    FAILING
  }

  /** One value, with the ends of its interval where it has them. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Mark(double x, double y, @Nullable Double low, @Nullable Double high, Kind kind) {
    public static Mark at(double x, double y) {
      return new Mark(rounded(x), rounded(y), null, null, Kind.PLAIN);
    }

    public static Mark failing(double x) {
      return new Mark(rounded(x), 0, null, null, Kind.FAILING);
    }

    public static Mark of(double x, Estimate estimate, boolean valid) {
      Kind shown = estimate.bound() == Bound.LOWER ? Kind.LOWER_BOUND : Kind.PLAIN;
      return new Mark(
          x,
          rounded(estimate.value()),
          end(estimate.atLeast()),
          end(estimate.atMost()),
          valid ? shown : Kind.INVALID);
    }

    private static @Nullable Double end(double value) {
      return Double.isFinite(value) ? Double.valueOf(rounded(value)) : null;
    }

    private static double rounded(double value) {
      return Numbers.stored(value).doubleValue();
    }
  }

  public Chart {
    lines = lines.stream().filter(line -> !line.marks().isEmpty()).toList();
  }

  public Chart(String title, String reading, Axis x, Axis y, List<Line> lines) {
    this(title, reading, x, y, lines, List.of());
  }

  /** Whether there is a measurement to draw. */
  public boolean drawable() {
    return lines.stream()
        .filter(line -> line.style() != Style.PREDICTED)
        .flatMap(line -> line.marks().stream())
        .anyMatch(mark -> mark.kind() != Kind.FAILING);
  }

  public String json() {
    return Json.write(Map.of("x", x, "y", y, "lines", lines, "bands", bands));
  }
}
