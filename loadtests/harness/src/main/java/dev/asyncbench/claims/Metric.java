package dev.asyncbench.claims;

import dev.asyncbench.experiment.Figure;
import java.util.Locale;

/** Something that a claim can measure. */
public sealed interface Metric {
  /** Its name in a claim file. */
  String key();

  /** A figure of a service under load. */
  record OfService(Figure figure) implements Metric {
    @Override
    public String key() {
      return figure.key();
    }
  }

  /** A count that a probe reports, or its {@code exit_status}. */
  record OfProbe(String key) implements Metric {}

  /** A figure of one operation of a benchmark: nanoseconds, or bytes. */
  enum OfOperation implements Metric {
    TIME,
    ALLOCATION;

    @Override
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
