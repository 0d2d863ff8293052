package dev.asyncbench.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.backend.BackendMain;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Reply;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.RuntimeKind;
import dev.asyncbench.workload.Step;
import dev.asyncbench.workload.Work;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;

/** A service on real sockets, with its backends in this JVM. Its routes are r0, r1 and so on. */
final class Rig implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final double WORK_PER_MICRO = Work.calibrate();

  final Telemetry backendMeters = new Telemetry(Map.of());
  final Role backend;
  final RunningService service;
  private final List<Backend> backends;
  private final List<Route> routes = new ArrayList<>();
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  Rig(RunningService.Starter starter, Model model, List<Backend> backends, Step... workloads)
      throws IOException {
    this(starter, settings(model, null), PATIENCE, backends, workloads);
  }

  Rig(
      RunningService.Starter starter,
      ModelSettings settings,
      Duration callTimeout,
      List<Backend> backends,
      Step... workloads)
      throws IOException {
    this.backends = backends;
    for (Step workload : workloads) {
      routes.add(new Route("r" + routes.size(), 1, workload, Request.DEFAULT));
    }
    var station = Assignment.Station.loopback(Map.of());
    backend = BackendMain.start(new Assignment.OfBackend(station, backends), backendMeters);
    try {
      service =
          starter.start(
              new Assignment.OfService(
                  station,
                  settings,
                  routes,
                  backends,
                  backend.addresses(),
                  callTimeout,
                  WORK_PER_MICRO));
    } catch (RuntimeException failure) {
      backend.close();
      throw failure;
    }
  }

  /** With several loops, so that work crosses between them and a blocked loop leaves others. */
  static ModelSettings settings(Model model, Integer connections) {
    Integer threads =
        model.threads() == Model.Threads.LOOPS
            ? Integer.valueOf(4)
            : ModelSettings.defaults(model).threads();
    return new ModelSettings(
        model,
        threads,
        connections,
        ModelSettings.Continuation.POOL,
        null,
        Map.of(),
        null,
        minThreads(model),
        ModelSettings.Context.NONE);
  }

  /** As many as a JVM pool has, so that no test waits for .NET's to grow. */
  static Integer minThreads(Model model) {
    return model.runtime() == RuntimeKind.DOTNET ? Integer.valueOf(Model.DEFAULT_POOL_SIZE) : null;
  }

  URI uri() {
    return URI.create(service.addresses().get(Role.SERVICE));
  }

  CompletableFuture<HttpResponse<byte[]>> send(String method, String path) {
    var request =
        HttpRequest.newBuilder(URI.create(uri() + path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .timeout(PATIENCE);
    return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
  }

  CompletableFuture<HttpResponse<byte[]>> send(int route) {
    return send("GET", routes.get(route).path());
  }

  List<CompletableFuture<HttpResponse<byte[]>>> sendMany(int route, int count) {
    return IntStream.range(0, count).mapToObj(_ -> send(route)).toList();
  }

  HttpResponse<byte[]> get(int route) {
    return send(route).join();
  }

  int status(int route) {
    return get(route).statusCode();
  }

  /** A route's reply when exactly these backends contribute to it. */
  byte[] replyOf(int route, String... called) {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(Reply.heading(routes.get(route).name()));
    for (String name : called) {
      backends.stream()
          .filter(each -> each.name().equals(name))
          .map(Reply::payload)
          .forEach(bytes::writeBytes);
    }
    return bytes.toByteArray();
  }

  long calls(String backendName) {
    return (long)
        backendMeters
            .registry()
            .get(Meters.BACKEND_CALLS)
            .tag("backend", backendName)
            .counter()
            .count();
  }

  double meter(String name) {
    return service.read().get(name).orElseThrow();
  }

  void awaitMeter(String name, double value) {
    eventually(() -> assertThat(meter(name)).as(name).isEqualTo(value));
  }

  /** .NET finishes opening the connection of a call that was cancelled meanwhile, and keeps it. */
  void awaitConnectionsAfterCancelling(Model model, int open) {
    int spare = model.runtime() == RuntimeKind.DOTNET ? 1 : 0;
    eventually(
        () ->
            assertThat(meter(Meters.CONNECTIONS_OPEN))
                .isBetween((double) open, (double) open + spare));
  }

  void awaitCalls(String backendName, long count) {
    eventually(() -> assertThat(calls(backendName)).isEqualTo(count));
  }

  static void eventually(Runnable assertion) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(PATIENCE)
        .untilAsserted(assertion::run);
  }

  @Override
  public void close() {
    client.shutdownNow();
    backend.hurry();
    service.close();
    backend.close();

    backendMeters.close();
  }
}
