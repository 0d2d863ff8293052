package dev.asyncbench.validity;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;

/** How hard a resource was pressed, from least to most. */
public enum Pressure {
  NONE,
  /** Enough to raise a p99, which suffers long before a resource is full. */
  OFTEN,
  /** Enough to say that it ran out. */
  MOSTLY,
  /** There was never any to spare. */
  ALWAYS;

  private static final double OFTEN_QUEUED = 0.25;
  private static final double MOSTLY_QUEUED = 0.5;
  private static final double BUSY_CPU = 0.7;
  private static final double FULL_CPU = 0.85;
  private static final double NEARLY_ALL_DESCRIPTORS = 0.99;
  private static final int DESCRIPTOR_HEADROOM = 4;

  public boolean atLeast(Pressure other) {
    return compareTo(other) >= 0;
  }

  /** From the share of samples in which something waited. */
  static Pressure ofQueue(double occupied) {
    if (occupied >= 1) {
      return ALWAYS;
    }
    if (occupied > MOSTLY_QUEUED) {
      return MOSTLY;
    }
    return occupied >= OFTEN_QUEUED ? OFTEN : NONE;
  }

  /** A busy share is a mean, so it cannot show that something always waited. */
  static Pressure ofCpu(double busy) {
    if (busy > FULL_CPU) {
      return MOSTLY;
    }
    return busy > BUSY_CPU ? OFTEN : NONE;
  }

  /** On a process's file descriptors at one moment; none where their limit is not known. */
  static Pressure ofDescriptors(Readings readings) {
    double held = readings.get(ProcessMeters.DESCRIPTORS).orElse(0);
    double limit = readings.get(ProcessMeters.DESCRIPTOR_LIMIT).orElse(Double.POSITIVE_INFINITY);
    if (held + DESCRIPTOR_HEADROOM >= limit) {
      return ALWAYS;
    }
    return held >= NEARLY_ALL_DESCRIPTORS * limit ? MOSTLY : NONE;
  }
}
