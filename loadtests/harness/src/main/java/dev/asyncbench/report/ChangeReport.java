package dev.asyncbench.report;

import dev.asyncbench.analysis.Bound;
import dev.asyncbench.analysis.Changes;
import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Health;
import dev.asyncbench.analysis.Interval;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Yardstick;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.role.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What {@code compare} prints.
 *
 * @param bound the share by which a figure must be shown to be worse to count as a regression
 * @param sameMachine true if both runs are known to come from one machine
 */
public record ChangeReport(Changes changes, double bound, boolean sameMachine) {
  public ChangeReport(Changes changes, double bound) {
    this(changes, bound, false);
  }

  /** Every reason for which a change might not be the service's doing, or might be missed. */
  public List<String> warnings() {
    Results before = changes.before();
    Results after = changes.after();
    List<String> warnings =
        new ArrayList<>(RunDifferences.inExperiment(before.experiment(), after.experiment()));
    warnings.addAll(RunDifferences.inEnvironment(before.run(), after.run(), sameMachine));
    warnings.addAll(flaws("first", before));
    warnings.addAll(flaws("second", after));
    if (!changes.pairs().stream().allMatch(Changes.Pair::judged)) {
      warnings.add("points with fewer than three trials have no interval and no verdict");
    }
    return warnings;
  }

  public String text(boolean colour) {
    var out = new Terminal(colour);
    List<String> warnings = warnings();
    if (!warnings.isEmpty()) {
      out.heading("The runs may not be comparable");
      warnings.forEach(warning -> out.item("warning  ", Tone.WARNING, warning));
    }
    List<Column> columns =
        List.of(
            Column.text("figure"),
            Column.number("before"),
            Column.number("after"),
            Column.number("change"),
            Column.number("95% interval"),
            Column.text(""));
    for (Changes.Pair pair : changes.pairs()) {
      out.heading(Words.place(changes.before().experiment().load(), pair.before()));
      if (pair.becameOverloaded()) {
        Health health = pair.after().health();
        String now =
            !health.outOfMemory().isEmpty()
                ? "now runs out of memory"
                : health.overloaded() ? "is now overloaded" : "now crashes";
        out.item("REGRESSION  ", Tone.BAD, "it kept up before, and " + now);
      } else {
        doubt(pair).ifPresent(out::paragraph);
      }
      List<Comparison> figures = changes.of(pair);
      if (figures.isEmpty()) {
        out.paragraph("No figure can be compared here.");
      } else {
        out.table(new Table(columns, figures.stream().map(this::row).toList()));
      }
    }
    return out.heading(summary()).toString();
  }

  public String json() {
    ObjectNode root = Json.MAPPER.createObjectNode().put("format", Results.FORMAT);
    root.put("bound", Numbers.stored(bound)).put("regressions", changes.regressions(bound));
    warnings().forEach(root.putArray("warnings")::add);
    ArrayNode points = root.putArray("points");
    for (Changes.Pair pair : changes.pairs()) {
      ObjectNode point = ResultsJson.place(points.addObject(), pair.before());
      doubt(pair).ifPresent(words -> point.put("doubt", words));
      ObjectNode figures =
          point.put("became_overloaded", pair.becameOverloaded()).putObject("figures");
      for (Comparison change : changes.of(pair)) {
        ObjectNode node = figures.putObject(change.figure().column());
        ResultsJson.estimate(node.putObject("before"), change.denominator());
        ResultsJson.estimate(node.putObject("after"), change.numerator());
        ResultsJson.estimate(node.putObject("ratio"), change.ratio());
        node.put("difference", change.difference().key())
            .put("verdict", ComparisonWords.verdict(change))
            .put("regression", changes.regressed(change, bound));
      }
    }
    return ResultsJson.text(root);
  }

  /** Why latency could not be compared in full, if it could not. */
  private static Optional<String> doubt(Changes.Pair pair) {
    String first = String.join("; ", Words.marks(pair.before()));
    String second = String.join("; ", Words.marks(pair.after()));
    if (!Yardstick.inDoubt(pair.before(), Figure.P99)
        && !Yardstick.inDoubt(pair.after(), Figure.P99)) {
      return Optional.empty();
    }
    return Optional.of(
        (first.isEmpty() ? "" : "First run: " + first + ". ")
            + (second.isEmpty() ? "" : "Second run: " + second + ". ")
            + (pair.before().health().fellBehind() || pair.after().health().fellBehind()
                ? "So latency is not compared."
                : "So latency can be shown to be worse, but not better or the same."));
  }

  private String summary() {
    if (changes.pairs().stream().noneMatch(Changes.Pair::judged)) {
      return "No verdict: no point is valid in both runs with three trials in each.";
    }
    long regressions = changes.regressions(bound);
    long doubts =
        changes.pairs().stream()
            .filter(pair -> !pair.becameOverloaded() && doubt(pair).isPresent())
            .count();
    return "%s of more than %s in throughput, latency%s.%s"
        .formatted(
            regressions == 0 ? "No regression" : Words.count(regressions, "regression"),
            Numbers.percent(bound),
            changes.pairs().stream().anyMatch(pair -> pair.after().recovered().isPresent())
                ? ", failures or recovery"
                : " or failures",
            doubts == 0
                ? ""
                : " At %s, overload or failures could hide one."
                    .formatted(Words.count(doubts, "point")));
  }

  private List<Cell> row(Comparison change) {
    Estimate ratio = change.ratio();
    Interval interval = ratio.interval();
    String side =
        ratio.bound() == Bound.LOWER ? "over " : ratio.bound() == Bound.UPPER ? "under " : "";
    String range =
        interval == null
            ? ""
            : switch (ratio.bound()) {
              case NONE, UNKNOWN -> change(interval.low()) + " to " + change(interval.high());
              case LOWER -> "at least " + change(interval.low());
              case UPPER -> "at most " + change(interval.high());
            };
    boolean regressed = changes.regressed(change, bound);
    boolean misleading = change.difference() == Difference.NOT_COMPARABLE && !regressed;
    return List.of(
        Cell.of(change.figure().label()),
        Cell.of(Numbers.value(change.figure().unit(), change.denominator())),
        Cell.of(Numbers.value(change.figure().unit(), change.numerator())),
        Cell.of(misleading ? Numbers.NOT_MEASURED : side + change(ratio.value())),
        Cell.of(misleading ? "" : range),
        regressed ? Cell.of("REGRESSION", Tone.BAD) : Cell.of(ComparisonWords.verdict(change)));
  }

  private static String change(double ratio) {
    return String.format(Locale.ROOT, "%+,.1f%%", (ratio - 1) * 100);
  }

  private static List<String> flaws(String which, Results results) {
    List<String> flaws = new ArrayList<>();
    if (!results.complete()) {
      flaws.add("the " + which + " run is incomplete");
    }
    results.totals().stream()
        .filter(point -> !point.valid())
        .map(
            point ->
                "%s is left out: it is invalid in the %s run (%s)"
                    .formatted(
                        Words.place(results.experiment().load(), point),
                        which,
                        Words.kinds(point.problems())))
        .forEach(flaws::add);
    return flaws;
  }
}
