package dev.asyncbench.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** One role's meters. Any thread may call it. */
public final class Telemetry implements AutoCloseable {
  /** Edges 10% apart from 0.5 ms to over a minute, so a percentile read from them is that close. */
  private static final Duration[] LATENCY_BUCKETS =
      DoubleStream.iterate(500_000, nanos -> nanos < 70e9, nanos -> nanos * 1.1)
          .mapToObj(nanos -> Duration.ofNanos(Math.round(nanos / 1e3) * 1000))
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final List<Runnable> windowOpeners = new CopyOnWriteArrayList<>();
  private final List<Runnable> afterOpeningReading = new CopyOnWriteArrayList<>();
  private final JvmMeters jvm;
  private Labels labels;

  /** Labels, such as the run and the service, go on every series. */
  public Telemetry(Map<String, String> labels) {
    this.labels = new Labels(labels);
    jvm = new JvmMeters(registry);
    windowOpeners.add(jvm::resetThreadPeak);
  }

  /**
   * If the labels differ from the present ones, changes them and runs the action, between scrapes.
   */
  public synchronized void relabel(Map<String, String> wanted, Runnable onChange) {
    var next = new Labels(wanted);
    if (!next.equals(labels)) {
      labels = next;
      onChange.run();
    }
  }

  public MeterRegistry registry() {
    return registry;
  }

  /** A timer with fine buckets. Look it up once: doing so for each request is slow. */
  public Timer timer(String name, String... tags) {
    return Timer.builder(name)
        .tags(tags)
        .serviceLevelObjectives(LATENCY_BUCKETS)
        .register(registry);
  }

  public void gauge(String name, Supplier<Number> value, String... tags) {
    Gauge.builder(name, value).tags(tags).register(registry);
  }

  public Occupancy occupancy(String name) {
    var occupancy = new Occupancy();
    gauge(name, occupancy::current);
    gauge(name + Meters.PEAK, occupancy::peak);
    gauge(name + Meters.MEAN, occupancy::mean);
    windowOpeners.add(occupancy::openWindow);
    return occupancy;
  }

  public Spread spread(String name) {
    var spread = new Spread();
    Meters.PERCENTILES.forEach(
        (suffix, percentile) ->
            Gauge.builder(name + suffix, () -> spread.secondsAt(percentile))
                .baseUnit("seconds")
                .register(registry));
    windowOpeners.add(spread::openWindow);
    return spread;
  }

  /** Has one action run whenever a measured window opens, and another once it has been read. */
  public void whenWindowOpens(Runnable action, Runnable afterReading) {
    windowOpeners.add(action);
    afterOpeningReading.add(afterReading);
  }

  /** Starts peaks, means and spreads afresh. */
  public void openWindow() {
    var _ = openWindowAndRead();
  }

  /** Opens a window, and gives the readings from which its counters' growth is measured. */
  public Readings openWindowAndRead() {
    windowOpeners.forEach(Runnable::run);
    Readings opened = read();
    afterOpeningReading.forEach(Runnable::run);
    return opened;
  }

  /** Collects the whole heap to learn how much is live. This pauses the process. */
  public void takeCensus() {
    jvm.measureLiveHeap();
  }

  public Readings read() {
    Map<String, Double> values = new HashMap<>();
    for (Meter meter : registry.getMeters()) {
      String name = meter.getId().getName();
      double value = JvmMeters.forPrometheusOnly(name) ? Double.NaN : valueOf(meter);
      if (Double.isFinite(value)) {
        values.merge(name, value, Double::sum);
        Meter.Id id = meter.getId();
        if (id.getTag("route") != null
            || id.getTag("guard") != null
            || name.equals(Meters.BACKEND_CALLS)) {
          String[] tags = id.getTags().stream().map(Tag::getValue).toArray(String[]::new);
          values.put(Meters.series(name, tags), value);
        }
      }
    }
    return new Readings(values);
  }

  private static double valueOf(Meter meter) {
    return switch (meter) {
      case Gauge gauge -> gauge.value();
      case Counter counter -> counter.count();
      case FunctionCounter counter -> counter.count();
      case Timer timer -> (double) timer.count();
      default -> Double.NaN;
    };
  }

  synchronized String scrape() {
    return labels.addTo(registry.scrape());
  }

  @Override
  public void close() {
    jvm.close();
    registry.close();
  }
}
