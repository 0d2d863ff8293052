package dev.asyncbench.experiment;

/** The most that an experiment may ask for. Its reference page lists the same values. */
final class ExperimentLimits {
  static final int EXPERIMENT_BYTES = 2 << 20;

  static final int STEP_DEPTH = 30;

  /** For one service, counting each copy from {@code times} and each attempt of a retry. */
  static final int STEPS = 10_000;

  /** Of services, backends, routes, levels, surges and faults, each. */
  static final int ENTRIES = 100;

  static final int NAME_LENGTH = 100;
  static final int RATE = 1_000_000;

  /** Of users, threads, connections, a backend's capacity and a limit's size. */
  static final int AT_ONCE = 1_000_000;

  /** The most that .NET's ThreadPool can have. */
  static final int DOTNET_THREADS = 32_767;

  static final int CLIENT_RETRIES = 100;
  static final int REPEATS = 1_000;
  static final int REPLY_BYTES = 16 << 20;

  static final int HELD_BYTES = 1 << 30;
  static final int COMBINATIONS = 100;

  private ExperimentLimits() {}
}
