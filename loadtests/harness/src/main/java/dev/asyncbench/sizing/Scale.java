package dev.asyncbench.sizing;

import dev.asyncbench.input.NumberText;
import dev.asyncbench.placement.PodCheck;

/** What a setting counts. A search works in whole steps of it. */
enum Scale {
  COUNT(1, 0.05),
  /** In hundredths of a CPU. */
  CPUS(5, 0.1),
  /** In megabytes. */
  MEMORY(16, 0.1);

  private static final long MOST_OF_A_COUNT = 1_000_000;

  private final long least;
  private final double resolution;

  Scale(long least, double resolution) {
    this.least = least;
    this.resolution = resolution;
  }

  static Scale of(String key) {
    return key.matches("services\\..*\\.cpus")
        ? CPUS
        : key.matches("services\\..*\\.memory") ? MEMORY : COUNT;
  }

  long least() {
    return least;
  }

  /** The most that this machine can give. */
  long most() {
    return switch (this) {
      case COUNT -> MOST_OF_A_COUNT;
      case CPUS -> 100L * PodCheck.cpus();
      case MEMORY -> Math.min(PodCheck.megabytes() / 2, 1 << 16);
    };
  }

  /** How near a value that holds must be to one that does not, as a share. */
  double resolution() {
    return resolution;
  }

  /** As an experiment file takes it. */
  String text(long value) {
    return switch (this) {
      case COUNT -> Long.toString(value);
      case CPUS -> NumberText.plain(value / 100.0);
      case MEMORY -> value + "MB";
    };
  }

  /** From a stored experiment. */
  long parse(String text) {
    return Math.round(
        switch (this) {
          case COUNT -> NumberText.decimal(text);
          case CPUS -> NumberText.decimal(text) * 100;
          case MEMORY -> NumberText.bytes(text) / (1 << 20);
        });
  }

  /** Where to begin when neither theory nor the file gives a value. */
  long usual() {
    return this == MEMORY ? 256 : this == CPUS ? 50 : 100;
  }
}
