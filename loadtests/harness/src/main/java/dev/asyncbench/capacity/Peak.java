package dev.asyncbench.capacity;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.input.InputException;
import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.UserText;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A rate that several instances are to share.
 *
 * @param headroom the share of each one's capacity that is kept free
 * @param instanceCost in any currency and for any period; null if it was not given
 */
public record Peak(double rate, double headroom, @Nullable Double instanceCost) {
  /** From the words of the command line. */
  public static Peak parse(String rate, @Nullable String headroom, @Nullable String instanceCost) {
    double free =
        flag("--headroom", Objects.requireNonNullElse(headroom, "30%"), NumberText::share);
    if (free > 0.9) {
      throw new BadInput("--headroom: give a share from 0 to 90%, such as 30%.");
    }
    return new Peak(
        positive("--peak", rate),
        free,
        instanceCost == null ? null : positive("--instance-cost", instanceCost));
  }

  /** A flag's number, which must be over zero. */
  public static double positive(String flag, String text) {
    double number = flag(flag, text, NumberText::decimal);
    if (number <= 0 || number > 1e9) {
      throw new BadInput(
          "%s: %s is out of range. Give a number above 0, up to 1000000000."
              .formatted(flag, UserText.quote(text)));
    }
    return number;
  }

  /** A capacity of zero or less needs infinitely many. */
  double instancesAt(double capacity) {
    return capacity > 0
        ? Math.max(1, Math.ceil(rate / (capacity * (1 - headroom)) - 1e-9))
        : Double.POSITIVE_INFINITY;
  }

  private static double flag(String flag, String text, ToDoubleFunction<String> parser) {
    try {
      return parser.applyAsDouble(text);
    } catch (InputException mistake) {
      throw new BadInput(flag + ": " + mistake.getMessage());
    }
  }
}
