package dev.asyncbench.capacity;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Rounds a bound to the digits that reports show, in the direction in which it stays true. */
final class SafeRounding {
  private SafeRounding() {}

  static double down(double value) {
    return rounded(value, RoundingMode.FLOOR);
  }

  static double up(double value) {
    return rounded(value, RoundingMode.CEILING);
  }

  private static double rounded(double value, RoundingMode mode) {
    BigDecimal exact = BigDecimal.valueOf(value);
    return (value >= 1000 ? exact.setScale(0, mode) : exact.round(new MathContext(3, mode)))
        .doubleValue();
  }
}
