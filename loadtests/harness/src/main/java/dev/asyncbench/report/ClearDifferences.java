package dev.asyncbench.report;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Contrast;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where a service clearly differs from the baseline, and in what. */
final class ClearDifferences {

  private ClearDifferences() {}

  /** The weightiest clear difference from the baseline that a client would notice at a point. */
  static Optional<Comparison> headline(Results results, Point point) {
    return Contrast.NOTICED.stream()
        .flatMap(figure -> results.toBaseline(point, figure).stream())
        .filter(comparison -> comparison.difference().clear())
        .findFirst();
  }

  /** One for each service that differs: in full at the highest level that shows it. */
  static List<Sentence> sentences(Results results) {
    Load load = results.experiment().load();
    List<Sentence> sentences = new ArrayList<>();
    for (Service service : results.experiment().services()) {
      Map<Double, Comparison> byLevel = new LinkedHashMap<>();
      results.points().stream()
          .filter(point -> point.service().equals(service.name()))
          .flatMap(point -> headline(results, point).stream())
          .forEach(each -> byLevel.putIfAbsent(each.point().load(), each));
      List<Comparison> clear = List.copyOf(byLevel.values());
      if (!clear.isEmpty()) {
        sentences.add(
            Sentence.at(clear.getLast().point().load(), inFull(load, clear.getLast()))
                .andElsewhere(inBrief(load, clear.subList(0, clear.size() - 1))));
      }
    }
    return sentences;
  }

  static String inFull(Load load, Comparison clear) {
    Point point = clear.point();
    Bound bound = ComparisonWords.boundFromLoad(load, clear);
    return "%s%s %s: %s against %s%s."
        .formatted(
            point.service(),
            Words.onRoute(point.route()),
            differs(load, clear),
            Words.figure(point, clear.figure()),
            Words.figure(clear.reference(), clear.figure()),
            bound == Bound.NONE
                ? ""
                : ", and %s was offered no more"
                    .formatted((bound == Bound.LOWER ? point : clear.reference()).service()));
  }

  private static String differs(Load load, Comparison clear) {
    String baseline = clear.reference().service();
    if (clear.figure() == Figure.FAILURE_SHARE) {
      return "fails %s often than %s"
          .formatted(clear.difference() == Difference.HIGHER ? "more" : "less", baseline);
    }
    return "has %s the %s of %s%s"
        .formatted(
            ComparisonWords.ratio(load, clear),
            clear.figure().label(),
            baseline,
            ComparisonWords.boundFromLoad(load, clear) == Bound.NONE
                ? " (" + Numbers.interval(Figure.Unit.RATIO, clear.ratio()) + ")"
                : "");
  }

  private static String inBrief(Load load, List<Comparison> lower) {
    Map<String, List<Double>> levels = new LinkedHashMap<>();
    for (Comparison each : lower) {
      String what =
          "%s%s is %s"
              .formatted(
                  each.figure().label(),
                  Words.onRoute(each.point().route()),
                  ComparisonWords.verdict(each));
      levels.computeIfAbsent(what, _ -> new ArrayList<>()).add(each.point().load());
    }
    List<String> clauses = new ArrayList<>();
    levels.forEach((what, at) -> clauses.add("its " + what + " at " + Words.levels(load, at)));
    return clauses.isEmpty() ? "" : Words.capitalised(String.join("; ", clauses)) + ".";
  }
}
