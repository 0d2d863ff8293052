package dev.asyncbench.claims;

import dev.asyncbench.analysis.Decision.Reason;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Words;
import dev.asyncbench.workload.Route;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks and findings as plain text, which every format of the report shares. */
final class ClaimWords {
  private ClaimWords() {}

  /** Such as "throughput of netty ÷ pool at 600: 1.50× (1.48× to 1.52×); needs above 1.3×". */
  static String deciding(Judgement judgement) {
    Finding finding = judgement.deciding();
    String interval = interval(finding);
    return "%s: %s%s; needs %s"
        .formatted(
            decidingName(judgement),
            value(finding),
            interval.isEmpty() ? "" : " (" + interval + ")",
            bounds(finding.check()));
  }

  static String decidingName(Judgement judgement) {
    Finding finding = judgement.deciding();
    return (judgement.criterion().contains(finding) ? "" : "control, ")
        + quantity(finding.check(), judgement.claim().subject());
  }

  /** What is measured. Whatever the two arms of a ratio or difference share is said once. */
  static String quantity(Check check, Subject subject) {
    Arm arm = check.arm();
    Arm other = check.other();
    String metric = name(check.metric());
    if (other == null) {
      return metric + " of " + arm(arm, subject);
    }
    String sign = check.relation() == Check.Relation.OVER ? " ÷ " : " − ";
    boolean sameLevel = Objects.equals(arm.level(), other.level());
    boolean sameRoute = arm.route().equals(other.route());
    if (sameLevel && sameRoute) {
      return metric + " of " + arm.name() + sign + arm(other, subject);
    }
    if (sameLevel && arm.name().equals(other.name())) {
      return "%s of %s%s, route %s%s%s"
          .formatted(metric, arm.name(), at(arm, subject), arm.route(), sign, other.route());
    }
    return metric + " of " + arm(arm, subject) + sign + arm(other, subject);
  }

  static String arm(Arm arm, Subject subject) {
    return nameAndRoute(arm) + at(arm, subject);
  }

  static String nameAndRoute(Arm arm) {
    return arm.name() + (arm.route().equals(Route.ALL) ? "" : " on route " + arm.route());
  }

  static String name(Metric metric) {
    return metric instanceof Metric.OfService(Figure figure)
        ? figure.label()
        : metric.key().replace('_', ' ');
  }

  static String bounds(Check check) {
    Double above = check.above();
    Double below = check.below();
    if (above != null && below != null) {
      return bound(check, above) + " to " + bound(check, below);
    }
    if (above != null) {
      return "above " + bound(check, above);
    }
    return below == null ? "" : "below " + bound(check, below);
  }

  /** The figure, or why there is none. */
  static String value(Finding finding) {
    Estimate estimate = finding.estimate();
    if (estimate != null) {
      return value(finding.check().metric(), finding.check().relation(), estimate);
    }
    return switch (finding.reason()) {
      case INVALID_POINT -> "invalid";
      case TOO_MANY_FAILURES -> "too many failures";
      default -> "not measured";
    };
  }

  static String value(Metric metric, Check.Relation relation, Estimate estimate) {
    Figure.Unit unit = unit(metric, relation);
    return unit == null ? perOperation(metric, estimate.value()) : Numbers.value(unit, estimate);
  }

  static String interval(Finding finding) {
    if (finding.check().metric() instanceof Metric.OfProbe && finding.estimate() != null) {
      return range(finding.estimate());
    }
    if (finding.reason() == Reason.COUNT) {
      return "counted in this run";
    }
    Estimate estimate = finding.estimate();
    return estimate == null
        ? ""
        : interval(finding.check().metric(), finding.check().relation(), estimate);
  }

  static String interval(Metric metric, Check.Relation relation, Estimate estimate) {
    Figure.Unit unit = unit(metric, relation);
    Interval interval = estimate.interval();
    if (interval == null) {
      return "no interval";
    }
    return unit == null
        ? perOperation(metric, interval.low()) + " to " + perOperation(metric, interval.high())
        : Numbers.interval(unit, estimate);
  }

  private static String range(Estimate counts) {
    String runs = Words.count(counts.trials(), "run");
    return counts.atLeast() == counts.atMost()
        ? (counts.trials() == 1 ? "in " : "in each of ") + runs
        : "from %s to %s in %s".formatted(count(counts.atLeast()), count(counts.atMost()), runs);
  }

  private static String count(double value) {
    return Numbers.stored(value).toPlainString();
  }

  /** The unit of stored values and of a chart's axis. */
  static String symbol(Metric metric, Check.Relation relation) {
    Figure.Unit unit = unit(metric, relation);
    if (unit != null) {
      return unit.label();
    }
    return metric instanceof Metric.OfProbe
        ? Figure.Unit.COUNT.label()
        : metric == Metric.OfOperation.TIME ? "ns" : "bytes";
  }

  /** A bound is the file's own number, so it is not rounded. */
  private static String bound(Check check, double bound) {
    Figure.Unit unit = unit(check.metric(), check.relation());
    if (unit == null) {
      return Numbers.plain(bound)
          + (check.metric() instanceof Metric.OfProbe
              ? ""
              : " " + symbol(check.metric(), check.relation()));
    }
    return (unit == Figure.Unit.SHARE
            ? Numbers.stored(bound * unit.scale()).toPlainString()
            : Numbers.plain(bound))
        + unit.symbol();
  }

  private static String at(Arm arm, Subject subject) {
    Double level = arm.level();
    if (level == null || subject.levels().size() == 1) {
      return "";
    }
    return switch (subject) {
      case Subject.UnderLoad(Experiment experiment) ->
          " at " + Words.level(experiment.load(), level);
      case Subject.Benchmark benchmark ->
          " at " + benchmark.parameter() + " " + Numbers.plain(level);
      case Subject.Probe _ -> "";
    };
  }

  /** Null for the units of a benchmark, which no figure of a service has. */
  private static Figure.@Nullable Unit unit(Metric metric, Check.Relation relation) {
    if (relation == Check.Relation.OVER) {
      return Figure.Unit.RATIO;
    }
    return metric instanceof Metric.OfService(Figure figure) ? figure.unit() : null;
  }

  private static String perOperation(Metric metric, double value) {
    if (metric instanceof Metric.OfProbe) {
      return count(value);
    }
    return metric == Metric.OfOperation.TIME
        ? Numbers.digits(value) + " ns"
        : Numbers.plain(Math.rint(value * 10) / 10) + " bytes";
  }
}
