package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;

/**
 * Runs steps for an HTTP server: an interpreter, together with the threads that it runs on. Each
 * method is called on the event loop that it is given.
 */
public interface Engine {
  /** Does a request's work. */
  CompletableFuture<byte[]> serve(Step workload, Loop loop);

  /** The same, timed. The outcome is passed on by the thread that did the last of the work. */
  default void serve(
      Step workload, Stopwatch stopwatch, Loop loop, CompletableFuture<byte[]> outcome) {
    Yields.relay(serve(workload, loop), outcome);
  }

  /** Starts background work, which belongs to no request. */
  CompletableFuture<byte[]> startAside(Step step, Loop loop);
}
