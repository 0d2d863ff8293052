package dev.asyncbench.role;

import org.jspecify.annotations.Nullable;

/**
 * One generator's part of a load order: every {@code count}th request or user, from {@code index}.
 *
 * @param startNanos when the order starts, by this generator's monotonic clock; null for at once
 */
public record Share(int index, int count, @Nullable Long startNanos) {
  public static final Share WHOLE = new Share(0, 1, null);

  /** One of several equal parts of this share, such as an event loop's. */
  public Share part(int which, int parts, long start) {
    return new Share(index + count * which, count * parts, start);
  }

  public boolean includes(long position) {
    return position % count == index;
  }
}
