package dev.asyncbench.capacity;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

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

  private static final double LONGEST_LEAP = 4;

  private static final int MOST_RETRIES = 3;

  /** With this many rates invalid and none held, the machine is too disturbed to go on. */
  private static final int MOST_INVALID_RATES = 4;

  /** Measures one rate, for the usual window or a multiple of it. */
  interface Prober {
    Probe measure(double rate, int windows);
  }

  private final double lowest;
  private final double highest;
  private final double start;
  private final double expected;
  private final double spoiledFrom;
  private final List<Probe> probes = new ArrayList<>();
  private int retries;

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

  Bracket run(Prober prober) {
    for (OptionalDouble rate = OptionalDouble.of(allowed(start)); rate.isPresent(); rate = next()) {
      Probe probe = prober.measure(rate.getAsDouble(), 1);
      probes.add(probe);
      if ((probe.undecided() || spoiledByChance(probe)) && retries++ < MOST_RETRIES) {
        probes.add(prober.measure(probe.rate(), probe.undecided() ? 2 : 1));
      }
    }
    return new Bracket(List.copyOf(probes));
  }

  /** One pause should not end a search, but full CPUs or a limit met before are no accident. */
  private boolean spoiledByChance(Probe probe) {
    return probe.spoiledByChance() && probe.rate() * (1 + STEP) < spoiledFrom;
  }

  private OptionalDouble next() {
    var bracket = new Bracket(probes);
    Probe held = bracket.held().orElse(null);
    if (held == null) {
      return below(bracket.missed().orElseThrow());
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
    double leap =
        Math.clamp(
            Probe.FULL / held.busiest().orElse(Probe.FULL / 2), 1 + COARSE_STEP, LONGEST_LEAP);
    double next = rate < expected ? expected : rate * Math.clamp(rate / expected, leastStep(), 2);
    return OptionalDouble.of(allowed(Math.min(rate * leap, next)));
  }

  private OptionalDouble below(Probe missed) {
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
