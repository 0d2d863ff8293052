package dev.asyncbench.capacity;

import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.report.FailureWords;
import dev.asyncbench.report.GoalWords;
import dev.asyncbench.report.HealthWords;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.validity.Pressure;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.validity.Stability;
import java.util.List;
import java.util.stream.Collectors;

/** The evidence for a limit, as a clause. */
final class LimitWords {
  private LimitWords() {}

  static String seen(Limit limit) {
    Double rate = limit.rate();
    return (limit.confirming() ? "in the confirmation, " : "")
        + (rate == null ? "" : "at %s a second, ".formatted(Numbers.digits(rate)))
        + cause(limit.cause());
  }

  private static String cause(Limit.Cause cause) {
    return switch (cause) {
      case Limit.Capped capped -> capped.words();
      case Limit.FellShort shortfall -> shortfall(shortfall);
      case Limit.RanOut(Bottleneck resource, Limit.FellShort shortfall) ->
          shortfall.reason() == Reason.OUT_OF_MEMORY
              ? shortfall(shortfall)
              : lack(resource) + ", and " + shortfall(shortfall);
      case Limit.StandingQueue(Bottleneck resource) ->
          lack(resource) + ", and the queue did not empty";
      case Limit.AtCeiling(RateCeiling ceiling) ->
          "its queue has no steady state, since its ceiling is %s (%s)"
              .formatted(Numbers.of(Figure.Unit.RPS, ceiling.rate()), ceiling.explanation());
      case Limit.Spoiled(Problem problem, _) -> inFull(problem);
      case Limit.InDoubt(Problem problem, List<Limit.Sign> signs) ->
          doubt(
              problem,
              "the service was at its limit too: "
                  + signs.stream().map(LimitWords::sign).collect(Collectors.joining("; ")));
      case Limit.Unseen(Problem problem) ->
          doubt(problem, "the goal was missed too, and the service's CPU could not be read");
    };
  }

  private static String shortfall(Limit.FellShort shortfall) {
    Point point = shortfall.verdict().total().orElseThrow();
    Health health = point.health();
    Load load = shortfall.sent().load();
    return switch (shortfall.reason()) {
      case OUT_OF_MEMORY, CRASHED ->
          health
              .death()
              .filter(window -> window.level().load() != point.load())
              .map(window -> HealthWords.at(load, window))
              .orElse(
                  shortfall.reason() == Reason.CRASHED ? "it crashed" : lack(Bottleneck.MEMORY));
      case STALLED -> HealthWords.stalls(load, point);
      case STUCK, OVERLOADED ->
          health.onlyDetachedWorkPiles()
              ? "work for which no request waits piled up"
              : "it fell ever further behind" + where(point, Stability.OVERLOADED);
      case FAILURES ->
          "%s of requests failed %s"
              .formatted(
                  Numbers.percent(point.failureShare()), FailureWords.why(shortfall.sent(), point));
      case FAILURES_UNCLEAR -> GoalWords.tooFewToShow(shortfall.verdict().figures());
      case TOO_FEW_SAMPLES -> "there were too few replies for a p99";
      case LATENCY ->
          "p99 was " + Numbers.value(Figure.P99.unit(), point.estimate(Figure.P99).orElseThrow());
      case UNDECIDED ->
          "the window was too short to tell whether it kept up" + where(point, Stability.UNDECIDED);
      case TROUBLE_ELSEWHERE -> HealthWords.elsewhere(load, point);
      case MEMORY_CLIMBS ->
          "its "
              + HealthWords.memory(
                  shortfall.sent().service(point.service()), health.memoryClimb().orElseThrow());
      default ->
          throw new IllegalArgumentException(shortfall.reason() + " is no limit of one window");
    };
  }

  /** The first route that was judged so, where there are several. */
  private static String where(Point point, Stability stability) {
    Observation window = point.measurement().observations().getFirst();
    List<LoadResult.RouteResult> routes = window.level().client().routes();
    return routes.stream()
        .map(LoadResult.RouteResult::route)
        .filter(route -> routes.size() > 1 && window.assessment().stability(route) == stability)
        .map(route -> " on the route " + route)
        .findFirst()
        .orElse("");
  }

  private static String sign(Limit.Sign sign) {
    return switch (sign) {
      case Limit.BusyCpus(double share) ->
          "its CPUs were %s%% busy".formatted(Numbers.whole(100 * Math.min(1, share)));
      case Limit.FewDescriptors(Pressure pressure) ->
          "it held %s of its file descriptors"
              .formatted(pressure == Pressure.ALWAYS ? "all" : "nearly all");
      case Limit.Queued(Bottleneck resource) -> lack(resource);
      case Limit.NotDrained(LevelData.Ending ending) ->
          ending == LevelData.Ending.CRASHED
              ? "it crashed"
              : "it still held requests long after the load had stopped";
    };
  }

  private static String lack(Bottleneck resource) {
    return switch (resource) {
      case THREADS -> "requests waited for a thread";
      case CPU -> "its CPUs were full";
      case CONNECTIONS -> "calls waited for a connection or a permit";
      case BACKEND -> "calls queued at the backend";
      case LOCK -> "requests waited for a lock";
      case MEMORY -> "it ran out of memory";
    };
  }

  private static String inFull(Problem problem) {
    return "%s (%s; %s)".formatted(problem.seen(), problem.cause(), problem.fix());
  }

  /** It leaves out the problem's likely cause, which takes the service to be blameless. */
  private static String doubt(Problem problem, String doubt) {
    return "%s (%s), but %s".formatted(problem.seen(), problem.kind().key(), doubt);
  }
}
