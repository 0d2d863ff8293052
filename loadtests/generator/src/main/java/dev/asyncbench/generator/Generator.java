package dev.asyncbench.generator;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Role;
import dev.asyncbench.role.Share;
import io.gatling.core.scenario.SimulationParams;
import io.gatling.core.stats.StatsEngine;
import io.gatling.core.stats.writer.RunMessage;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Hands load orders to one long simulation, so that Gatling starts once and stays warm. */
final class Generator implements Role {
  private final Telemetry telemetry;
  private final Engine engine;
  private ClientMeters meters;
  private CompletableFuture<LoadResult> result = new CompletableFuture<>();

  Generator(Telemetry telemetry) throws ExecutionException, InterruptedException {
    this.telemetry = telemetry;
    meters = new ClientMeters(telemetry);
    Thread.ofPlatform()
        .name("gatling-runner")
        .daemon()
        .uncaughtExceptionHandler(
            (_, failure) -> OrderedLoad.STARTED.completeExceptionally(failure))
        .start(() -> new Unlogged().run());
    engine = OrderedLoad.STARTED.get();
  }

  @Override
  public void relabelled() {
    // Or a service's counters would jump by all that other services were sent since its last trial.
    meters = new ClientMeters(telemetry);
  }

  @Override
  public void closeConnections() {
    engine.closeConnections();
  }

  @Override
  public void startLoad(LoadOrder order, Share share) {
    result = new Dispatcher(order, share, engine, meters).start();
  }

  @Override
  public Optional<LoadResult> awaitLoad(Duration atMost) {
    try {
      return Optional.of(result.get(atMost.toNanos(), TimeUnit.NANOSECONDS));
    } catch (TimeoutException stillRunning) {
      return Optional.empty();
    } catch (ExecutionException | InterruptedException failure) {
      throw new IllegalStateException("the load could not be sent", failure);
    }
  }

  @Override
  public void close() {
    // Gatling has nothing to save, and its threads end with the process.
  }

  /** Keeps the last outcome, in place of a log file that would grow with every request. */
  private static final class Unlogged extends QuietGatling {
    Unlogged() {
      super(OrderedLoad.class, "unused");
    }

    @Override
    public StatsEngine newStatsEngine(SimulationParams parameters, RunMessage run) {
      return new LastOutcome();
    }
  }
}
