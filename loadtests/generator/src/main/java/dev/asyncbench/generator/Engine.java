package dev.asyncbench.generator;

import static io.gatling.javaapi.core.CoreDsl.ByteArrayBody;
import static io.gatling.javaapi.core.CoreDsl.bodyBytes;
import static io.gatling.javaapi.http.HttpDsl.http;
import static io.gatling.javaapi.http.HttpDsl.status;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.metrics.Heartbeat;
import dev.asyncbench.metrics.SpinBreaker;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Reply;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import io.gatling.core.CoreComponents;
import io.gatling.core.action.Action;
import io.gatling.core.config.GatlingConfiguration;
import io.gatling.core.session.Session;
import io.gatling.http.action.HttpRequestAction;
import io.gatling.http.engine.HttpClientFactory;
import io.gatling.http.engine.HttpEngine;
import io.gatling.http.engine.response.DefaultStatsProcessor;
import io.gatling.http.engine.tx.HttpTxExecutor;
import io.gatling.http.protocol.HttpComponents;
import io.gatling.http.request.HttpRequestDef;
import io.gatling.http.request.builder.HttpRequestBuilder;
import io.gatling.http.util.SslContextsFactory;
import io.gatling.javaapi.http.HttpRequestActionBuilder;
import io.netty.channel.EventLoop;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One event loop of the running simulation, with its own connections. It builds requests. */
final class Engine {
  private final LastOutcome outcome = new LastOutcome();
  private final CoreComponents core;
  private final HttpComponents protocol;
  private final Session user;
  private final SendOnceClient client;
  private final HttpTxExecutor executor;
  private final Heartbeat heartbeat;

  /** Gatling's own parts, put together around a {@link SendOnceClient}. */
  Engine(CoreComponents shared, HttpComponents protocol, Session injected, EventLoop loop) {
    core =
        new CoreComponents(
            shared.actorSystem(),
            shared.eventLoopGroup(),
            shared.controller(),
            shared.throttler(),
            outcome,
            shared.clock(),
            shared.exit(),
            shared.configuration());
    this.protocol = protocol;
    user =
        injected.copy(
            injected.scenario(),
            injected.userId(),
            injected.attributes(),
            injected.baseStatus(),
            injected.blockStack(),
            injected.onExit(),
            loop);
    GatlingConfiguration settings = core.configuration();
    var tls = new SslContextsFactory(settings.ssl(), settings.http().enableHostnameVerification());
    client = new SendOnceClient(new HttpClientFactory(tls, settings).newClient(), outcome);
    executor =
        new HttpTxExecutor(
            core,
            new HttpEngine(tls, client, core.eventLoopGroup(), core.clock(), settings),
            protocol.httpCaches(),
            new DefaultStatsProcessor(core.statsEngine()),
            protocol.httpProtocol());
    heartbeat = new Heartbeat(loop);
    SpinBreaker.watch(loop, heartbeat);
  }

  Session user() {
    return user;
  }

  EventLoop loop() {
    return user.eventLoop();
  }

  Heartbeat heartbeat() {
    return heartbeat;
  }

  LastOutcome lastOutcome() {
    return outcome;
  }

  /** Sends a request from the loop, on a connection of this pool. */
  void send(Action request, Session session, long pool) {
    client.usePool(pool);
    request.$bang(session);
  }

  /** Closes a pool's idle connections. */
  void closePool(long pool) {
    client.flushClientIdChannels(pool, loop());
  }

  /** Closes every idle connection, and waits for that. Not for the event loop to call. */
  void closeConnections() {
    loop().submit(() -> closePool(SendOnceClient.SHARED_POOL)).syncUninterruptibly();
  }

  /** A checked request. Text goes in as functions, so Gatling never reads it as an expression. */
  Action request(LoadOrder.Target target, LoadOrder order, Consumer<Session> whenEnded) {
    Route route = target.route();
    Request request = route.request();
    HttpRequestActionBuilder builder =
        http("request")
            .httpRequest(request.method(), _ -> target.url())
            .requestTimeout(order.timeout());
    for (Map.Entry<String, String> header : request.headers().entrySet()) {
      builder = builder.header(header.getKey(), _ -> header.getValue());
    }
    String body = request.body();
    if (body != null) {
      builder = builder.body(ByteArrayBody(body.getBytes(UTF_8)));
    }
    Integer expected = request.status();
    builder =
        builder.check(
            status()
                .validate(
                    "expected",
                    (status, _) -> {
                      boolean good = expected == null ? status / 100 == 2 : expected.equals(status);
                      if (!good) {
                        throw new Rejection("status " + status);
                      }
                      return status;
                    }));
    Step workload = route.workload();
    if (workload != null) {
      Predicate<byte[]> owed = new Reply(route.name(), workload, order.backends())::accepts;
      builder =
          builder.check(
              bodyBytes()
                  .validate(
                      "expected",
                      (bytes, _) -> {
                        if (!owed.test(bytes)) {
                          throw new Rejection(LastOutcome.WRONG_CONTENT);
                        }
                        return bytes;
                      }));
    }
    HttpRequestDef definition =
        ((HttpRequestBuilder) builder.asScala())
            .build(protocol.httpCaches(), protocol.httpProtocol(), false, core.configuration());
    return new HttpRequestAction(definition, executor, core, new SessionAction(whenEnded));
  }

  /** How a Gatling check fails. It has no stack trace, as a failing service causes thousands. */
  private static final class Rejection extends RuntimeException {
    Rejection(String why) {
      super(why, null, false, false);
    }
  }
}
