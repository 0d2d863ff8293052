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
  /** The word for a missed p99 with nothing seen to have run out. */
  static final String LATENCY = "latency";

  /** The word for an overload with nothing seen to have run out. */
  static final String OVERLOAD = "overload";

  /** The word for a window too short to tell whether the service kept up. */
  static final String UNDECIDED = "undecided";

  /** Whose limit it is. Past any but its own, the service may hold more. */
  enum Source {
    SERVICE,
    BACKEND,
    /** A rate that the search was not to exceed. */
    CAP,
    /** The generator or the backend fell behind, and the service had room. */
    HARNESS,
    /** The measurement was invalid, and the service may have given out too. */
    UNKNOWN,
    /** The measurement decided nothing, and blames neither side. */
    UNMEASURED
  }

  static Limit of(Bottleneck bottleneck, String seen) {
    return at(bottleneck, inWords(bottleneck) + ", and " + seen);
  }

  static Limit at(Bottleneck bottleneck, String seen) {
    return new Limit(
        bottleneck.key(), bottleneck == Bottleneck.BACKEND ? Source.BACKEND : Source.SERVICE, seen);
  }

  static Limit of(Problem problem, Source source) {
    return new Limit(
        problem.kind().key(),
        source,
        "%s (%s; %s)".formatted(problem.seen(), problem.cause(), problem.fix()));
  }

  /** It leaves out the problem's likely cause, which takes the service to be blameless. */
  static Limit unknown(Problem problem, String doubt) {
    return new Limit(
        "unknown",
        Source.UNKNOWN,
        "%s (%s), but %s".formatted(problem.seen(), problem.kind().key(), doubt));
  }

  /** A rate that the search was not to exceed, by the key and the words that are stored for it. */
  static Limit ofCap(String key, String words) {
    return new Limit(key, Source.CAP, words);
  }

  static Limit own(String key, String seen) {
    return new Limit(key, Source.SERVICE, seen);
  }

  static String inWords(Bottleneck bottleneck) {
    return switch (bottleneck) {
      case THREADS -> "requests waited for a thread";
      case CPU -> "its CPUs were full";
      case CONNECTIONS -> "calls waited for a connection or a permit";
      case BACKEND -> "calls queued at the backend";
    };
  }

  /** The same, with words before the evidence that say where it was seen. */
  Limit seenIn(String place) {
    return new Limit(key, source, place + seen);
  }
}
