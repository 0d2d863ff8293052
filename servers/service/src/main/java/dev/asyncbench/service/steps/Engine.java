package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs steps for an HTTP server: an interpreter, together with the threads that it runs on. Each
 * method is called on the event loop that it is given.
 */
public interface Engine {
  /** Does a request's work. */
  CompletableFuture<byte[]> serve(Step workload, Loop loop);

  /**
   * The same, timed and with its draw. The outcome is passed on by the thread that did the last of
   * the work.
   */
  default void serve(
      Step workload,
      Cancellation request,
      Loop loop,
      BiConsumer<byte[], @Nullable Throwable> then) {
    var _ = serve(workload, loop).whenComplete(then);
  }

  /** Starts background work, which belongs to no request. */
  CompletableFuture<byte[]> startAside(Step step, Loop loop);
}
