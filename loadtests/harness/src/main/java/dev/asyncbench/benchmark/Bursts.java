package dev.asyncbench.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps every CPU busy for the end of each period, as other work on a laptop does, until closed.
 */
final class Bursts implements AutoCloseable {
  private final List<Thread> threads;

  Bursts(Duration busy, Duration period) {
    long start = System.nanoTime();
    threads =
        Stream.generate(() -> Thread.ofPlatform().daemon().start(() -> repeat(start, busy, period)))
            .limit(Runtime.getRuntime().availableProcessors())
            .toList();
  }

  private static void repeat(long start, Duration busy, Duration period) {
    try {
      for (long end = start + period.toNanos(); ; end += period.toNanos()) {
        Thread.sleep(Duration.ofNanos(end - System.nanoTime()).minus(busy));
        while (System.nanoTime() - end < 0) {
          if (Thread.interrupted()) {
            return;
          }
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
  }
}
