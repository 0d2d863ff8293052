package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.validity.Stability;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The figures that come from the generator, for one route in one trial. */
public final class ClientFigures {
  /** A percentile with fewer samples beyond it than this is little more than the maximum. */
  private static final int SAMPLES_BEYOND = 5;

  /** Histograms keep three significant digits. */
  private static final double HISTOGRAM_STEP = 1e-3;

  private static final double NANOS_PER_MILLI = 1e6;

  private static final List<Figure> PERCENTILES =
      Stream.of(Figure.values()).filter(Figure::isPercentile).toList();

  private ClientFigures() {}

  /** Whether so many samples are enough to give this percentile. */
  public static boolean supports(long samples, double percentile) {
    return samples * (100 - percentile) / 100 >= SAMPLES_BEYOND - 1e-6;
  }

  static void read(
      Load load,
      Duration window,
      LoadResult.RouteResult route,
      Stability stability,
      TrialValues into) {
    // A queue that may still be growing has yet to show its longest waits, and its timeouts.
    boolean growing = stability != Stability.STEADY;
    double seconds = window.toNanos() / 1e9;
    into.put(Figure.SCHEDULED, (double) route.scheduled(), 0);
    into.put(Figure.OK, (double) route.ok(), 1);
    into.put(Figure.FAILED, (double) route.failed(), 1);
    into.putShare(
        Figure.FAILURE_SHARE,
        (double) route.failed(),
        route.scheduled(),
        growing && route.ok() > 0);
    into.put(Figure.THROUGHPUT, route.okInWindow() / seconds, 1 / seconds);
    if (route.latency().getTotalCount() > 0) {
      readLatency(load, route, growing, into);
    }
  }

  private static void readLatency(
      Load load, LoadResult.RouteResult route, boolean growing, TrialValues into) {
    Histogram latency = route.latency();
    long samples = latency.getTotalCount();
    boolean timeouts = route.failures().getOrDefault(Failure.TIMEOUT, 0L) > 0;
    double givenUpAt = load.timeout().toNanos() * (1 - HISTOGRAM_STEP);
    putNanos(Figure.MEAN, latency.getMean(), growing || timeouts, into);
    putNanos(Figure.MAX, (double) latency.getMaxValue(), growing || timeouts, into);
    for (Figure figure : PERCENTILES) {
      double percentile = figure.percentile().orElseThrow();
      if (supports(samples, percentile)) {
        double nanos = (double) latency.getValueAtPercentile(percentile);
        putNanos(figure, nanos, growing || (timeouts && nanos >= givenUpAt), into);
      }
    }
    Duration slow = load.slow();
    if (slow != null) {
      long slower = samples - latency.getCountBetweenValues(0, slow.toNanos());
      boolean hidden = timeouts && slow.toNanos() >= givenUpAt;
      into.putShare(Figure.SLOW_SHARE, (double) slower, samples, growing || hidden);
    }
  }

  private static void putNanos(Figure figure, double nanos, boolean lowerBound, TrialValues into) {
    double millis = nanos / NANOS_PER_MILLI;
    into.put(figure, millis, millis * HISTOGRAM_STEP, lowerBound);
  }
}
