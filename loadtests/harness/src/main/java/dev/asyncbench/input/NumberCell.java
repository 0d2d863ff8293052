package dev.asyncbench.input;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A cell of a table that holds a number, and perhaps a unit of time after it. */
public record NumberCell(String number, @Nullable Duration unit) {
  private static final Pattern FORM =
      Pattern.compile("([-+]?[.,]?\\d[\\d.,'’ ]{0,60}?(?:[eE][-+]?\\d{1,3})?) ?(\\p{L}*)");

  public static Optional<NumberCell> of(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      return Optional.empty();
    }
    return form.group(2).isEmpty()
        ? Optional.of(new NumberCell(form.group(1), null))
        : DurationText.unit(form.group(2)).map(unit -> new NumberCell(form.group(1), unit));
  }

  public static boolean isNumber(String text) {
    return of(text).isPresent();
  }
}
