package dev.asyncbench.service.front;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Occupancy;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Engine;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Yields;
import dev.asyncbench.workload.Reply;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import io.micrometer.core.instrument.Timer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Takes a request from either front to its reply, and meters it. Any thread may call it. */
public final class Router {
  static final String CONTENT_TYPE = "text/plain";
  private static final int OK = 200;
  private static final int NOT_FOUND = 404;
  private static final String DRAW = Step.Maybe.DRAW + "=";

  /** Writes a reply. It is called once, on the thread where the work ended. */
  interface Responder {
    void respond(int status, byte[] body);
  }

  private final Map<String, Endpoint> endpoints = new HashMap<>();
  private final Engine engine;
  private final Telemetry telemetry;
  private final Occupancy inFlight;

  public Router(List<Route> routes, Engine engine, Telemetry telemetry) {
    this.engine = engine;
    this.telemetry = telemetry;
    inFlight = telemetry.occupancy(Meters.IN_FLIGHT);
    for (Route route : routes) {
      if (route.workload() != null) {
        var endpoint = new Endpoint(route, route.workload());
        endpoints.put(route.path(), endpoint);
        endpoints.putIfAbsent("/", endpoint);
      }
    }
  }

  /** Call it on the loop that read the request, with the path and query as they were sent. */
  void handle(boolean isGet, String path, String query, Loop loop, Responder responder) {
    Endpoint endpoint = isGet ? endpoints.get(path) : null;
    if (endpoint == null) {
      responder.respond(NOT_FOUND, Yields.NOTHING);
      return;
    }
    long readAt = System.nanoTime();
    inFlight.enter();
    Stopwatch stopwatch = endpoint.meters.start(readAt);
    BiConsumer<byte[], @Nullable Throwable> reply =
        (yielded, failure) -> {
          int status = failure == null ? OK : StepFailure.of(failure).kind().status();
          byte[] body =
              failure == null ? Yields.join(List.of(endpoint.heading, yielded)) : Yields.NOTHING;
          // Counted first, so a client that has its reply finds it in the meters.
          endpoint.timer(status).record(System.nanoTime() - readAt, TimeUnit.NANOSECONDS);
          endpoint.meters.stop(stopwatch, readAt);
          inFlight.leave();
          responder.respond(status, body);
        };
    try {
      engine.serve(
          endpoint.workload,
          new Cancellation(stopwatch, endpoint.hasChoices ? drawIn(query) : 0),
          loop,
          reply);
    } catch (RuntimeException failure) {
      reply.accept(Yields.NOTHING, failure);
    }
  }

  /** A request that does not come from the generator has none, and is given one at random. */
  private static long drawIn(String query) {
    try {
      if (query.startsWith(DRAW)) {
        return Long.parseLong(query, DRAW.length(), query.length(), 10);
      }
    } catch (NumberFormatException _) {
      // The same as none.
    }
    return ThreadLocalRandom.current().nextLong();
  }

  private final class Endpoint {
    final Step workload;
    final boolean hasChoices;
    final byte[] heading;
    final RouteMeters meters;
    private final String path;
    private final Timer ok;
    private final Map<Integer, Timer> failures = new ConcurrentHashMap<>();

    Endpoint(Route route, Step workload) {
      this.workload = workload;
      hasChoices = workload.hasChoices();
      heading = Reply.heading(route.name());
      meters = new RouteMeters(route.name(), telemetry);
      path = route.path();
      ok = register(OK);
    }

    Timer timer(int status) {
      return status == OK ? ok : failures.computeIfAbsent(status, this::register);
    }

    private Timer register(int status) {
      return telemetry.timer(Meters.SERVER_REQUESTS, "uri", path, "status", String.valueOf(status));
    }
  }
}
