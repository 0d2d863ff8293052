package dev.asyncbench.generator;

import static io.gatling.javaapi.core.CoreDsl.atOnceUsers;
import static io.gatling.javaapi.core.CoreDsl.scenario;
import static io.gatling.javaapi.http.HttpDsl.http;

import io.gatling.core.CoreComponents;
import io.gatling.core.action.Action;
import io.gatling.core.structure.ScenarioContext;
import io.gatling.http.protocol.HttpComponents;
import io.gatling.http.protocol.HttpProtocol;
import io.gatling.javaapi.core.ActionBuilder;
import io.gatling.javaapi.core.Simulation;
import io.netty.channel.EventLoop;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.StreamSupport;

/**
 * The simulation. Gatling's injection works in whole milliseconds and must be fixed before a run,
 * so it injects one user, who stays, and {@link Dispatcher} sends each request in a copy of that
 * user's session. There is an {@link Engine} for each of Gatling's event loops.
 */
public final class OrderedLoad extends Simulation {
  /** Static because Gatling constructs the simulation itself. */
  static final CompletableFuture<List<Engine>> STARTED = new CompletableFuture<>();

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
    // Asked for now, since Gatling prepares a user only for the protocols that a scenario has used.
    HttpComponents protocol =
        context.protocolComponentsRegistry().components(HttpProtocol.HttpProtocolKey());
    return new SessionAction(
        user -> {
          try {
            CoreComponents core = context.coreComponents();
            STARTED.complete(
                StreamSupport.stream(core.eventLoopGroup().spliterator(), false)
                    .map(loop -> new Engine(core, protocol, user, (EventLoop) loop))
                    .toList());
          } catch (RuntimeException | Error failure) {
            STARTED.completeExceptionally(failure);
          }
        });
  }
}
