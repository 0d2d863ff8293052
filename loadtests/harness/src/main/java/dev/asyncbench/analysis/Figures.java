package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import java.util.OptionalDouble;

/** What kind of thing each figure is. */
public final class Figures {
  private Figures() {}

  /** A figure of the latency distribution, which failures and overload distort. */
  public static boolean isLatency(Figure figure) {
    return switch (figure) {
      case MEAN, P50, P90, P99, P999, MAX, SLOW_SHARE -> true;
      default -> false;
    };
  }

  /** A count of requests, which is summed over trials. */
  public static boolean isTally(Figure figure) {
    return figure == Figure.SCHEDULED || figure == Figure.OK || figure == Figure.FAILED;
  }

  /** The percentile that a figure is, with the maximum as the 100th. */
  static OptionalDouble percentile(Figure figure) {
    return switch (figure) {
      case P50 -> OptionalDouble.of(50);
      case P90 -> OptionalDouble.of(90);
      case P99 -> OptionalDouble.of(99);
      case P999 -> OptionalDouble.of(99.9);
      case MAX -> OptionalDouble.of(100);
      default -> OptionalDouble.empty();
    };
  }
}
