package dev.asyncbench.report;

import dev.asyncbench.analysis.Comparison;
import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The report for standard output: expectations and problems, then the table, then the answer. */
public final class TerminalReport {
  private TerminalReport() {}

  public static String render(StoredRun run, Results results, boolean colour) {
    Experiment experiment = run.experiment();
    var out = new Terminal(colour);
    out.heading(
        experiment.name() + (experiment.question().isBlank() ? "" : ": " + experiment.question()));
    expectations(out, results);
    problems(out, results);
    if (!results.points().isEmpty()) {
      out.heading("Results").table(table(results));
    }
    out.heading("Answer");
    Conclusion.of(results).forEach(sentence -> out.item("- ", Tone.PLAIN, sentence));
    return out.toString();
  }

  private static void expectations(Terminal out, Results results) {
    if (results.experiment().expectations().isEmpty()) {
      return;
    }
    out.heading("Expectations");
    if (results.run().environment().quick()) {
      out.paragraph("Skipped in a quick run.");
    }
    for (Decision decision : results.decisions()) {
      out.item(
          "%-11s".formatted(DecisionWords.outcome(decision.outcome())),
          Tone.of(decision.outcome()),
          DecisionWords.expected(results.experiment().load(), decision));
      out.item(" ".repeat(11), Tone.PLAIN, DecisionWords.found(decision));
    }
  }

  private static void problems(Terminal out, Results results) {
    out.heading("Validity").paragraph(Trouble.summary(results));
    Set<String> advised = new HashSet<>();
    for (Point point : results.totals()) {
      for (Problem problem : point.problems()) {
        String place = Words.place(results.experiment().load(), point);
        out.item("%-16s".formatted(problem.kind().key()), Tone.BAD, place + ": " + problem.seen());
        if (advised.add(problem.cause() + problem.fix())) {
          out.item(" ".repeat(16), Tone.PLAIN, "Likely cause: " + problem.cause());
          out.item(" ".repeat(16), Tone.PLAIN, "Try: " + problem.fix());
        }
      }
    }
  }

  private static Table table(Results results) {
    Experiment experiment = results.experiment();
    List<Column> columns =
        List.of(
            Column.text("service"),
            Column.number(experiment.load().unit().key()),
            Column.number("good"),
            Column.number("failed"),
            Column.number("threads"),
            Column.number("p50"),
            Column.number("p99"),
            Column.text(experiment.services().size() > 1 ? "against baseline" : ""));
    return new Table(columns, results.points().stream().map(point -> row(results, point)).toList());
  }

  private static List<Cell> row(Results results, Point point) {
    String median = Words.figure(point, Figure.P50);
    return List.of(
        Cell.of(point.route().equals(Route.ALL) ? point.service() : "  " + point.route()),
        Cell.of(Numbers.plain(point.load())),
        Cell.of(Words.figure(point, Figure.THROUGHPUT)),
        Cell.of(Words.figure(point, Figure.FAILURE_SHARE)),
        Cell.of(Words.figure(point, Figure.THREADS_PEAK)),
        // One "and growing", after the p99, serves for both and leaves room for the remark.
        Cell.of(point.series(Figure.P99).isPresent() ? median.replace(" and growing", "") : median),
        Cell.of(Words.figure(point, Figure.P99)),
        Cell.of(remark(results, point), Tone.of(point)));
  }

  private static String remark(Results results, Point point) {
    List<String> remarks = new ArrayList<>(Words.marks(point));
    Optional<Comparison> headline = Conclusion.headline(results, point);
    headline.ifPresent(
        clear ->
            remarks.add(
                Numbers.value(Figure.Unit.RATIO, clear.ratio()) + " " + clear.figure().key()));
    if (remarks.isEmpty()) {
      results
          .toBaseline(point, Figure.P50)
          .or(() -> results.toBaseline(point, Figure.THROUGHPUT))
          .ifPresent(comparison -> remarks.add(Words.verdict(comparison.difference())));
    }
    return String.join("; ", remarks);
  }
}
