package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Numbers;
import java.util.ArrayList;
import java.util.List;

/** The results of a search in plain sentences. */
final class Answer {
  private Answer() {}

  static String title(Capacities results) {
    return "How much load does each service hold within a p99 of %s?"
        .formatted(Numbers.duration(results.goal().p99()));
  }

  static List<String> of(Capacities results) {
    List<String> sentences = new ArrayList<>();
    if (!results.complete()) {
      sentences.add("The search was stopped before its end, so some repeats are missing.");
    }
    Capacity baseline = results.services().getFirst();
    for (Capacity capacity : results.services()) {
      sentences.add(
          sentence(capacity) + (capacity.equals(baseline) ? "" : against(capacity, baseline)));
    }
    return sentences;
  }

  /** Such as "388/s" or "at least 4,800/s". */
  static String rate(Estimate rate) {
    return (rate.bound() == Bound.LOWER ? "at least " : "")
        + Numbers.of(Figure.Unit.RPS, rate.value());
  }

  private static String sentence(Capacity capacity) {
    String name = capacity.service().name();
    Limit limit = capacity.limit().orElse(null);
    if (limit == null) {
      return name + " was not searched.";
    }
    Estimate rate = capacity.rate().orElse(null);
    if (rate == null) {
      return (capacity.holdsNothing()
              ? "%s does not hold even the lowest rate that gives a p99 (%s): %s."
              : "%s could not be measured, as no rate was both valid and held (%s): %s.")
          .formatted(name, limit.key(), limit.seen());
    }
    String interval = capacity.atLeast() ? "" : Numbers.interval(Figure.Unit.RPS, rate);
    String why =
        switch (limit.source()) {
          case SERVICE -> "Its limit is " + limit.key();
          case BACKEND -> "The backend gave out first";
          case HARNESS -> "The harness gave out first (" + limit.key() + ")";
          case CAP -> "The search could go no higher";
        };
    return "%s holds %s%s. %s: %s."
        .formatted(
            name, rate(rate), interval.isEmpty() ? "" : " (" + interval + ")", why, limit.seen());
  }

  /** Only intervals that are apart show an order, and a lower bound has no upper end. */
  private static String against(Capacity capacity, Capacity baseline) {
    Estimate own = capacity.rate().orElse(null);
    Estimate base = baseline.rate().orElse(null);
    if (own == null || base == null) {
      return "";
    }
    String name = baseline.service().name();
    if (own.atLeast() > base.atMost() || own.atMost() < base.atLeast()) {
      String bound = capacity.atLeast() ? "at least " : baseline.atLeast() ? "at most " : "";
      return " That is %s%s the capacity of %s."
          .formatted(bound, Numbers.times(own.value() / base.value()), name);
    }
    return " This search does not tell it apart from %s.".formatted(name);
  }
}
