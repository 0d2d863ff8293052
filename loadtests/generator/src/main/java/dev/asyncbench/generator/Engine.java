package dev.asyncbench.generator;

import static io.gatling.javaapi.core.CoreDsl.ByteArrayBody;
import static io.gatling.javaapi.core.CoreDsl.bodyBytes;
import static io.gatling.javaapi.http.HttpDsl.http;
import static io.gatling.javaapi.http.HttpDsl.status;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Reply;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import io.gatling.core.action.Action;
import io.gatling.core.session.Session;
import io.gatling.core.structure.ScenarioContext;
import io.gatling.javaapi.http.HttpRequestActionBuilder;
import io.netty.channel.EventLoop;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The running simulation, from which requests are built. */
record Engine(ScenarioContext context, Session user) {
  EventLoop loop() {
    return user.eventLoop();
  }

  LastOutcome lastOutcome() {
    return (LastOutcome) context.coreComponents().statsEngine();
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
    return builder.asScala().build(context, new SessionAction(whenEnded));
  }

  /** How a Gatling check fails. It has no stack trace, as a failing service causes thousands. */
  private static final class Rejection extends RuntimeException {
    Rejection(String why) {
      super(why, null, false, false);
    }
  }
}
