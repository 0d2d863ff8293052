package dev.asyncbench.service.steps;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Helpers for the results of steps, which are byte arrays. No one changes an array once a step has
 * returned it.
 */
public final class Yields {
  @SuppressWarnings("MutablePublicArray") // It has no element to change.
  public static final byte[] NOTHING = {};

  private Yields() {}

  public static byte[] join(List<byte[]> parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    var joined = ByteBuffer.allocate(length);
    parts.forEach(joined::put);
    return joined.array();
  }

  /** Gives one future's outcome to another, when it has one. */
  public static <T> void relay(CompletableFuture<T> from, CompletableFuture<T> to) {
    var _ = from.whenComplete((value, failure) -> settle(to, value, failure));
  }

  /** Passes on an outcome in the form that {@code whenComplete} gives it. */
  public static <T> void settle(CompletableFuture<T> future, T value, @Nullable Throwable failure) {
    if (failure == null) {
      future.complete(value);
    } else {
      future.completeExceptionally(failure);
    }
  }
}
