package dev.asyncbench.report;

import java.util.List;

/**
 * Bars on one scale, each made of the same parts. Markdown leaves them out.
 *
 * @param parts the name of each part, in the order that they are stacked
 */
public record StackedBars(List<String> parts, List<Bar> bars) implements Block {
  /** One bar, with a value in milliseconds for each part. */
  public record Bar(String label, List<Double> millis) {
    public double total() {
      return millis.stream().mapToDouble(Double::doubleValue).sum();
    }
  }

  /** A value's share of the longest bar, as CSS writes it. */
  public String width(double millis) {
    double longest = bars.stream().mapToDouble(Bar::total).max().orElse(0);
    return Numbers.plain(longest == 0 ? 0 : Math.floor(millis / longest * 1e4) / 100) + "%";
  }
}
