package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.FOREVER;
import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.compute;
import static dev.asyncbench.service.Steps.detach;
import static dev.asyncbench.service.Steps.limit;
import static dev.asyncbench.service.Steps.parallel;
import static dev.asyncbench.service.Steps.pause;
import static dev.asyncbench.service.Steps.sequence;
import static dev.asyncbench.service.Steps.timeout;
import static dev.asyncbench.workload.Step.Limit.WhenFull.QUEUE;
import static dev.asyncbench.workload.Step.Limit.WhenFull.REJECT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.metrics.Guard;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.RuntimeKind;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each guard means the same in every model. */
class GuardContractIT {
  private static final List<Backend> BACKENDS =
      List.of(
          backend("a", 1),
          backend("slow", 100),
          backend("broken", 0, 1, 10),
          backend("stuck", FOREVER),
          backend("large", 0, 0, 16 << 20),
          backend(
              "flaky",
              1,
              0,
              10,
              new Fault(Fault.Kind.HANG, Duration.ZERO, millis(FOREVER), Duration.ZERO)));

  @EveryJvmModel
  void retriesBackOffAndKeepToTheirBudgetAndABreakerOpensAndCloses(Model model) throws IOException {
    var budget = new Step.Retry.Budget(0, 0.1);
    try (var rig =
        new Rig(
            AnyRuntime::start,
            model,
            BACKENDS,
            new Step.Retry(4, millis(20), call("broken"), 3, Step.Retry.Jitter.NONE, null),
            new Step.Retry(2, Duration.ZERO, call("broken"), 1, Step.Retry.Jitter.NONE, budget),
            new Step.Breaker(1, 0.5, millis(FOREVER), call("broken")),
            new Step.Breaker(2, 0.5, millis(1), call("broken")),
            new Step.Breaker(2, 0.5, millis(1), call("a")),
            timeout(1, new Step.Breaker(3, 0.5, millis(FOREVER), pause(FOREVER))))) {
      assertThat(rig.status(0)).isEqualTo(502);
      assertThat(millisIn(Activity.PAUSE, 0, rig)).isGreaterThanOrEqualTo(20 + 60 + 180);

      assertThat(statuses(rig, 1, 41)).containsOnly(502);
      assertThat(calls(1, rig))
          .as("ten saved, and one earned by each ten after the first")
          .isEqualTo(41 + 10 + 4);
      assertThat(refused(Guard.RETRY_BUDGET, rig)).isEqualTo(41 - 14);

      assertThat(statuses(rig, 2, 100)).containsOnly(502);
      assertThat(statuses(rig, 2, 5)).containsOnly(503);
      assertThat(calls(2, rig)).isEqualTo(100);
      assertThat(refused(Guard.BREAKER, rig)).isEqualTo(5);

      assertThat(statuses(rig, 3, 100)).containsOnly(502);
      Rig.eventually(() -> assertThat(statuses(rig, 4, 20)).containsOnly(200));
      Rig.eventually(
          () -> assertThat(rig.status(5)).as("a timeout around it counts too").isEqualTo(503));

      rig.service.beginLevel(1);
      assertThat(rig.status(2)).as("a level starts with it closed").isEqualTo(502);
    }
  }

  @EveryModel
  void aWaitForALimitOrAConnectionEndsInARefusal(Model model) throws IOException {
    ModelSettings usual = Rig.settings(model, null);
    var settings =
        new ModelSettings(
            model,
            usual.threads(),
            null,
            usual.continuation(),
            null,
            Map.of("stuck", 1),
            millis(50),
            usual.minThreads(),
            usual.context());
    try (var rig =
        new Rig(
            AnyRuntime::start,
            settings,
            Rig.PATIENCE,
            BACKENDS,
            detach(limit(1, QUEUE, call("stuck"))),
            new Step.Limit(0, 1, QUEUE, call("a"), false, "shared", millis(50)),
            call("stuck"),
            parallel(call("slow"), call("slow"), call("slow")))) {
      rig.get(0);
      rig.awaitCalls("stuck", 1);

      assertThat(List.of(rig.status(1), rig.status(2), rig.status(3)))
          .containsExactly(503, 503, 200);

      assertThat(List.of(refused(Guard.LIMIT, rig), refused(Guard.CONNECTION_WAIT, rig)))
          .containsOnly(1.0);
      if (model.runtime() == RuntimeKind.JVM) {
        assertThat(millisIn(Activity.LIMIT, 1, rig)).isGreaterThan(45);
        assertThat(millisIn(Activity.CONNECTION, 2, rig)).isGreaterThan(45);
      }
      assertThat(List.of(calls(0, rig), calls(1, rig), calls(2, rig), calls(3, rig)))
          .containsExactly(1.0, 0.0, 0.0, 3.0);
      rig.backend.hurry();
      rig.awaitMeter(Meters.DETACHED_OK, 1);
      assertThat(List.of(rig.status(1), rig.status(2)))
          .as("a refusal took no place")
          .containsOnly(200);
    }
  }

  @EveryJvmModel
  void aHedgeTakesTheFirstGoodTryAndAnAdaptiveLimitGrows(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            model,
            BACKENDS,
            new Step.Hedge(millis(FOREVER), call("a")),
            new Step.Hedge(millis(FOREVER), call("broken")),
            new Step.Hedge(millis(1500), call("flaky")),
            timeout(300, new Step.Hedge(millis(10), call("stuck"))),
            parallel(Collections.nCopies(20, adaptive(pause(400))).toArray(Step[]::new)),
            parallel(Collections.nCopies(23, adaptive(pause(400))).toArray(Step[]::new)))) {
      assertThat(List.of(rig.status(0), rig.status(1))).containsExactly(200, 502);
      assertThat(List.of(calls(0, rig), calls(1, rig))).as("a hedge is no retry").containsOnly(1.0);

      rig.backend.openWindow();
      var hedged = rig.send(2);
      rig.awaitCalls("flaky", 1);
      rig.backend.beginLevel(1);
      assertThat(hedged.join().body()).isEqualTo(rig.replyOf(2, "flaky"));
      assertThat(rig.calls("flaky")).isEqualTo(2);
      assertThat(rig.status(3)).isEqualTo(504);
      rig.awaitMeter(Meters.CALLS_IN_FLIGHT, 0);

      assertThat(rig.status(5)).isEqualTo(503);
      Rig.eventually(() -> assertThat(List.of(rig.status(4), rig.status(5))).containsOnly(200));
      rig.service.beginLevel(1);
      assertThat(rig.status(5)).as("a level starts afresh").isEqualTo(503);
    }
  }

  @EveryJvmModel
  void theActivitiesOfARequestAddUpToItsTime(Model model) throws IOException {
    Step workload =
        sequence(
            compute(20),
            parallel(call("a"), sequence(call("slow"), pause(150))),
            new Step.Hedge(millis(10), call("slow")),
            detach(pause(FOREVER)));
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, workload)) {
      long start = System.nanoTime();
      assertThat(rig.status(0)).isEqualTo(200);
      double seen = (System.nanoTime() - start) / 1e6;

      assertThat(millisIn(Activity.BACKEND, 0, rig)).isGreaterThan(199);
      assertThat(millisIn(Activity.PAUSE, 0, rig)).isGreaterThan(149);
      assertThat(millisIn(Activity.CPU, 0, rig)).isGreaterThan(5);
      assertThat(Stream.of(Activity.values()).mapToDouble(each -> millisIn(each, 0, rig)).sum())
          .isLessThan(seen);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "ASYNC_OVER_SYNC", "SYNC_OVER_ASYNC"})
  void aFullQueueRefuses(Model model) throws IOException {
    try (var rig =
        new Rig(AnyRuntime::start, oneThread(model, 2), Rig.PATIENCE, BACKENDS, call("stuck"))) {
      var admitted = rig.sendMany(0, 3);
      rig.awaitMeter(Meters.POOL_QUEUED, 2);

      assertThat(rig.status(0)).isEqualTo(503);

      rig.backend.hurry();
      assertThat(admitted).allMatch(reply -> reply.join().statusCode() == 200);
      assertThat(refused(Guard.QUEUE, rig)).isOne();
      assertThat(rig.meter(Meters.OS_REFUSALS)).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "SYNC_OVER_ASYNC"})
  void aBlockingModelHoldsItsThreadUntilTheClientHasReadOrLeft(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            oneThread(model, 0),
            Rig.PATIENCE,
            BACKENDS,
            call("large"),
            call("a"))) {
      for (boolean reads : List.of(true, false)) {
        try (Socket reader = beginLargeReply(rig)) {
          assertThat(rig.status(1)).isEqualTo(503);
          if (reads) {
            reader.getInputStream().skipNBytes(16 << 20);
            rig.awaitMeter(Meters.POOL_ACTIVE, 0);
          }
        }
        rig.awaitMeter(Meters.POOL_ACTIVE, 0);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NETTY", "UNDERTOW_ASYNC", "ASYNC_OVER_SYNC"})
  void aNonBlockingModelServesOthersMeanwhile(Model model) throws IOException {
    try (var rig =
            new Rig(
                AnyRuntime::start,
                oneThread(model, null),
                Rig.PATIENCE,
                BACKENDS,
                call("large"),
                call("a"));
        Socket _ = beginLargeReply(rig)) {
      assertThat(rig.status(1)).isEqualTo(200);
    }
  }

  private static Socket beginLargeReply(Rig rig) throws IOException {
    var socket = new Socket();
    socket.setReceiveBufferSize(16 << 10);
    socket.connect(new InetSocketAddress(rig.uri().getHost(), rig.uri().getPort()));
    socket.getOutputStream().write("GET /r0 HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8));
    assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 200");
    return socket;
  }

  private static ModelSettings oneThread(Model model, Integer queue) {
    return new ModelSettings(
        model, 1, null, ModelSettings.Continuation.ELSEWHERE, queue, Map.of(), null);
  }

  private static Step adaptive(Step body) {
    return new Step.Limit(0, Step.Limit.FIRST_ADAPTIVE_MAX, REJECT, body, true, null, null);
  }

  private static List<Integer> statuses(Rig rig, int route, int count) {
    return IntStream.range(0, count).mapToObj(_ -> rig.status(route)).toList();
  }

  private static double calls(int route, Rig rig) {
    return rig.meter(Meters.series(Meters.ROUTE_CALLS, "r" + route));
  }

  private static double millisIn(Activity activity, int route, Rig rig) {
    return 1e3 * rig.meter(Meters.series(Meters.REQUEST_TIME, activity.key(), "r" + route));
  }

  private static double refused(Guard guard, Rig rig) {
    return rig.meter(Meters.series(Meters.REFUSED, guard.key()));
  }

  private static Duration millis(int millis) {
    return Duration.ofMillis(millis);
  }
}
