package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.FOREVER;
import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.cache;
import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.compute;
import static dev.asyncbench.service.Steps.detach;
import static dev.asyncbench.service.Steps.limit;
import static dev.asyncbench.service.Steps.optional;
import static dev.asyncbench.service.Steps.parallel;
import static dev.asyncbench.service.Steps.pause;
import static dev.asyncbench.service.Steps.retry;
import static dev.asyncbench.service.Steps.sequence;
import static dev.asyncbench.service.Steps.timeout;
import static dev.asyncbench.workload.Step.Cache.Refresh.BACKGROUND;
import static dev.asyncbench.workload.Step.Cache.Refresh.INLINE;
import static dev.asyncbench.workload.Step.Cache.Refresh.TIMER;
import static dev.asyncbench.workload.Step.Limit.WhenFull.QUEUE;
import static dev.asyncbench.workload.Step.Limit.WhenFull.REJECT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.util.Collections;
import java.util.List;

/** Each step means the same in every model. */
class StepContractIT {
  private static final List<Backend> BACKENDS =
      List.of(backend("a", 1), backend("broken", 0, 1, 10), backend("stuck", FOREVER));

  @EveryModel
  void aTimeoutFailsOrCarriesOnAndFreesWhatItsBodyHeld(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            Rig.settings(model, 1),
            Rig.PATIENCE,
            BACKENDS,
            timeout(60, parallel(call("stuck"), call("stuck"), pause(FOREVER))),
            sequence(optional(60, call("stuck")), call("a")),
            timeout(30, retry(100, optional(FOREVER, call("stuck")))),
            timeout(1, sequence(compute(30), call("broken"))),
            optional(FOREVER, call("broken")))) {
      assertThat(rig.status(0)).isEqualTo(504);
      assertThat(rig.status(2)).isEqualTo(504);
      assertThat(rig.status(3)).isEqualTo(504);
      assertThat(rig.calls("broken")).isZero();
      rig.awaitMeter(Meters.CALLS_IN_FLIGHT, 0);
      rig.awaitConnectionsAfterCancelling(model, 0);

      assertThat(rig.get(1).body()).isEqualTo(rig.replyOf(1, "a"));
      assertThat(rig.status(4)).as("only lateness is forgiven").isEqualTo(502);
    }
  }

  @EveryModel
  void aFailedBranchCancelsItsSiblings(Model model) throws IOException {
    Step workload =
        parallel(sequence(call("stuck"), call("a")), sequence(pause(50), call("broken")));
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, workload)) {
      assertThat(rig.status(0)).isEqualTo(502);
      rig.awaitMeter(Meters.CALLS_IN_FLIGHT, 0);
      rig.awaitConnectionsAfterCancelling(model, 1);
      assertThat(rig.calls("a")).isZero();
    }
  }

  @EveryModel
  void retryStopsAtSuccessOrAtItsLastAttempt(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start, model, BACKENDS, retry(3, call("broken")), retry(3, call("a")))) {
      assertThat(List.of(rig.status(0), rig.status(1))).containsExactly(502, 200);
      assertThat(List.of(rig.calls("broken"), rig.calls("a"))).containsExactly(3L, 1L);
    }
  }

  @EveryModel
  void aFullLimitRejects(Model model) throws IOException {
    Step limited = limit(1, REJECT, call("stuck"));
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, detach(limited), limited)) {
      rig.get(0);
      rig.awaitCalls("stuck", 1);
      assertThat(rig.status(1)).isEqualTo(503);

      rig.backend.hurry();
      rig.awaitMeter(Meters.DETACHED_OK, 1);
      assertThat(rig.status(1)).isEqualTo(200);
    }
  }

  @EveryModel
  void aFullLimitQueuesAndAWaiterThatGivesUpTakesNoPermit(Model model) throws IOException {
    Step limited = limit(1, QUEUE, call("stuck"));
    try (var rig =
        new Rig(
            AnyRuntime::start, model, BACKENDS, detach(limited), timeout(20, limited), limited)) {
      rig.get(0);
      rig.awaitCalls("stuck", 1);
      assertThat(rig.status(1)).isEqualTo(504);
      var queued = rig.send(2);
      rig.awaitMeter(Meters.IN_FLIGHT, 1);
      assertThat(rig.calls("stuck")).isEqualTo(1);

      rig.backend.hurry();
      assertThat(queued.join().statusCode()).isEqualTo(200);
      assertThat(rig.calls("stuck")).isEqualTo(2);
    }
  }

  @EveryModel
  void detachedWorkIsCountedAndNotAwaited(Model model) throws IOException {
    Step workload =
        sequence(
            detach(call("a")),
            detach(call("broken")),
            detach(timeout(20, call("stuck"))),
            detach(call("stuck")));
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, workload)) {
      assertThat(rig.get(0).body()).isEqualTo(rig.replyOf(0));
      for (String meter :
          List.of(
              Meters.DETACHED_OK,
              Meters.DETACHED_FAILED,
              Meters.DETACHED_CANCELLED,
              Meters.DETACHED_IN_FLIGHT)) {
        rig.awaitMeter(meter, 1);
      }
    }
  }

  @EveryModel
  void anInlineCacheMakesRequestsWaitForOneRenewal(Model model) throws IOException {
    Step cached = cache(FOREVER, INLINE, call("stuck"));
    try (var rig =
        new Rig(
            AnyRuntime::start,
            model,
            BACKENDS,
            parallel(cached, cached, cached),
            timeout(20, cached))) {
      var waiting = rig.send(0);
      rig.awaitCalls("stuck", 1);
      rig.backend.hurry();
      assertThat(waiting.join().body()).isEqualTo(rig.replyOf(0, "stuck", "stuck", "stuck"));
      assertThat(rig.status(0)).isEqualTo(200);
      assertThat(rig.calls("stuck")).isEqualTo(1);
      assertThat(rig.meter(Meters.STALENESS + Meters.PEAK)).isPositive();

      rig.backend.beginLevel(1);
      rig.service.beginLevel(1);
      Rig.eventually(
          () ->
              assertThat(List.of(rig.status(1), (int) rig.calls("stuck"))).containsExactly(504, 2));
      assertThat(rig.meter(Meters.CALLS_IN_FLIGHT))
          .as("the renewal outlives the request")
          .isEqualTo(1);
    }
  }

  @EveryModel
  void aBackgroundCacheServesTheOldValueDuringOneRenewal(Model model) throws IOException {
    try (var rig =
        new Rig(AnyRuntime::start, model, BACKENDS, cache(FOREVER, BACKGROUND, call("stuck")))) {
      rig.backend.hurry();
      rig.get(0);
      rig.backend.beginLevel(1);
      rig.service.beginLevel(1);

      for (int i = 0; i < 3; i++) {
        assertThat(rig.get(0).body()).isEqualTo(rig.replyOf(0, "stuck"));
      }
      rig.awaitCalls("stuck", 2);
    }
  }

  @EveryModel
  void aTimerRenewsItsCacheWithNoRequests(Model model) throws IOException {
    try (var rig = new Rig(AnyRuntime::start, model, BACKENDS, cache(10, TIMER, call("a")))) {
      Rig.eventually(() -> assertThat(rig.calls("a")).isGreaterThan(3));
      assertThat(rig.get(0).body()).isEqualTo(rig.replyOf(0, "a"));
    }
  }

  @EveryModel
  void hurryingEndsPausesAndCutsComputationShort(Model model) throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            model,
            BACKENDS,
            sequence(pause(FOREVER), compute(FOREVER), pause(FOREVER)))) {
      var reply = rig.send(0);
      rig.awaitMeter(Meters.IN_FLIGHT, 1);
      rig.service.hurry();
      assertThat(reply.join().statusCode()).isEqualTo(200);
    }
  }

  @EveryModel
  void aLongListOfStepsDoesNotOverflowTheStackAndAFanOutKeepsToItsLimit(Model model)
      throws IOException {
    try (var rig =
        new Rig(
            AnyRuntime::start,
            model,
            BACKENDS,
            new Step.Sequence(Collections.nCopies(50_000, compute(0))),
            new Step.Parallel(Collections.nCopies(3_000, compute(0)), 1),
            new Step.Parallel(List.of(call("broken"), call("a")), 1),
            new Step.Parallel(
                List.of(call("stuck"), call("a"), call("stuck"), call("stuck"), call("a")), 2))) {
      assertThat(List.of(rig.status(0), rig.status(1), rig.status(2)))
          .containsExactly(200, 200, 502);
      assertThat(rig.calls("a")).as("a failure starts no further branch").isZero();

      var reply = rig.send(3);
      rig.awaitCalls("stuck", 2);
      rig.awaitMeter(Meters.CALLS_IN_FLIGHT, 2);
      assertThat(List.of(rig.calls("stuck"), rig.calls("a"))).containsExactly(2L, 1L);
      rig.backend.hurry();
      assertThat(reply.join().body())
          .isEqualTo(rig.replyOf(3, "stuck", "a", "stuck", "stuck", "a"));
    }
  }
}
