package dev.asyncbench.input;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Durations as people write them: a number and its unit, such as {@code 250ms} or {@code 1.5 s}.
 */
public final class DurationText {
  public static final Duration LONGEST = Duration.ofDays(1);

  private static final Pattern FORM =
      Pattern.compile("(\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20})\\h*(\\p{L}*)");

  private DurationText() {}

  public static Duration parse(String text) {
    Matcher form = FORM.matcher(UserText.trim(text));
    if (!form.matches()) {
      throw new InputException(
          UserText.quote(text)
              + " is not a duration. Write one positive number and its unit, with a point for"
              + " decimals and no commas: 250ms, 1.5s or 2m.");
    }
    var number = new BigDecimal(form.group(1));
    if (form.group(2).isEmpty()) {
      if (number.signum() == 0) {
        return Duration.ZERO;
      }
      throw new InputException(
          "%s has no unit. Write %2$sms or %2$ss.".formatted(UserText.quote(text), form.group(1)));
    }
    Duration unit =
        unit(form.group(2))
            .orElseThrow(
                () ->
                    new InputException(
                        UserText.quote(text) + " has an unknown unit. Use ns, us, ms, s, m or h."));
    BigDecimal nanos = number.multiply(BigDecimal.valueOf(unit.toNanos()));
    if (nanos.compareTo(BigDecimal.valueOf(LONGEST.toNanos())) > 0) {
      throw new InputException(
          "%s is over the limit of %s. Shorten it."
              .formatted(UserText.quote(text), format(LONGEST)));
    }
    return Duration.ofNanos(nanos.setScale(0, RoundingMode.HALF_UP).longValueExact());
  }

  /** The exact duration, in a form that {@link #parse} reads. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    if (nanos == 0) {
      return "0s";
    }
    if (nanos % Duration.ofHours(1).toNanos() == 0) {
      return duration.toHours() + "h";
    }
    if (nanos % Duration.ofMinutes(1).toNanos() == 0) {
      return duration.toMinutes() + "m";
    }
    if (nanos >= 1_000_000_000) {
      return scaled(nanos, 9) + "s";
    }
    if (nanos >= 1_000_000) {
      return scaled(nanos, 6) + "ms";
    }
    return nanos >= 1_000 ? scaled(nanos, 3) + "us" : nanos + "ns";
  }

  /** The length of the unit that a word names. */
  public static Optional<Duration> unit(String word) {
    return Optional.ofNullable(
        switch (word.toLowerCase(Locale.ROOT)) {
          case "ns", "nanos", "nsec", "nanosecond", "nanoseconds" -> Duration.ofNanos(1);
          case "us", "µs", "μs", "micros", "usec", "microsecond", "microseconds" ->
              Duration.ofNanos(1_000);
          case "ms", "millis", "msec", "msecs", "millisecond", "milliseconds" ->
              Duration.ofMillis(1);
          case "s", "sec", "secs", "second", "seconds" -> Duration.ofSeconds(1);
          case "m", "min", "mins", "minute", "minutes" -> Duration.ofMinutes(1);
          case "h", "hr", "hour", "hours" -> Duration.ofHours(1);
          default -> null;
        });
  }

  private static String scaled(long nanos, int digits) {
    return BigDecimal.valueOf(nanos, digits).stripTrailingZeros().toPlainString();
  }
}
