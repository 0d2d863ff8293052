package dev.asyncbench.report;

import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import java.util.ArrayList;
import java.util.List;

/** An expectation, and what became of it, in words. */
public final class DecisionWords {
  private DecisionWords() {}

  public static String outcome(Outcome outcome) {
    return switch (outcome) {
      case HOLDS -> "holds";
      case FAILS -> "fails";
      case NOT_SHOWN -> "not shown";
    };
  }

  /** Such as "p99 of netty at 600 requests a second is below 600 ms". */
  public static String expected(Load load, Decision decision) {
    Expectation expectation = decision.expectation();
    List<String> bounds = new ArrayList<>();
    if (expectation.above() != null) {
      bounds.add("above " + Numbers.exact(unit(expectation), expectation.above()));
    }
    if (expectation.below() != null) {
      bounds.add("below " + Numbers.exact(unit(expectation), expectation.below()));
    }
    return "%s of %s%s%s at %s is %s"
        .formatted(
            expectation.metric().label(),
            expectation.of(),
            expectation.over() == null ? "" : " over " + expectation.over(),
            Words.onRoute(expectation.route()),
            Words.level(load, decision.load()),
            Words.list(bounds));
  }

  /** The deciding figure with its interval, and the reason where the figure does not tell it. */
  public static String found(Decision decision) {
    Estimate estimate = decision.estimate();
    Figure.Unit unit = unit(decision.expectation());
    String figure = estimate == null ? Numbers.NOT_MEASURED : Numbers.withInterval(unit, estimate);
    return switch (decision.reason()) {
      case INTERVAL ->
          decision.outcome() == Outcome.NOT_SHOWN
              ? figure + ": the interval reaches past the bound; more repeats would narrow it"
              : figure;
      case COUNT -> estimate == null ? figure : Numbers.value(unit, estimate) + " in this run";
      case ONLY_A_BOUND ->
          figure
              + ": only a bound, because of overload, timeouts, or a window too short to tell whether the service keeps up";
      case TOO_MANY_FAILURES ->
          "more than %s of requests failed, so the latency does not count"
              .formatted(Numbers.percent(decision.expectation().maxFailures()));
      case TROUBLE_ELSEWHERE ->
          figure
              + ": but the service crashed, ran out of memory or stalled, at this level or a lower one";
      case TOO_FEW_TRIALS -> figure + ": a verdict needs three trials that measured it";
      case INVALID_POINT -> "a point that it needs is invalid";
      case NOT_MEASURED ->
          "not measured: the level did not run, gave too few samples or no such reading, or had the figure withheld";
    };
  }

  private static Figure.Unit unit(Expectation expectation) {
    return expectation.over() == null ? expectation.metric().unit() : Figure.Unit.RATIO;
  }
}
