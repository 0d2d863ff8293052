package dev.asyncbench.generator;

import io.gatling.app.Runner;
import io.gatling.app.cli.GatlingArgsParser;
import io.gatling.commons.util.DefaultClock;
import io.gatling.core.actor.ActorSystem;
import io.gatling.core.config.GatlingConfiguration;
import io.gatling.javaapi.core.Simulation;
import io.gatling.netty.util.Transports;

/**
 * Gatling's runner, less its check for a newer version, which has no switch. Its other calls to the
 * outside, analytics and a warm-up request, are off in {@code gatling.conf}.
 */
class QuietGatling extends Runner {
  QuietGatling(Class<? extends Simulation> simulation, int loops, String resultsFolder) {
    super(
        new ActorSystem(),
        Transports.newEventLoopGroup(true, false, loops, "gatling"),
        new DefaultClock(),
        new GatlingArgsParser(
                new String[] {
                  "--simulation",
                  simulation.getName(),
                  "--no-reports",
                  "--results-folder",
                  resultsFolder
                })
            .parseArguments()
            .swap()
            .toOption()
            .get(),
        GatlingConfiguration.load());
  }

  @Override
  public final void displayVersionWarning() {}
}
