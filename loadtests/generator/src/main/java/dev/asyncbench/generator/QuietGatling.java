package dev.asyncbench.generator;

import io.gatling.app.Runner;
import io.gatling.app.cli.GatlingArgsParser;
import io.gatling.commons.util.DefaultClock;
import io.gatling.core.actor.ActorSystem;
import io.gatling.core.config.GatlingConfiguration;
import io.gatling.core.scenario.SimulationParams;
import io.gatling.core.stats.StatsEngine;
import io.gatling.core.stats.writer.RunMessage;
import io.gatling.netty.util.Transports;
import java.util.concurrent.CompletableFuture;

/**
 * Gatling's runner, less its log file and its check for a newer version, which has no switch. Its
 * other calls to the outside, analytics and a warm-up request, are off in {@code gatling.conf}.
 */
final class QuietGatling extends Runner {
  private static final String[] ARGUMENTS = {
    "--simulation", OrderedLoad.class.getName(), "--no-reports", "--results-folder", "unused"
  };

  private QuietGatling(GatlingConfiguration configuration) {
    super(
        new ActorSystem(),
        Transports.newEventLoopGroup(true, false, 1, "gatling"),
        new DefaultClock(),
        new GatlingArgsParser(ARGUMENTS).parseArguments().swap().toOption().get(),
        configuration);
  }

  /** Runs the simulation on a thread of its own, for as long as the process lives. */
  static CompletableFuture<Engine> start() {
    Thread.ofPlatform()
        .name("gatling-runner")
        .daemon()
        .uncaughtExceptionHandler(
            (_, failure) -> OrderedLoad.STARTED.completeExceptionally(failure))
        .start(() -> new QuietGatling(GatlingConfiguration.load()).run());
    return OrderedLoad.STARTED;
  }

  @Override
  public void displayVersionWarning() {}

  @Override
  public StatsEngine newStatsEngine(SimulationParams parameters, RunMessage run) {
    return new LastOutcome();
  }
}
