package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;

/**
 * Runs steps for an HTTP server: an interpreter, together with the threads that it runs on. Both
 * methods are called on the event loop that they are given.
 */
public interface Engine {
  /** Does a request's work. */
  CompletableFuture<byte[]> serve(Step workload, Loop loop);

  /** Starts background work, which belongs to no request. */
  CompletableFuture<byte[]> startAside(Step step, Loop loop);
}
