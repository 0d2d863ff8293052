package dev.asyncbench.generator;

import static io.gatling.javaapi.core.CoreDsl.constantUsersPerSec;
import static io.gatling.javaapi.core.CoreDsl.scenario;
import static io.gatling.javaapi.http.HttpDsl.http;
import static io.gatling.javaapi.http.HttpDsl.status;

import io.gatling.javaapi.core.Simulation;
import java.time.Duration;

/** An open loop as Gatling's own guide would write it, for the benchmark to compare ours with. */
public final class StockLoad extends Simulation {
  public StockLoad() {
    setUp(
            scenario("stock")
                .exec(http("request").get(System.getProperty("url")).check(status().is(200)))
                .injectOpen(
                    constantUsersPerSec(Integer.getInteger("rate"))
                        .during(Duration.ofSeconds(Integer.getInteger("seconds")))
                        .randomized()))
        .protocols(http.shareConnections());
  }

  public static void main(String[] args) {
    new QuietGatling(StockLoad.class, 1, System.getProperty("results")).run();
    System.exit(0);
  }
}
