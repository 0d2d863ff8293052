package dev.asyncbench.capacity;

import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.validity.Problem;

/**
 * Why a service was not shown to hold a higher rate.
 *
 * @param key the word in {@code capacity.csv}
 * @param seen the evidence, as a clause
 */
record Limit(String key, Source source, String seen) {
  /** Whose limit it is. Past any but its own, the service may hold more. */
  enum Source {
    SERVICE,
    BACKEND,
    /** A rate that the search was not to exceed. */
    CAP,
    /** A validity problem. */
    HARNESS
  }

  static Limit of(Bottleneck bottleneck, String seen) {
    String what =
        switch (bottleneck) {
          case THREADS -> "requests waited for a thread";
          case CPU -> "its CPUs were full";
          case CONNECTIONS -> "calls waited for a connection or a permit";
          case BACKEND -> "calls queued at the backend";
        };
    return new Limit(
        bottleneck.key(),
        bottleneck == Bottleneck.BACKEND ? Source.BACKEND : Source.SERVICE,
        what + ", and " + seen);
  }

  static Limit of(Problem problem) {
    return new Limit(
        problem.kind().key(),
        Source.HARNESS,
        "%s (%s; %s)".formatted(problem.seen(), problem.cause(), problem.fix()));
  }

  static Limit own(String key, String seen) {
    return new Limit(key, Source.SERVICE, seen);
  }
}
