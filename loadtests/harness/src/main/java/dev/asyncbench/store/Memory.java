package dev.asyncbench.store;

import java.util.Objects;
import java.util.stream.Stream;

/** Tells a full heap from a damaged file. Jackson and HdrHistogram report both as exceptions. */
public final class Memory {
  private static final int MOST_CAUSES = 100;

  private Memory() {}

  public static boolean ranOut(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .anyMatch(OutOfMemoryError.class::isInstance);
  }
}
