package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Hands each request from the HTTP server's event loop to a worker, which interprets it. */
record BlockingEngine(BlockingInterpreter interpreter, Workers workers, Forks forks)
    implements Engine {
  @Override
  public CompletableFuture<byte[]> serve(Step workload, Loop loop) {
    return workers.start(() -> interpreter.run(workload, new Cancellation()));
  }

  @Override
  public void serve(
      Step workload,
      Cancellation request,
      Loop loop,
      BiConsumer<byte[], @Nullable Throwable> then) {
    // Attached before the work starts, so that a worker always writes its own reply.
    var outcome = new CompletableFuture<byte[]>();
    var _ = outcome.whenComplete(then);
    workers.start(() -> interpreter.run(workload, request), request.stopwatch(), outcome);
  }

  @Override
  public CompletableFuture<byte[]> startAside(Step step, Loop loop) {
    return forks.fork(step, new Cancellation());
  }
}
