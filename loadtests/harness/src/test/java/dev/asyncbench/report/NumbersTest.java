package dev.asyncbench.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.experiment.Figure;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class NumbersTest {
  @Test
  void keepsThreeDigitsAcrossEveryRoundingEdge() {
    assertThat(
            DoubleStream.of(0, 0.00012345, 1, 9.996, 99.96, 999.6, 12345.6, -2.5)
                .mapToObj(Numbers::digits))
        .containsExactly("0", "0.000123", "1.00", "10.0", "100", "1,000", "12,346", "-2.50");
    assertThat(Numbers.millis(999.6)).isEqualTo("1.00 s");
    assertThat(Numbers.percent(0.001)).isEqualTo("0.1%");
  }

  @Test
  void storedNumbersHaveNoExponentAndCountsLoseNoDigit() {
    assertThat(
            DoubleStream.of(600, 1e-7, 123456789)
                .mapToObj(value -> Numbers.stored(value).toPlainString()))
        .containsExactly("600", "0.0000001", "123456789");
  }

  @Test
  void anIntervalNamesEachUnitThatItNeeds() {
    assertThat(
            Numbers.withInterval(
                Figure.Unit.MILLIS, new Estimate(502, new Interval(501, 503), 3, Bound.NONE)))
        .isEqualTo("502 ms (501 to 503 ms)");
    assertThat(
            Numbers.interval(
                Figure.Unit.MILLIS, new Estimate(950, new Interval(900, 1100), 3, Bound.NONE)))
        .isEqualTo("900 ms to 1.10 s");
  }
}
