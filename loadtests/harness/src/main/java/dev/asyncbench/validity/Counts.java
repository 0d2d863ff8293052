package dev.asyncbench.validity;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Step;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reconciles what each end of a hop counted, from one drained state to the next. */
final class Counts {
  private Counts() {}

  static Optional<Problem> check(Evidence evidence) {
    long wrong = evidence.failures(Failure.CONTENT);
    // At a user's service it is the service's own failure, which `contains` is there to count.
    if (wrong > 0 && evidence.service().traits().followsWorkload()) {
      return problem(
          wrong + " replies had the wrong content",
          "something other than the service answered, or the service mixed up its replies");
    }
    List<LoadResult.Slice> slices = evidence.level().client().slices();
    long due =
        slices.stream()
            .filter(slice -> slice.seconds() >= 0)
            .mapToLong(LoadResult.Slice::due)
            .sum();
    if (!slices.isEmpty() && due != evidence.total().scheduled()) {
      return problem(
          Evidence.text(
              "%d requests were due in the window, but %d ended",
              due, evidence.total().scheduled()),
          "the generator lost track of a request, or counted one twice");
    }
    return evidence.service().traits().reportsInFlight()
        ? atService(evidence).or(() -> atBackend(evidence))
        : Optional.empty();
  }

  private static Optional<Problem> atService(Evidence evidence) {
    long sent = evidence.level().client().sent();
    long abandoned =
        evidence.failures(Failure.TIMEOUT)
            + evidence.failures(Failure.CONNECTION)
            + evidence.failures(Failure.OS_LIMIT);
    OptionalDouble answered = evidence.level().service().inLevel(Meters.SERVER_REQUESTS);
    if (answered.isEmpty()
        || (answered.getAsDouble() >= sent - abandoned
            && answered.getAsDouble() <= sent + evidence.level().client().resent())) {
      return Optional.empty();
    }
    return problem(
        Evidence.text(
            "the generator sent %d requests and gave up on %d, but the service answered %.0f",
            sent, abandoned, answered.getAsDouble()),
        "another client called the service, or requests were silently sent twice");
  }

  private static Optional<Problem> atBackend(Evidence evidence) {
    RoleReadings service = evidence.level().service();
    OptionalDouble ended = service.inLevel(Meters.CLIENT_REQUESTS);
    OptionalDouble received = evidence.level().backend().inLevel(Meters.BACKEND_CALLS);
    if (ended.isEmpty()
        || received.isEmpty()
        || evidence.backends().anyMatch(backend -> backend.type() == Backend.Type.POSTGRES)) {
      return Optional.empty();
    }
    double unanswered = service.inLevel(Meters.CALLS_UNANSWERED).orElse(0);
    double slack =
        service.before().get(Meters.CALLS_IN_FLIGHT).orElse(0)
            + service.after().get(Meters.CALLS_IN_FLIGHT).orElse(0)
            + callsOnTimers(evidence);
    double surplus = received.getAsDouble() - ended.getAsDouble();
    if (surplus <= slack && surplus >= -unanswered - slack) {
      return Optional.empty();
    }
    return problem(
        Evidence.text(
            "the service made %.0f calls, %.0f of them unanswered, but the backend received %.0f",
            ended.getAsDouble(), unanswered, received.getAsDouble()),
        "another client called the backend, or calls were silently sent twice");
  }

  /** A timer can renew its cache between the readings of the two ends, at either end of a level. */
  private static long callsOnTimers(Evidence evidence) {
    return 2
        * evidence
            .service()
            .steps()
            .filter(
                step ->
                    step instanceof Step.Cache cache && cache.refresh() == Step.Cache.Refresh.TIMER)
            .flatMap(Step::flatten)
            .filter(Step.Call.class::isInstance)
            .count();
  }

  private static Optional<Problem> problem(String seen, String cause) {
    return Optional.of(
        new Problem(
            Problem.Kind.COUNTS_DIFFER,
            seen,
            cause,
            "make sure that nothing else uses the run's ports; if it recurs, report it with the trial's folder"));
  }
}
