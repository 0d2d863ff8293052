package dev.asyncbench.report;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Saving;
import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.ServiceGoal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A goal, and each service's verdict on it, in words. */
public final class GoalWords {
  private GoalWords() {}

  public static String goal(Experiment experiment, ServiceGoal goal) {
    Duration recovery = goal.recovery();
    return "The goal, at %s: a p99 of at most %s%s, with at most %s of requests failing%s."
        .formatted(
            Words.level(experiment.load(), goal.at()),
            Numbers.duration(goal.p99()),
            Words.onRoute(goal.route()),
            Numbers.percent(goal.maxFailures()),
            recovery != null
                ? ", and recovery within %s of %s"
                    .formatted(
                        Numbers.duration(recovery), EventWords.any("each", Event.in(experiment)))
                : experiment.changesOverTime() ? ", over the whole window" : "");
  }

  public static String outcome(Outcome outcome) {
    return switch (outcome) {
      case HOLDS -> "meets";
      case FAILS -> "misses";
      case NOT_SHOWN -> "not shown";
    };
  }

  /** A sentence on a service that is not shown to meet the goal. */
  static String why(Results results, GoalVerdict verdict) {
    return (verdict.outcome() == Outcome.FAILS
            ? "%s misses the goal: %s."
            : "It is not shown whether %s meets the goal: %s.")
        .formatted(
            verdict.service(),
            verdict
                .total()
                .map(point -> reason(results, verdict, point))
                .orElse("it has no trial yet"));
  }

  private static String reason(Results results, GoalVerdict verdict, Point point) {
    Experiment experiment = results.experiment();
    Load load = experiment.load();
    Service service = experiment.service(verdict.service());
    Health health = point.health();
    String p99 = p99(verdict.figures());
    String recovery =
        point
            .estimate(Figure.RECOVERY)
            .map(each -> Numbers.withInterval(Figure.Unit.SECONDS, each))
            .orElse("");
    return switch (verdict.reason()) {
      case OUT_OF_MEMORY, CRASHED -> death(results, verdict, point);
      case STALLED ->
          HealthWords.stalls(load, point)
              + (load.openLoop()
                  ? ". That puts over 1% of its requests past the bound"
                  : ". That keeps its users waiting past the bound for over 1% of the time");
      case STUCK ->
          health.overloaded()
              ? HealthWords.overload(point)
                  + ", and still held requests long after the load had stopped"
              : "it got stuck, at this level or a lower one, and still held requests long after the load had stopped";
      case OVERLOADED -> HealthWords.overload(point);
      case FAILURES ->
          "%s of its requests fail %s"
              .formatted(
                  Numbers.percent(verdict.figures().failureShare()),
                  FailureWords.why(experiment, point));
      case WORSE_AFTERWARDS -> afterwards(verdict);
      case AFTERWARDS_UNCLEAR -> afterwards(verdict) + ". More repeats would narrow that interval";
      case TROUBLE_ELSEWHERE -> HealthWords.elsewhere(load, point);
      case MEMORY_CLIMBS ->
          "its " + HealthWords.memory(service, health.memoryClimb().orElseThrow());
      case FAILURES_UNCLEAR -> tooFewToShow(verdict.figures()) + ". Lengthen load.duration";
      case LATENCY -> "its p99 is " + p99;
      case NOT_RECOVERED ->
          "it had not recovered when the window ended%s%s"
              .formatted(
                  Words.inTrials(
                      point.series(Figure.RECOVERY).orElseThrow().trials().size()
                          - point.trialsRecovered().orElseThrow().intValue(),
                      point),
                  HealthWords.forWantOf(point));
      case SLOW_RECOVERY -> "it takes %s to recover".formatted(recovery);
      case INVALID -> "its measurement is invalid (%s)".formatted(Words.kinds(point.problems()));
      case UNDECIDED -> "this run cannot tell whether it keeps up. Lengthen load.duration";
      case TOO_FEW_SAMPLES ->
          "its %s had too few requests, or was withheld. Lengthen load.duration"
              .formatted(p99.isEmpty() ? "p99" : "recovery time");
      case TOO_FEW_TRIALS ->
          "its p99 is %s, and a verdict needs three trials that give each figure".formatted(p99);
      case LATENCY_UNCLEAR ->
          "the interval of its p99, %s, reaches past the bound. More repeats would narrow it"
              .formatted(p99);
      case RECOVERY_UNCLEAR ->
          "the interval of its recovery time, %s, reaches past the bound. More repeats would narrow it"
              .formatted(recovery);
      case MET, NOT_MEASURED ->
          throw new IllegalArgumentException(verdict.reason() + " needs no reason from a point");
    };
  }

  /** For failures that are within a stated budget, and are not shown to be. */
  public static String tooFewToShow(GoalVerdict.Judged figures) {
    return "%s of its requests failed, but so few show only that the share is at most %s"
        .formatted(
            Numbers.percent(figures.failureShare()), Numbers.percent(figures.mostFailureShare()));
  }

  private static String death(Results results, GoalVerdict verdict, Point point) {
    Experiment experiment = results.experiment();
    Observation window = point.health().death().orElseThrow();
    if (window.level().load() != point.load()) {
      return HealthWords.at(experiment.load(), window) + ", which is less load than the goal's";
    }
    return onlyAfterEvents(experiment, verdict)
        + (verdict.reason() == GoalVerdict.Reason.CRASHED
            ? "it crashed" + Words.inTrials(point.health().crashes(), point)
            : "it " + PodWords.outOfMemory(experiment.service(verdict.service()), point));
  }

  private static String afterwards(GoalVerdict verdict) {
    GoalVerdict.Judged after = verdict.afterRecovery();
    return "once it should have recovered, %s of its requests fail%s"
        .formatted(
            Numbers.percent(after.failureShare()),
            after.p99().isEmpty() ? "" : " and its p99 is " + p99(after));
  }

  private static String p99(GoalVerdict.Judged figures) {
    return figures.p99().map(each -> Numbers.withInterval(Figure.Unit.MILLIS, each)).orElse("");
  }

  private static String onlyAfterEvents(Experiment experiment, GoalVerdict verdict) {
    return requireNonNull(experiment.goal()).recovery() != null
            && verdict.figures().p99().isPresent()
            && verdict.figures().failureShare() == 0
        ? "no request failed before %s, but then ".formatted(EventWords.first(Event.in(experiment)))
        : "";
  }

  /** A row for each service. */
  static Table table(Experiment experiment, Recommendation found) {
    boolean recovery = found.goal().recovery() != null;
    String when = recovery ? " before it" : "";
    Figure memory =
        Saving.memoryOf(found.verdicts().stream().flatMap(each -> each.total().stream()).toList());
    List<Figure> figures =
        recovery ? List.of(Figure.RECOVERY, Figure.CPU, memory) : List.of(Figure.CPU, memory);
    List<Table.Column> columns =
        new ArrayList<>(
            List.of(
                Table.Column.text("Service"),
                Table.Column.text("Goal"),
                Table.Column.number(
                    "p99" + (recovery ? " before " + EventWords.first(Event.in(experiment)) : "")),
                Table.Column.number("Failed" + when)));
    figures.forEach(figure -> columns.add(Table.Column.number(figure.heading())));
    List<List<Table.Cell>> rows = new ArrayList<>();
    for (GoalVerdict verdict : found.verdicts()) {
      Optional<GoalVerdict> valid =
          Optional.of(verdict).filter(each -> each.total().filter(Point::valid).isPresent());
      List<Table.Cell> row = new ArrayList<>();
      row.add(Table.Cell.of(verdict.service(), setting(experiment.service(verdict.service()))));
      row.add(
          new Table.Cell(
              outcome(verdict.outcome()),
              found.candidates().contains(verdict.service()) ? "" : "a yardstick",
              Tone.of(verdict.outcome())));
      // Where many failed, the latency of the rest would flatter it.
      row.add(
          p99(
              valid
                  .map(GoalVerdict::figures)
                  .filter(each -> each.failureShare() <= FailedRequests.HEAVY)
                  .flatMap(GoalVerdict.Judged::p99)));
      row.add(
          Table.Cell.of(
              valid
                  .map(each -> Numbers.percent(each.figures().failureShare()))
                  .orElse(Numbers.NOT_MEASURED)));
      Optional<Point> whole =
          valid.flatMap(GoalVerdict::total).filter(point -> !point.health().died());
      figures.forEach(
          figure ->
              row.add(
                  whole
                      .map(point -> Tables.figure(point, figure))
                      .orElse(Table.Cell.of(Numbers.NOT_MEASURED))));
      rows.add(row);
    }
    return new Table(columns, rows);
  }

  /** Such as "pool, 400 threads". */
  static String setting(Service service) {
    return service
        .settings()
        .map(
            settings ->
                settings.model().key()
                    + (settings.threads() == null
                        ? ""
                        : ", " + Words.count(settings.threads(), "thread"))
                    + (settings.minThreads() == null
                        ? ""
                        : ", at least " + Words.count(settings.minThreads(), "thread")))
        .orElse("");
  }

  private static Table.Cell p99(Optional<Estimate> estimate) {
    return estimate
        .map(
            each ->
                Table.Cell.of(
                    Numbers.value(Figure.Unit.MILLIS, each),
                    Numbers.interval(Figure.Unit.MILLIS, each)))
        .orElse(Table.Cell.of(Numbers.NOT_MEASURED));
  }
}
