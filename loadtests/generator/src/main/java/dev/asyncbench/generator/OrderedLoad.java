package dev.asyncbench.generator;

import static io.gatling.javaapi.core.CoreDsl.atOnceUsers;
import static io.gatling.javaapi.core.CoreDsl.scenario;
import static io.gatling.javaapi.http.HttpDsl.http;

import io.gatling.core.action.Action;
import io.gatling.core.structure.ScenarioContext;
import io.gatling.javaapi.core.ActionBuilder;
import io.gatling.javaapi.core.Simulation;
import java.util.concurrent.CompletableFuture;

/**
 * The simulation. Gatling's injection works in whole milliseconds and must be fixed before a run,
 * so it injects one user, who stays, and {@link Dispatcher} sends each request in a copy of that
 * user's session.
 */
public final class OrderedLoad extends Simulation {
  /** Static because Gatling constructs the simulation itself. */
  static final CompletableFuture<Engine> STARTED = new CompletableFuture<>();

  public OrderedLoad() {
    ActionBuilder handOver = () -> (context, _) -> handOver(context);
    setUp(scenario("asyncbench").exec(handOver).injectOpen(atOnceUsers(1)))
        .protocols(
            http.shareConnections()
                .disableWarmUp()
                .disableCaching()
                .disableFollowRedirect()
                .disableAutoReferer()
                .disableAutoOrigin()
                .disableUrlEncoding());
  }

  private static Action handOver(ScenarioContext context) {
    Action handOver = new SessionAction(user -> STARTED.complete(new Engine(context, user)));
    // Never sent. Gatling prepares a user only for the protocols that the scenario has built on.
    http("unsent").get("http://127.0.0.1/").asScala().build(context, handOver);
    return handOver;
  }
}
