package dev.asyncbench.validity;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.store.LevelData;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.HdrHistogram.HistogramIterationValue;

/**
 * Finds a window that opened before the service had filled, or on a backlog. Either way the replies
 * that arrive in it are not the load's own, and the throughput is wrong.
 */
final class LeadIn {
  /** The share of the window's replies that may be missing because they were never sent. */
  private static final double TOLERATED_SHORTFALL = 0.01;

  private static final double TOLERATED_SURPLUS = 0.05;

  private LeadIn() {}

  static Optional<Problem> check(Evidence evidence) {
    if (evidence.cold()) {
      return Optional.empty();
    }
    return outlasting(evidence)
        .map(
            latency ->
                new Problem(
                    Problem.Kind.LEAD_IN,
                    Evidence.text(
                        "requests took up to %.1f s after a lead-in of %.1f s",
                        latency.toMillis() / 1e3, evidence.level().leadIn().toMillis() / 1e3),
                    "the service had not filled when the window opened, so its throughput reads low",
                    "run again, or lengthen load.duration so that the start counts for less"))
        .or(() -> backlog(evidence));
  }

  /** How long requests take, if the lead-in was too short for that. */
  static Optional<Duration> outlasting(Evidence evidence) {
    LevelData level = evidence.level();
    double leadIn = level.leadIn().toNanos() / 1e6;
    if (evidence.cold()
        || level.ending() != LevelData.Ending.DRAINED
        || !often(level, slice -> slice.seconds() < 0, leadIn)
        || !often(level, slice -> slice.seconds() >= 0, leadIn)
        || onlyAtFirst(evidence, leadIn)) {
      return Optional.empty();
    }
    Map<String, Stability> routes = Overload.byRoute(evidence);
    return level.client().routes().stream()
        .map(
            route ->
                routes.get(route.route()) == Stability.STEADY
                    ? ofSteady(route, evidence, leadIn)
                    : ofQueueing(route, level, leadIn))
        .filter(millis -> millis > leadIn)
        .map(millis -> Duration.ofNanos(Math.round(millis * 1e6)))
        .max(Comparator.naturalOrder());
  }

  /** A trait of the service, and no single stall, which must not be measured away. */
  private static boolean often(LevelData level, Predicate<LoadResult.Slice> part, double millis) {
    List<Double> slowest = Evidence.slowestIn(level.client().slices().stream().filter(part));
    return 3 * slowest.stream().filter(each -> each > millis).count() > slowest.size();
  }

  /** One long stall as the window opens reaches many slices, but none of its last quarter. */
  private static boolean onlyAtFirst(Evidence evidence, double millis) {
    List<Double> late = Evidence.slowestIn(evidence.slicesIn(3));
    return !late.isEmpty() && late.stream().allMatch(each -> each <= millis);
  }

  /** The slowest good reply, if those that outlast the lead-in leave the window short; else 0. */
  private static double ofSteady(LoadResult.RouteResult route, Evidence evidence, double leadIn) {
    double window = evidence.level().window().toNanos() / 1e6;
    double timeout = evidence.experiment().load().timeout().toNanos() / 1e6;
    double missing = 0;
    double slowest = 0;
    for (HistogramIterationValue each : route.latency().recordedValues()) {
      double millis = each.getValueIteratedTo() / 1e6;
      if (millis < timeout) {
        missing += each.getCountAtValueIteratedTo() * Math.clamp((millis - leadIn) / window, 0, 1);
        slowest = millis;
      }
    }
    return missing > TOLERATED_SHORTFALL * route.ok() ? slowest : 0;
  }

  /** The latency before any queue, traced back from the first two slices; or 0. */
  private static double ofQueueing(LoadResult.RouteResult route, LevelData level, double leadIn) {
    List<Flow> slices = Stretch.of(level.client(), route).occupied();
    if (slices.size() < 2 || route.failures().containsKey(Failure.TIMEOUT)) {
      return 0;
    }
    double first = slices.getFirst().meanMillis();
    double unqueued = first - Math.abs(slices.get(1).meanMillis() - first);
    return unqueued - leadIn > TOLERATED_SHORTFALL * level.window().toMillis() ? unqueued : 0;
  }

  /** More ended than was due, after a wait unlike any that the service went on to have. */
  private static Optional<Problem> backlog(Evidence evidence) {
    LoadResult.RouteResult total = evidence.total();
    Stretch whole = Stretch.of(evidence.level().client(), total);
    Stretch window = whole.between(0, Double.POSITIVE_INFINITY);
    // A crash ends at once the requests that were in flight, which is no backlog.
    if (!Backlog.canJudge(window) || evidence.level().ending() == LevelData.Ending.CRASHED) {
      return Optional.empty();
    }
    Stretch late = window.quarters(2, 4);
    double held = late.due() * late.meanMillis() / late.millis();
    long surplus = total.endedInWindow() - total.scheduled();
    var lateMeans = late.occupied().stream().mapToDouble(Flow::meanMillis).summaryStatistics();
    double lateSwing = lateMeans.getMax() - lateMeans.getMin();
    double surplusMillis = surplus * window.millis() / window.due();
    double earlyWorst =
        whole.between(Double.NEGATIVE_INFINITY, 0).occupied().stream()
            .mapToDouble(Flow::meanMillis)
            .max()
            .orElse(0);
    if (surplus <= Math.max(4 * Math.sqrt(2 * held + 1), TOLERATED_SURPLUS * total.scheduled())
        || earlyWorst - lateMeans.getMax() < Math.max(surplusMillis / 2, lateSwing)) {
      return Optional.empty();
    }
    return Optional.of(
        new Problem(
            Problem.Kind.LEAD_IN,
            Evidence.text(
                "%d requests ended in a window in which %d were due",
                total.endedInWindow(), total.scheduled()),
            "the window opened on a backlog from the lead-in, which raised its throughput and latency",
            "add a lower level before this one, or lengthen load.duration so that the start counts for less"));
  }
}
