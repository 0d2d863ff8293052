package dev.asyncbench.report;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.experiment.Figure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Numbers as every report writes them, whatever the locale. */
public final class Numbers {
  /** Stands for a figure that was not measured. */
  public static final String NOT_MEASURED = "-";

  private static final MathContext FOR_PEOPLE = new MathContext(3, RoundingMode.HALF_UP);
  private static final MathContext FOR_PROGRAMS = new MathContext(6, RoundingMode.HALF_UP);

  private Numbers() {}

  /** Three significant digits, or a whole number with its thousands marked. */
  public static String digits(double value) {
    if (Math.abs(value) >= 999.5 || value == 0) {
      return whole(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(FOR_PEOPLE);
    return rounded.setScale(rounded.scale() + 3 - rounded.precision()).toPlainString();
  }

  public static String whole(double value) {
    return String.format(Locale.ROOT, "%,d", Math.round(value));
  }

  /** For files: six significant digits, whole numbers in full, and never an exponent. */
  public static BigDecimal stored(double value) {
    BigDecimal rounded =
        Math.abs(value) >= 1e5
            ? BigDecimal.valueOf(Math.round(value))
            : BigDecimal.valueOf(value).round(FOR_PROGRAMS).stripTrailingZeros();
    return rounded.scale() < 0 ? rounded.setScale(0) : rounded;
  }

  /** A number that the user set, such as a level or a bound: no digit added or dropped. */
  public static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  public static String percent(double share) {
    return of(Figure.Unit.SHARE, share);
  }

  public static String millis(double millis) {
    return of(Figure.Unit.MILLIS, millis);
  }

  public static String duration(Duration duration) {
    double millis = duration.toNanos() / 1e6;
    return millis >= 1000
        ? stored(millis / 1000).toPlainString() + " s"
        : stored(millis).toPlainString() + " ms";
  }

  /** A size that the user set, in the largest unit that it fills. */
  public static String bytes(long bytes) {
    int power = Math.min(3, (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10);
    return stored(Math.scalb((double) bytes, -10 * power)).toPlainString()
        + List.of(bytes == 1 ? " byte" : " bytes", " KB", " MB", " GB").get(power);
  }

  public static String times(double ratio) {
    return of(Figure.Unit.RATIO, ratio);
  }

  /** A value with its unit. */
  public static String of(Figure.Unit unit, double value) {
    return written(unit, value).text();
  }

  /** The same for a bound that the user set, which is not rounded to three digits. */
  static String exact(Figure.Unit unit, double value) {
    return stored(value * unit.scale()).toPlainString() + unit.symbol();
  }

  /** A number and the symbol after it, kept apart until it is known whether both are wanted. */
  private record Written(String number, String symbol) {
    String text() {
      return number + symbol;
    }
  }

  private static Written written(Figure.Unit unit, double value) {
    if (unit == Figure.Unit.MILLIS && Math.abs(value) >= 999.5) {
      return new Written(digits(value / 1000), " s");
    }
    String number =
        switch (unit) {
          case COUNT -> whole(value);
          case SHARE ->
              plain(BigDecimal.valueOf(value * unit.scale()).round(FOR_PEOPLE).doubleValue());
          // Just above 1, three digits would hide what they show just below it.
          case RATIO ->
              value >= 0.9995 && value < 1.0995
                  ? String.format(Locale.ROOT, "%.3f", value)
                  : digits(value);
          default -> digits(value);
        };
    return new Written(number, unit.symbol());
  }

  /** The value alone, with "over", "or more" or "under" if it is only a bound. */
  public static String value(Figure.Unit unit, Estimate estimate) {
    String value = of(unit, estimate.value());
    return switch (estimate.bound()) {
      case NONE -> value;
      case LOWER -> unit == Figure.Unit.SHARE ? value + " or more" : "over " + value;
      case UPPER -> "under " + value;
      case UNKNOWN -> "unknown";
    };
  }

  /** The interval alone, or the one end that means something; empty if there is none. */
  public static String interval(Figure.Unit unit, Estimate estimate) {
    Interval interval = estimate.interval();
    if (interval == null) {
      return "";
    }
    return switch (estimate.bound()) {
      case NONE -> range(written(unit, interval.low()), written(unit, interval.high()));
      case LOWER ->
          unit == Figure.Unit.SHARE && interval.low() == 0
              ? ""
              : "at least " + of(unit, interval.low());
      case UPPER -> "at most " + of(unit, interval.high());
      case UNKNOWN -> "";
    };
  }

  /** Names the unit once where both ends have the same. */
  private static String range(Written low, Written high) {
    return (low.symbol().equals(high.symbol()) ? low.number() : low.text()) + " to " + high.text();
  }

  /** Such as "502 ms (501 to 503 ms)". Give {@code RATIO} as the unit of a ratio. */
  public static String withInterval(Figure.Unit unit, Estimate estimate) {
    String interval = interval(unit, estimate);
    return value(unit, estimate) + (interval.isEmpty() ? "" : " (" + interval + ")");
  }
}
