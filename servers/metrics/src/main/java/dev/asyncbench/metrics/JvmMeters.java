package dev.asyncbench.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmCompilationMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.lang.management.ThreadMXBean;

/** The meters that describe the JVM itself. */
final class JvmMeters implements AutoCloseable {
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
  private final JvmGcMetrics collections = new JvmGcMetrics();
  private volatile double liveHeap = Double.NaN;

  JvmMeters(MeterRegistry registry) {
    // Micrometer's own thread binder walks every thread, which taxes the model that has many.
    Gauge.builder(Meters.THREADS_LIVE, threads::getThreadCount)
        .baseUnit("threads")
        .register(registry);
    Gauge.builder(Meters.THREADS_PEAK, threads::getPeakThreadCount)
        .baseUnit("threads")
        .register(registry);
    FunctionCounter.builder(
            Meters.THREADS_STARTED, threads, ThreadMXBean::getTotalStartedThreadCount)
        .baseUnit("threads")
        .register(registry);
    Gauge.builder(Meters.HEAP_USED, () -> memory.getHeapMemoryUsage().getUsed())
        .baseUnit("bytes")
        .register(registry);
    Gauge.builder(Meters.HEAP_MAX, Runtime.getRuntime()::maxMemory)
        .baseUnit("bytes")
        .register(registry);
    Gauge.builder(Meters.HEAP_LIVE, () -> liveHeap).baseUnit("bytes").register(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmCompilationMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    collections.bindTo(registry);
  }

  /** Meters that are slow to read or meaningless when summed. The runner asks the OS instead. */
  static boolean forPrometheusOnly(String name) {
    return name.startsWith("process.")
        || name.startsWith("system.")
        || name.startsWith("jvm.memory.");
  }

  void resetThreadPeak() {
    threads.resetPeakThreadCount();
  }

  void measureLiveHeap() {
    memory.gc();
    // Usage as the collection left it: current usage already holds what was allocated since.
    long live = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      MemoryUsage afterCollection = pool.getCollectionUsage();
      if (pool.getType() == MemoryType.HEAP && afterCollection != null) {
        live += afterCollection.getUsed();
      }
    }
    liveHeap = (double) live;
  }

  @Override
  public void close() {
    collections.close();
  }
}
