package dev.asyncbench.capacity;

import dev.asyncbench.run.Level;
import dev.asyncbench.validity.Saturation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/**
 * One repeat's search: away from the expected rate in growing steps until one rate is held and a
 * higher one is not, then bisection between them.
 */
final class Search {
  static final double STEP = 0.03;

  /** Where the harness gives out, the result is only a lower bound and not worth as many probes. */
  static final double COARSE_STEP = 0.2;

  /** Rates keep three digits, so a step can come out this much wider. */
  private static final double ROUNDING = 0.01;

  static final double LONGEST_LEAP = 4;

  /** Undecided rates that are tried again for twice as long. */
  private static final int MOST_LONGER_TRIES = 3;

  /** With this many rates invalid and none held, the machine is too disturbed to go on. */
  private static final int MOST_INVALID_RATES = 4;

  private final double lowest;
  private final double highest;
  private final double start;
  private final double expected;
  private final double spoiledFrom;

  private Search(double lowest, double highest, double start, double expected, double spoiledFrom) {
    this.lowest = lowest;
    this.highest = highest;
    this.start = start;
    this.expected = rounded(expected);
    this.spoiledFrom = spoiledFrom;
  }

  /**
   * A search between two rates, from what is known so far.
   *
   * @param usual the experiment's highest level
   * @param ceiling the predicted one, which may lie far past what the harness can send
   * @param before the last repeat that held a rate
   */
  static Search between(
      double lowest,
      double highest,
      double usual,
      OptionalDouble ceiling,
      Optional<Bracket> before) {
    if (before.isPresent()) {
      Bracket last = before.get();
      double held = last.rate().orElseThrow();
      return new Search(
          lowest,
          highest,
          held,
          held,
          last.spoiled() ? last.missed().orElseThrow().rate() : Double.POSITIVE_INFINITY);
    }
    double expected = ceiling.orElse(Double.POSITIVE_INFINITY);
    double start = ceiling.isPresent() ? Math.min(expected, LONGEST_LEAP * usual) : usual;
    return new Search(lowest, highest, start, expected, Double.POSITIVE_INFINITY);
  }

  /**
   * What to probe after these; empty when the search is over.
   *
   * @param usual a rate's level, with its usual window
   */
  Optional<Level> next(List<Probe> probes, DoubleFunction<Level> usual) {
    if (probes.isEmpty()) {
      return Optional.of(levelAt(allowed(start), usual));
    }
    Probe last = probes.getLast();
    List<Double> lengthened =
        probes.stream()
            .filter(
                probe ->
                    !probe
                        .observation()
                        .level()
                        .window()
                        .equals(usual.apply(probe.rate()).window()))
            .map(Probe::rate)
            .distinct()
            .toList();
    if (last.undecided()
        && !lengthened.contains(last.rate())
        && lengthened.size() < MOST_LONGER_TRIES) {
      Level level = levelAt(last.rate(), usual);
      return Optional.of(level.withWindow(level.window().multipliedBy(2)));
    }
    return nextRate(probes).stream().mapToObj(rate -> levelAt(rate, usual)).findFirst();
  }

  /** A rate that was invalid in the last repeat too is so by no accident. */
  private Level levelAt(double rate, DoubleFunction<Level> usual) {
    return rate * (1 + STEP) < spoiledFrom ? usual.apply(rate) : usual.apply(rate).once();
  }

  private OptionalDouble nextRate(List<Probe> probes) {
    var bracket = new Bracket(probes);
    Probe held = bracket.held().orElse(null);
    if (held == null) {
      return below(bracket.missed().orElseThrow(), probes);
    }
    Probe missed = bracket.missed().orElse(null);
    if (missed == null) {
      return above(held);
    }
    return bracket.width() <= (missed.valid() ? STEP : COARSE_STEP) + ROUNDING
        ? OptionalDouble.empty()
        : OptionalDouble.of(rounded(Math.sqrt(held.rate() * missed.rate())));
  }

  private OptionalDouble above(Probe held) {
    double rate = held.rate();
    if (rate >= highest) {
      return OptionalDouble.empty();
    }
    // It aims not to swamp the CPUs, as such a probe takes long. A request costs less under more
    // load, so this seldom overshoots by much.
    double full = Saturation.NEARLY_FULL_CPU;
    double busiest = Saturation.busiestRole(held.observation().level()).orElse(full / 2);
    double leap = Math.clamp(full / busiest, 1 + COARSE_STEP, LONGEST_LEAP);
    double next = rate < expected ? expected : rate * Math.clamp(rate / expected, leastStep(), 2);
    return OptionalDouble.of(allowed(Math.min(rate * leap, next)));
  }

  private OptionalDouble below(Probe missed, List<Probe> probes) {
    double rate = missed.rate();
    long invalid =
        probes.stream().filter(probe -> !probe.valid()).map(Probe::rate).distinct().count();
    if (rate <= lowest || (!missed.valid() && invalid >= MOST_INVALID_RATES)) {
      return OptionalDouble.empty();
    }
    double first = probes.getFirst().rate();
    double least = first < expected || (!missed.valid() && rate < first) ? 2 : leastStep();
    return OptionalDouble.of(allowed(rate / Math.clamp(first / rate, least, LONGEST_LEAP)));
  }

  private double leastStep() {
    return 1 + (Double.isFinite(spoiledFrom) ? COARSE_STEP : STEP);
  }

  private double allowed(double rate) {
    return rate >= highest ? highest : Math.clamp(rounded(rate), lowest, highest);
  }

  /** To three significant digits. */
  static double rounded(double rate) {
    return Double.isFinite(rate)
        ? BigDecimal.valueOf(rate).round(new MathContext(3)).doubleValue()
        : rate;
  }
}
