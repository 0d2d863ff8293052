package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;

/**
 * An interpreter and the place where it runs. Both methods are called on the loop they are given.
 */
public interface Engine {
  /** Does a request's work. */
  CompletableFuture<byte[]> serve(Step workload, Loop loop);

  /** Does work that belongs to no request. */
  CompletableFuture<byte[]> startAside(Step step, Loop loop);
}
