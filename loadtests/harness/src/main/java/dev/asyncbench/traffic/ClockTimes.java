package dev.asyncbench.traffic;

import dev.asyncbench.input.Row;
import dev.asyncbench.input.UserText;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times of day in any common order. Only the time between them matters. */
final class ClockTimes {
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)(?=\\d)(?:(?<a>\\d{1,4})(?<mark>[-/.])(?<b>\\d\\d?)\\k<mark>(?<c>\\d\\d|\\d{4}|\\d)(?:$|T|,? +))?"
              + "(?:(?<hour>\\d\\d?):(?<minute>[0-5]\\d)(?::(?<second>[0-6]\\d(?:[.,]\\d{1,9})?))?"
              + " ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?(?: UTC)?)?");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  /** Such as 7 Mar 2025, 07-Mar-25 or March 7, 2025. */
  private static final Pattern NAMED_MONTH =
      Pattern.compile(
          "(?i)(?:(?<before>\\d\\d?)[- ])?(?<month>%s)[a-z]{0,6}\\.?[- ](?:(?<after>\\d\\d?),? (?=\\d{4}))?(?<year>\\d{4}|\\d\\d)\\b"
              .formatted(String.join("|", MONTHS)));

  private static final long DAY = Duration.ofDays(1).toSeconds();

  private ClockTimes() {}

  static boolean isClockTime(String cell) {
    return FORM.matcher(inNumbers(cell)).matches();
  }

  /** Where day and month could be either way round, the order that keeps the rows closer wins. */
  static double[] seconds(TrafficFile file, List<Row> rows, List<String> cells) {
    double[] dayFirst = read(cells, true);
    double[] monthFirst = read(cells, false);
    boolean useDayFirst =
        unread(dayFirst) == unread(monthFirst)
            ? travelled(dayFirst) <= travelled(monthFirst)
            : unread(dayFirst) < unread(monthFirst);
    double[] seconds = useDayFirst ? dayFirst : monthFirst;
    for (int index = 0; index < seconds.length; index++) {
      if (Double.isNaN(seconds[index])) {
        throw file.mistake(
            rows.get(index).line(),
            UserText.quote(cells.get(index))
                + " is not a date or time that exists. Write it like 2025-03-07 10:00:00.");
      }
    }
    return seconds;
  }

  private static double[] read(List<String> cells, boolean dayFirst) {
    double[] seconds = new double[cells.size()];
    for (int index = 0; index < seconds.length; index++) {
      Matcher time = FORM.matcher(inNumbers(cells.get(index)));
      try {
        seconds[index] = time.matches() ? timeOfDay(time) : Double.NaN;
        if (time.group("a") != null) {
          seconds[index] += (double) (date(time, dayFirst).toEpochDay() * DAY);
        } else if (index > 0) {
          // With no date, a row is on whichever day puts it nearest to the one before.
          seconds[index] += Math.rint((seconds[index - 1] - seconds[index]) / DAY) * DAY;
        }
      } catch (DateTimeException impossible) {
        seconds[index] = Double.NaN;
      }
    }
    return seconds;
  }

  private static String inNumbers(String cell) {
    Matcher date = NAMED_MONTH.matcher(cell);
    if (!date.lookingAt() || (date.group("before") == null) == (date.group("after") == null)) {
      return cell;
    }
    String year = date.group("year");
    return "%s-%s-%s%s"
        .formatted(
            year.length() == 2 ? "20" + year : year,
            MONTHS.indexOf(date.group("month").toLowerCase(Locale.ROOT)) + 1,
            Objects.requireNonNullElse(date.group("before"), date.group("after")),
            cell.substring(date.end()));
  }

  private static LocalDate date(Matcher time, boolean dayFirst) {
    int a = Integer.parseInt(time.group("a"));
    int b = Integer.parseInt(time.group("b"));
    int c = Integer.parseInt(time.group("c"));
    if (time.group("a").length() == 4) {
      return LocalDate.of(a, b, c);
    }
    return LocalDate.of(c < 100 ? 2000 + c : c, dayFirst ? b : a, dayFirst ? a : b);
  }

  private static double timeOfDay(Matcher time) {
    if (time.group("hour") == null) {
      return 0;
    }
    int hour = Integer.parseInt(time.group("hour"));
    String half = time.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    String offset = time.group("offset");
    return hour * 3600
        + Integer.parseInt(time.group("minute")) * 60
        + Double.parseDouble(Objects.toString(time.group("second"), "0").replace(',', '.'))
        - (offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds());
  }

  private static long unread(double[] seconds) {
    return Arrays.stream(seconds).filter(Double::isNaN).count();
  }

  private static double travelled(double[] seconds) {
    double sum = 0;
    for (int index = 1; index < seconds.length; index++) {
      sum += Math.abs(seconds[index] - seconds[index - 1]);
    }
    return sum;
  }
}
