package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.FOREVER;
import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.compute;
import static dev.asyncbench.service.Steps.detach;
import static dev.asyncbench.service.Steps.limit;
import static dev.asyncbench.service.Steps.sequence;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.PrometheusEndpoint;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Where the models are meant to differ. */
class ThreadingTest {
  private static final List<Backend> BACKENDS =
      List.of(backend("a", 50), backend("stuck", FOREVER));

  private static Rig rig(
      Model model, Integer threads, ModelSettings.Continuation continuation, Step... workloads)
      throws IOException {
    return new Rig(
        InThisJvm::new,
        new ModelSettings(model, threads, null, continuation),
        Rig.PATIENCE,
        BACKENDS,
        workloads);
  }

  private static Rig rig(Model model, Integer threads, Step... workloads) throws IOException {
    return rig(model, threads, ModelSettings.Continuation.POOL, workloads);
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "ASYNC_OVER_SYNC"})
  void aFullPoolQueuesRequestsAndCanStillBeScraped(Model model) throws Exception {
    try (var rig = rig(model, 4, call("stuck"));
        var endpoint =
            new PrometheusEndpoint(
                ((InThisJvm) rig.service).telemetry,
                new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0))) {
      var replies = rig.sendMany(0, 10);
      rig.awaitMeter(Meters.POOL_QUEUED, 6);
      rig.awaitCalls("stuck", 4);
      try (InputStream page =
          URI.create("http://127.0.0.1:" + endpoint.port() + "/metrics").toURL().openStream()) {
        assertThat(new String(page.readAllBytes(), UTF_8))
            .contains("executor_active_threads 4.0", "asyncbench_requests_in_flight 10.0");
      }

      rig.backend.hurry();
      assertThat(replies).allMatch(reply -> reply.join().statusCode() == 200);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "THREAD_PER_REQUEST", "VIRTUAL", "UNDERTOW_ASYNC", "NETTY"})
  void onlySomeModelsNeedAPlatformThreadForEachWaitingRequest(Model model) throws IOException {
    int waiting = 100 + Runtime.getRuntime().availableProcessors();
    try (var rig = rig(model, model == Model.POOL ? 2 * waiting : 1, call("stuck"))) {
      Set<Thread> before = Thread.getAllStackTraces().keySet();
      var replies = rig.sendMany(0, waiting);
      rig.awaitCalls("stuck", waiting);

      // Whatever they run and are called, apart from those of this test's own HTTP client.
      long added =
          Thread.getAllStackTraces().keySet().stream()
              .filter(
                  thread -> !before.contains(thread) && !thread.getName().startsWith("HttpClient-"))
              .filter(thread -> !thread.getName().startsWith("ForkJoinPool.commonPool"))
              .count();
      if (model.waitingHoldsPlatformThread()) {
        assertThat(added).isGreaterThanOrEqualTo(waiting);
      } else {
        // Virtual threads start a carrier for each CPU.
        int carriers = model == Model.VIRTUAL ? Runtime.getRuntime().availableProcessors() : 0;
        assertThat(added).isLessThan(carriers + 10);
      }
      rig.backend.hurry();
      assertThat(replies).allMatch(reply -> reply.join().statusCode() == 200);
    }
  }

  @Test
  void aPoolReusesIdleThreadsBeforeItGrows() throws IOException {
    try (var rig = rig(Model.POOL, 200, sequence())) {
      rig.get(0);
      double before = rig.meter(Meters.THREADS_STARTED);
      for (int i = 0; i < 200; i++) {
        rig.get(0);
      }
      assertThat(rig.meter(Meters.THREADS_STARTED) - before).isLessThan(50);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POOL", "THREAD_PER_REQUEST", "ASYNC_OVER_SYNC", "SYNC_OVER_ASYNC"})
  void retiredWorkersEndAndOthersServeInTheirPlace(Model model) throws IOException {
    Set<Thread> ofOtherTests = workers();
    try (var rig = rig(model, 200, new Step.Parallel(Collections.nCopies(5, call("stuck"))))) {
      var replies = rig.sendMany(0, 8);
      rig.awaitCalls("stuck", 40);
      assertThat(workers()).filteredOn(each -> !ofOtherTests.contains(each)).hasSizeGreaterThan(39);
      rig.backend.hurry();
      assertThat(replies).allMatch(reply -> reply.join().statusCode() == 200);

      Rig.eventually(
          () -> {
            rig.service.retireThreads();
            assertThat(ofOtherTests).containsAll(workers());
          });
      double retired = rig.meter(Meters.THREADS_RETIRED);
      assertThat(retired).isGreaterThanOrEqualTo(40);
      rig.service.retireThreads();
      assertThat(rig.meter(Meters.THREADS_RETIRED)).as("none has started since").isEqualTo(retired);
      assertThat(rig.status(0)).isEqualTo(200);
    }
  }

  private static Set<Thread> workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("(pool|fork|request)-\\d+"))
        .collect(Collectors.toSet());
  }

  @Test
  void syncOverAsyncDeadlocksOnceItsPoolIsFullOfWaiters() throws IOException {
    try (var rig = rig(Model.SYNC_OVER_ASYNC, 2, call("stuck"))) {
      var replies = rig.sendMany(0, 2);
      rig.awaitCalls("stuck", 2);
      rig.backend.hurry();
      rig.service.hurry();

      rig.awaitMeter(Meters.POOL_QUEUED, 2);
      assertThat(rig.meter(Meters.CALLS_IN_FLIGHT)).as("the backend has answered").isZero();
      assertThatThrownBy(() -> replies.getFirst().get(300, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
    }
  }

  @Test
  void syncOverAsyncDoesNotDeadlockIfItContinuesElsewhere() throws IOException {
    try (var rig = rig(Model.SYNC_OVER_ASYNC, 1, ModelSettings.Continuation.ELSEWHERE, call("a"))) {
      assertThat(rig.sendMany(0, 4)).allMatch(reply -> reply.join().statusCode() == 200);
    }
  }

  @Test
  void aBlockedLoopHoldsUpUnrelatedRequests() throws IOException {
    try (var rig = rig(Model.BLOCKED_LOOP, 1, call("stuck"), sequence())) {
      var _ = rig.send(0);
      rig.awaitCalls("stuck", 1);
      var unrelated = rig.send(1);
      assertThatThrownBy(() -> unrelated.get(300, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);

      rig.backend.hurry();
      assertThat(unrelated.join().statusCode()).isEqualTo(200);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NETTY", "UNDERTOW_ASYNC", "VIRTUAL"})
  void aLongQueueOfInstantBodiesDoesNotOverflowTheStack(Model model) throws IOException {
    var queue = Step.Limit.WhenFull.QUEUE;
    Step crowd =
        new Step.Sequence(Collections.nCopies(10_000, detach(limit(1, queue, compute(0)))));
    try (var rig = rig(model, 1, detach(limit(1, queue, call("stuck"))), crowd)) {
      rig.get(0);
      rig.awaitCalls("stuck", 1);
      rig.get(1);
      rig.backend.hurry();
      rig.awaitMeter(Meters.DETACHED_OK, 10_001);
    }
  }
}
