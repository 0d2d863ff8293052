package dev.asyncbench.sizing;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Chooses the values to try: away from the start until one is held and a lower one is not, then
 * between those, and then upwards until a longer trial confirms one.
 *
 * @param nearTheAnswer whether the start comes from theory, so that the first steps are small
 */
record SizeSearch(Scale scale, long start, long most, boolean nearTheAnswer) {
  private static final int MOST_PROBES = 12;
  private static final int MOST_WITH_NONE_HELD = 7;
  private static final int MOST_CONFIRMATIONS = 6;

  /** A stall that is still there at twice the value is none of the setting's doing. */
  private static final int MOST_STALLS = 2;

  /** A value to try, with a probe or a confirmation. */
  record Try(long value, boolean confirming) {}

  /** One that has ended. One that was not judged was not held. */
  record Tried(Try what, boolean held, boolean judged, boolean stalled) {}

  /** Empty when the search is over. */
  Optional<Try> next(List<Tried> soFar) {
    if (soFar.isEmpty()) {
      return Optional.of(new Try(start, false));
    }
    List<Tried> confirmations = soFar.stream().filter(each -> each.what().confirming()).toList();
    if (!confirmations.isEmpty()) {
      long last = confirmations.getLast().what().value();
      double rise =
          confirmations.getLast().stalled()
              ? 1
              : scale.resolution() * 0.4 * Math.max(1, Math.scalb(1.0, confirmations.size() - 2));
      return confirmations.getLast().held()
              || confirmations.size() == MOST_CONFIRMATIONS
              || confirmations.stream().filter(Tried::stalled).count() == MOST_STALLS
              || last >= most
          ? Optional.empty()
          : Optional.of(new Try(above(last, 1 + rise), true));
    }
    OptionalLong held =
        soFar.stream().filter(Tried::held).mapToLong(each -> each.what().value()).min();
    OptionalLong missed =
        soFar.stream()
            .mapToLong(each -> each.what().value())
            .filter(value -> value < held.orElse(Long.MAX_VALUE))
            .max();
    if (held.isEmpty()) {
      long highest = missed.orElseThrow();
      return highest >= most || soFar.size() == MOST_WITH_NONE_HELD
          ? Optional.empty()
          : Optional.of(new Try(above(highest, leap(soFar.size())), false));
    }
    long high = held.getAsLong();
    if (high <= scale.least()
        || soFar.size() == MOST_PROBES
        || missed.stream().anyMatch(low -> low >= below(high, 1 + scale.resolution()))) {
      // An invalid probe says nothing against its value, so the longer window decides.
      boolean inDoubt =
          soFar.stream()
              .anyMatch(each -> !each.judged() && each.what().value() == missed.orElse(0));
      return Optional.of(new Try(inDoubt ? missed.orElseThrow() : high, true));
    }
    return Optional.of(
        new Try(
            missed.isEmpty()
                ? below(high, leap(soFar.size()))
                : Math.clamp(
                    Math.round(Math.sqrt((double) high * missed.getAsLong())),
                    missed.getAsLong() + 1,
                    high - 1),
            false));
  }

  private double leap(int probes) {
    return nearTheAnswer ? 1 + Math.min(1, Math.scalb(scale.resolution(), probes - 1)) : 2;
  }

  private long above(long value, double factor) {
    return Math.clamp((long) Math.floor(value * factor), value + 1, most);
  }

  private long below(long value, double factor) {
    return Math.clamp((long) Math.ceil(value / factor), scale.least(), value - 1);
  }
}
