package dev.asyncbench.report;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Recommendation;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.store.StoredRun;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Whether a second run of an experiment bears out the findings of the first.
 *
 * @param differences what differs in the environment
 * @param sameSeed whether the second run replayed the first one's arrivals
 */
public record Reproduction(List<String> differences, List<Finding> findings, boolean sameSeed) {
  /** Ratios of memory and CPU depend on the machine, so they are not findings to reproduce. */
  private static final Set<Figure> CHECKED =
      EnumSet.of(
          Figure.THROUGHPUT,
          Figure.FAILURE_SHARE,
          Figure.P50,
          Figure.P99,
          Figure.THREADS_PEAK,
          Figure.RECOVERY);

  /** What became of a finding. */
  public enum Status {
    REPRODUCED,
    /** The verdict changed, though the two measurements agree: it lies near the line. */
    CONSISTENT,
    NOT_REPRODUCED,
    /** The second run has no valid measurement of it. */
    NOT_CHECKED;

    boolean borneOut() {
      return this == REPRODUCED || this == CONSISTENT;
    }
  }

  /**
   * One thing that the first run showed.
   *
   * @param again what the second run showed of it
   */
  public record Finding(String statement, Status status, String again) {}

  public Reproduction(List<String> differences, List<Finding> findings) {
    this(differences, findings, true);
  }

  public static Reproduction of(StoredRun original, StoredRun again) {
    Results first = Analysis.of(original);
    Results second = Analysis.of(again);
    Load load = original.experiment().load();
    List<Finding> findings = new ArrayList<>();
    for (Decision decision : first.decisions()) {
      if (decision.outcome() != Outcome.NOT_SHOWN) {
        findings.add(expectation(load, decision, second));
      }
    }
    first.totals().stream()
        .filter(point -> point.valid() && point.health().state().known())
        .forEach(point -> findings.add(state(load, point, second)));
    Optional<Recommendation> secondAdvice = Recommendation.of(second);
    Recommendation.of(first).stream()
        .flatMap(found -> found.verdicts().stream())
        .filter(verdict -> verdict.outcome() != Outcome.NOT_SHOWN)
        .forEach(verdict -> findings.add(goal(verdict, secondAdvice.orElseThrow())));
    first.comparisons().stream()
        .filter(each -> CHECKED.contains(each.figure()))
        .filter(each -> each.difference().clear() || each.difference() == Difference.WITHIN_MARGIN)
        .forEach(each -> findings.add(ratio(load, each, second)));
    return new Reproduction(
        RunDifferences.inEnvironment(original, again, false),
        findings,
        original.experiment().seed() == again.experiment().seed());
  }

  /** False too if the first run found nothing, since then nothing was shown to reproduce. */
  public boolean reproduced() {
    return !findings.isEmpty()
        && findings.stream().allMatch(finding -> finding.status().borneOut());
  }

  public String render(boolean colour) {
    var out = new Terminal(colour).heading("Differences in the environment");
    if (differences.isEmpty()) {
      out.paragraph("None.");
    }
    out.bullets(differences);
    out.heading("Arrivals")
        .paragraph(
            sameSeed
                ? "This run replayed the original's seed, so it had the same arrivals and other random choices. To test the findings on new ones, give rerun another --seed."
                : "This run had another seed than the original, so its random arrivals and other random choices were new.");
    out.heading("Findings of the original run");
    for (Finding finding : findings) {
      Status status = finding.status();
      out.item(
          "%-16s".formatted(Words.word(status).replace('_', ' ')),
          status.borneOut() ? Tone.GOOD : Tone.BAD,
          finding.statement() + (finding.again().isEmpty() ? "" : "; now " + finding.again()));
    }
    long borneOut = findings.stream().filter(finding -> finding.status().borneOut()).count();
    return out.heading(
            findings.isEmpty()
                ? "Not reproduced: the original run has no valid point."
                : "%s: %s of %s borne out."
                    .formatted(
                        reproduced() ? "Reproduced" : "Not reproduced",
                        borneOut,
                        Words.count(findings.size(), "finding")))
        .toString();
  }

  private static Finding expectation(Load load, Decision first, Results second) {
    String statement =
        "\"%s\" %s"
            .formatted(DecisionWords.expected(load, first), DecisionWords.outcome(first.outcome()));
    Decision again =
        second.decide(first.expectation()).stream()
            .filter(each -> each.load() == first.load())
            .findFirst()
            .orElse(null);
    if (again == null
        || again.reason() == Decision.Reason.INVALID_POINT
        || again.reason() == Decision.Reason.NOT_MEASURED) {
      return notChecked(statement);
    }
    return again.outcome() == first.outcome()
        ? new Finding(statement, Status.REPRODUCED, "")
        : new Finding(
            statement,
            Status.NOT_REPRODUCED,
            DecisionWords.outcome(again.outcome()) + ": " + DecisionWords.found(again));
  }

  private static Finding goal(GoalVerdict first, Recommendation second) {
    String statement =
        "%s %s the goal".formatted(first.service(), GoalWords.outcome(first.outcome()));
    GoalVerdict again =
        second.verdicts().stream()
            .filter(each -> each.service().equals(first.service()))
            .findFirst()
            .orElseThrow();
    if (again.reason() == GoalVerdict.Reason.INVALID
        || again.reason() == GoalVerdict.Reason.NOT_MEASURED) {
      return notChecked(statement);
    }
    return again.outcome() == first.outcome()
        ? new Finding(statement, Status.REPRODUCED, "")
        : new Finding(
            statement,
            Status.NOT_REPRODUCED,
            GoalWords.outcome(again.outcome()) + " (" + again.reason().key() + ")");
  }

  private static Finding state(Load load, Point first, Results second) {
    String statement = Words.place(load, first) + " " + state(first);
    Point again = second.valid(first.service(), first.load(), first.route()).orElse(null);
    if (again == null) {
      return notChecked(statement);
    }
    Health.State now = again.health().state();
    if (now == first.health().state()) {
      return new Finding(statement, Status.REPRODUCED, "");
    }
    boolean nearTheLine = first.health().trialsDisagree() || again.health().trialsDisagree();
    return new Finding(
        statement,
        nearTheLine ? Status.CONSISTENT : now.known() ? Status.NOT_REPRODUCED : Status.NOT_CHECKED,
        "it " + state(again));
  }

  private static String state(Point point) {
    return switch (point.health().state()) {
      case COPES -> point.recovered().isPresent() ? "recovers" : "keeps up";
      case OUT_OF_MEMORY -> "runs out of memory";
      case CRASHED -> "crashes";
      case FAILING -> "fails many of its requests";
      case STUCK -> "gets stuck";
      case NOT_RECOVERED -> "does not always recover";
      case OVERLOADED -> "is overloaded";
      case INVALID, UNDECIDED, TROUBLE_ELSEWHERE, MEMORY_CLIMBS ->
          "is not shown to keep up or not (%s)".formatted(point.health().state().key());
    };
  }

  private static Finding ratio(Load load, Comparison first, Results second) {
    Point point = first.point();
    String statement =
        "%s, %s against %s: %s"
            .formatted(
                Words.place(load, point),
                first.figure().label(),
                first.reference().service(),
                described(first));
    Comparison again =
        second
            .point(point.service(), point.load(), point.route())
            .flatMap(same -> second.toBaseline(same, first.figure()))
            .orElse(null);
    if (again == null
        || again.difference() == Difference.UNJUDGED
        || again.difference() == Difference.NOT_COMPARABLE) {
      return notChecked(statement);
    }
    if (again.difference() == first.difference()) {
      return new Finding(
          statement, Status.REPRODUCED, Numbers.value(Figure.Unit.RATIO, again.ratio()));
    }
    return new Finding(
        statement,
        agree(first, again) ? Status.CONSISTENT : Status.NOT_REPRODUCED,
        Numbers.withInterval(Figure.Unit.RATIO, again.ratio())
            + ", "
            + ComparisonWords.verdict(again));
  }

  /** A tie stands until a difference is clear. A difference needs the same direction, at least. */
  private static boolean agree(Comparison first, Comparison again) {
    Estimate was = first.ratio();
    Estimate is = again.ratio();
    if (!first.difference().clear()) {
      return !again.difference().clear();
    }
    boolean overlap = was.atLeast() <= is.atMost() && is.atLeast() <= was.atMost();
    return overlap && (was.value() > 1) == (is.value() > 1);
  }

  private static String described(Comparison comparison) {
    return comparison.difference().clear()
        ? Numbers.value(Figure.Unit.RATIO, comparison.ratio())
        : ComparisonWords.verdict(comparison);
  }

  private static Finding notChecked(String statement) {
    return new Finding(statement, Status.NOT_CHECKED, "invalid, not measured or not comparable");
  }
}
