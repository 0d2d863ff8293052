package dev.asyncbench.experiment;

import java.time.Duration;

/** The most that a file may ask for. The reference for experiment files lists the same values. */
final class Limits {
  static final int EXPERIMENT_BYTES = 2 << 20;
  static final int LATENCY_FILE_BYTES = 128 << 20;
  static final int LATENCY_ROWS = 5_000_000;
  static final int YAML_DEPTH = 100;

  /** Counted with every alias expanded. */
  static final int YAML_VALUES = 200_000;

  static final int STEP_DEPTH = 30;

  /** For one service, counting each copy from {@code times} and each attempt of a retry. */
  static final int STEPS = 10_000;

  /** Of services, backends, routes, levels and faults, each. */
  static final int ENTRIES = 100;

  static final int NAME_LENGTH = 100;
  static final int RATE = 1_000_000;

  /** Of users, threads, connections, a backend's capacity and a limit's size. */
  static final int AT_ONCE = 1_000_000;

  static final int REPEATS = 1_000;
  static final int REPLY_BYTES = 16 << 20;
  static final Duration DURATION = Duration.ofDays(1);

  private Limits() {}
}
