package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.workload.Step;
import java.util.concurrent.CompletableFuture;

/** Hands each request from the HTTP server's event loop to a worker, which interprets it. */
record BlockingEngine(BlockingInterpreter interpreter, Workers workers, Forks forks)
    implements Engine {
  @Override
  public CompletableFuture<byte[]> serve(Step workload, Loop loop) {
    var outcome = new CompletableFuture<byte[]>();
    serve(workload, new Stopwatch(), loop, outcome);
    return outcome;
  }

  @Override
  public void serve(
      Step workload, Stopwatch stopwatch, Loop loop, CompletableFuture<byte[]> outcome) {
    var cancellation = new Cancellation(stopwatch);
    workers.start(() -> interpreter.run(workload, cancellation), stopwatch, outcome);
  }

  @Override
  public CompletableFuture<byte[]> startAside(Step step, Loop loop) {
    return forks.fork(step, new Cancellation());
  }
}
