package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.FOREVER;
import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.compute;
import static dev.asyncbench.service.Steps.parallel;
import static dev.asyncbench.service.Steps.pause;
import static dev.asyncbench.service.Steps.sequence;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.RuntimeKind;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpHeaders;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every model gives the same replies, and makes the same calls to get them. */
class HttpContractIT {
  private static final List<Backend> BACKENDS =
      List.of(
          backend("a", 1),
          backend("slower", 30),
          backend("large", 0, 0, 300_000),
          backend("empty", 0, 0, 0),
          backend("broken", 0, 1, 10),
          backend("stuck", FOREVER));

  @EveryModel
  void repliesWithTheBodiesInTheOrderListed(Model model) throws IOException {
    Step workload =
        sequence(
            call("a"),
            parallel(call("slower"), call("large"), call("a")),
            compute(1),
            pause(1),
            call("empty"));
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, workload, sequence(), parallel())) {
      HttpResponse<byte[]> reply = rig.get(0);

      assertThat(reply.statusCode()).isEqualTo(200);
      assertThat(reply.body()).isEqualTo(rig.replyOf(0, "a", "slower", "large", "a"));
      // Kestrel always adds a date.
      assertThat(
              HttpHeaders.of(
                      reply.headers().map(),
                      (name, _) ->
                          model.runtime() == RuntimeKind.JVM || !name.equalsIgnoreCase("date"))
                  .map())
          .isEqualTo(
              Map.of(
                  "content-type",
                  List.of("text/plain"),
                  "content-length",
                  List.of("" + reply.body().length)));
      assertThat(Stream.of("a", "slower", "large", "empty").map(rig::calls))
          .containsExactly(2L, 1L, 1L, 1L);
      assertThat(rig.get(1).body()).isEqualTo(rig.replyOf(1));
      assertThat(rig.get(2).body()).isEqualTo(rig.replyOf(2));
      assertThat(rig.meter(Meters.SERVER_REQUESTS)).isEqualTo(3);
      assertThat(rig.meter(Meters.CLIENT_REQUESTS)).isEqualTo(5);
      assertThat(rig.meter(Meters.IN_FLIGHT)).isZero();
      assertThat(rig.meter(Meters.CALLS_IN_FLIGHT)).isZero();
      assertThat(rig.meter(Meters.CALLS_UNANSWERED)).isZero();
      assertThat(rig.meter(Meters.OS_REFUSALS)).isZero();
      Readings readings = rig.service.read();
      assertThat(readings.get(Meters.POOL_ACTIVE).isPresent())
          .isEqualTo(
              model.threads() == Model.Threads.POOL || model.runtime() == RuntimeKind.DOTNET);
      assertThat(readings.values())
          .doesNotContainKeys(Meters.DETACHED_OK, Meters.STALENESS + Meters.PEAK);
    }
  }

  @EveryModel
  void servesOnlyGetsOfItsRoutesAndInTheOrderAsked(Model model) throws IOException {
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, call("slower"), sequence());
        var socket = new Socket(rig.uri().getHost(), rig.uri().getPort())) {
      assertThat(rig.send("GET", "/").join().body()).isEqualTo(rig.replyOf(0, "slower"));
      assertThat(rig.send("GET", "/r1?x=1").join().body()).isEqualTo(rig.replyOf(1));
      assertThat(rig.send("GET", "/r2").join().statusCode()).isEqualTo(404);
      assertThat(rig.send("POST", "/r1").join().statusCode()).isEqualTo(404);

      socket.setSoTimeout((int) Rig.PATIENCE.toMillis());
      String pipelined =
          "GET /r0 HTTP/1.1\r\nHost: x\r\n\r\nGET /r1 HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(pipelined.getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .containsSubsequence("r0\n", "r1\n");
    }
  }

  @EveryModel
  void aBackendErrorIs502AndCostsNoConnection(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            Rig.settings(model, 1),
            Rig.PATIENCE,
            BACKENDS,
            sequence(call("broken"), call("a")))) {
      for (int i = 0; i < 5; i++) {
        assertThat(rig.get(0))
            .returns(502, HttpResponse::statusCode)
            .returns(new byte[0], HttpResponse::body);
      }

      assertThat(rig.calls("broken")).isEqualTo(5);
      assertThat(rig.calls("a")).isZero();
      assertThat(rig.meter(Meters.CONNECTIONS_OPEN)).isEqualTo(1);
      assertThat(rig.meter(Meters.CALLS_UNANSWERED)).isZero();
    }
  }

  @EveryModel
  void aRefusedCallIs502AndIsNotRepeated(Model model) throws IOException {
    var refusal =
        new Fault(Fault.Kind.REFUSAL, Duration.ZERO, Duration.ofMillis(FOREVER), Duration.ZERO);
    try (var rig =
        new Rig(AnyRuntime::start, model, List.of(backend("a", 0, 0, 10, refusal)), call("a"))) {
      assertThat(rig.status(0)).isEqualTo(200);
      rig.backend.openWindow();
      assertThat(List.of(rig.status(0), rig.status(0))).containsOnly(502);
      assertThat(rig.calls("a")).isEqualTo(3);
      assertThat(rig.meter(Meters.CALLS_UNANSWERED)).isEqualTo(2);
      rig.awaitMeter(Meters.CONNECTIONS_OPEN, 0);

      rig.backend.beginLevel(1);
      assertThat(rig.status(0)).isEqualTo(200);
    }
  }

  @EveryModel
  void aCallThatIsNeverAnsweredIs504(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            Rig.settings(model, null),
            Duration.ofMillis(100),
            BACKENDS,
            call("stuck"))) {
      assertThat(rig.status(0)).isEqualTo(504);
      rig.awaitMeter(Meters.CALLS_UNANSWERED, 1);
      rig.awaitConnectionsAfterCancelling(model, 0);
    }
  }

  @EveryModel
  void opensAConnectionForEachCallUnlessLimited(Model model) throws IOException {
    Step fanOut = new Step.Parallel(Collections.nCopies(60, call("stuck")));
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, fanOut)) {
      var reply = rig.send(0);
      rig.awaitCalls("stuck", 60);
      rig.backend.hurry();
      assertThat(reply.join().statusCode()).isEqualTo(200);
    }
  }

  @EveryModel
  void callsQueueForLimitedConnections(Model model) throws IOException {
    Step fanOut = new Step.Parallel(Collections.nCopies(5, call("stuck")));
    try (var rig =
        new Rig(AnyRuntime::start, Rig.settings(model, 3), Rig.PATIENCE, BACKENDS, fanOut)) {
      var first = rig.send(0);
      rig.awaitMeter(Meters.CONNECTIONS_AWAITED, 2);
      rig.awaitCalls("stuck", 3);
      assertThat(rig.meter(Meters.CALLS_IN_FLIGHT)).isEqualTo(5);

      rig.backend.hurry();
      assertThat(first.join().statusCode()).isEqualTo(200);
      assertThat(rig.sendMany(0, 8)).allMatch(reply -> reply.join().statusCode() == 200);
      assertThat(rig.meter(Meters.CONNECTIONS_OPEN)).isEqualTo(3);
    }
  }

  @EveryModel
  void workRunsToItsEndAfterTheClientHangsUp(Model model) throws IOException {
    try (var rig =
        new Rig(AnyRuntime::start, model, BACKENDS, sequence(call("stuck"), call("a")))) {
      try (var socket = new Socket(rig.uri().getHost(), rig.uri().getPort())) {
        socket.getOutputStream().write("GET / HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8));
        rig.awaitCalls("stuck", 1);
      }
      assertThat(rig.meter(Meters.IN_FLIGHT)).isEqualTo(1);

      rig.backend.hurry();
      rig.awaitMeter(Meters.IN_FLIGHT, 0);
      assertThat(rig.calls("a")).isEqualTo(1);
    }
  }
}
