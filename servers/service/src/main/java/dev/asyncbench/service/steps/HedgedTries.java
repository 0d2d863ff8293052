package dev.asyncbench.service.steps;

import dev.asyncbench.metrics.Activity;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one or two tries of a hedge step. The first to succeed cancels the other, and the step ends
 * only when both have, so no work outlives its request unseen. A first try that fails early gets no
 * second: that would be a retry. Any thread may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class HedgedTries {
  /** Starts the step's body. */
  public interface Starter extends Function<Cancellation, CompletableFuture<byte[]>> {}

  private final Cancellation outer;
  private final List<Cancellation> tries;
  private final CompletableFuture<byte[]> outcome = new CompletableFuture<>();
  private int running = 1;
  private byte @Nullable [] won;
  private @Nullable Throwable firstFailure;

  private HedgedTries(Cancellation outer) {
    this.outer = outer;
    tries = outer.split(2);
  }

  /**
   * The first try starts on the caller's thread, and may hold it. The second starts on a timer's.
   */
  public static CompletableFuture<byte[]> start(
      Duration after, Cancellation cancellation, Loop timers, Starter first, Starter second) {
    var hedge = new HedgedTries(cancellation);
    Loop.Alarm alarm =
        timers.schedule(
            after.toNanos(),
            () -> {
              if (hedge.admitsSecond()) {
                second.apply(hedge.tries.getLast()).whenComplete(hedge::ended);
              }
            });
    first
        .apply(hedge.tries.getFirst())
        .whenComplete(
            (yielded, failure) -> {
              alarm.cancel();
              // From here on, the request can only be waiting for the second try.
              hedge.tries.getFirst().stopwatch().switchTo(Activity.BACKEND);
              hedge.ended(yielded, failure);
            });
    return hedge.outcome;
  }

  private synchronized boolean admitsSecond() {
    if (running == 0 || outer.isCancelled()) {
      return false;
    }
    running++;
    return true;
  }

  private void ended(byte @Nullable [] yielded, @Nullable Throwable failure) {
    boolean last;
    byte[] result;
    Throwable cause;
    synchronized (this) {
      won = won == null ? yielded : won;
      firstFailure = firstFailure == null ? failure : firstFailure;
      last = --running == 0;
      result = won;
      cause = firstFailure;
    }
    if (last) {
      // Only the first try's stopwatch has run, without a gap, since the step began.
      outer.stopwatch().adopt(tries.getFirst().stopwatch());
      Yields.settle(
          outcome, result == null ? Yields.NOTHING : result, result == null ? cause : null);
    } else if (failure == null) {
      tries.forEach(Cancellation::cancel);
    }
  }
}
