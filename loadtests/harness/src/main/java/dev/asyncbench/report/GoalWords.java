package dev.asyncbench.report;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Saving;
import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.store.LevelData;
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
                    .formatted(Numbers.duration(recovery), EventWords.last(Event.in(experiment)))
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
    String p99 =
        verdict.p99().map(each -> Numbers.withInterval(Figure.Unit.MILLIS, each)).orElse("");
    String recovery =
        point
            .estimate(Figure.RECOVERY)
            .map(each -> Numbers.withInterval(Figure.Unit.SECONDS, each))
            .orElse("");
    String ranOut =
        point
            .measurement()
            .bottleneck()
            .map(each -> ", for want of " + Words.resource(each))
            .orElse("");
    return switch (verdict.reason()) {
      case OUT_OF_MEMORY ->
          onlyAfterEvents(results.experiment(), verdict)
              + "it "
              + PodWords.outOfMemory(results.experiment().service(verdict.service()), point);
      case CRASHED ->
          onlyAfterEvents(results.experiment(), verdict)
              + "it crashed"
              + Words.inTrials(KeepingUp.crashes(point), point);
      case STUCK ->
          "it got stuck%s, as a deadlocked service does"
              .formatted(
                  Words.inTrials(point.measurement().endings(LevelData.Ending.STUCK), point));
      case OVERLOADED -> "it falls behind its load" + ranOut;
      case FAILURES -> Numbers.percent(verdict.failureShare()) + " of its requests fail";
      case LATENCY -> "its p99 is " + p99;
      case NOT_RECOVERED ->
          "it had not recovered when the window ended%s%s"
              .formatted(
                  Words.inTrials(
                      point.series(Figure.RECOVERY).orElseThrow().trials().size()
                          - point.trialsRecovered().orElseThrow().intValue(),
                      point),
                  ranOut);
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

  private static String onlyAfterEvents(Experiment experiment, GoalVerdict verdict) {
    return requireNonNull(experiment.goal()).recovery() != null
            && verdict.p99().isPresent()
            && verdict.failureShare() == 0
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
      row.add(Table.Cell.of(outcome(verdict.outcome()), Tone.of(verdict.outcome())));
      // Where many failed, the latency of the rest would flatter it.
      row.add(
          p99(
              valid
                  .filter(each -> each.failureShare() <= FailedRequests.HEAVY)
                  .flatMap(GoalVerdict::p99)));
      row.add(
          Table.Cell.of(
              valid
                  .map(each -> Numbers.percent(each.failureShare()))
                  .orElse(Numbers.NOT_MEASURED)));
      Optional<Point> whole = valid.flatMap(GoalVerdict::total).filter(point -> !point.crashed());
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
