package dev.asyncbench.report;

import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Difference;
import dev.asyncbench.analysis.FailedRequests;
import dev.asyncbench.analysis.Narrowing;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.analysis.Unchecked;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Precision;
import dev.asyncbench.report.Table.Cell;
import dev.asyncbench.report.Table.Column;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.validity.Problem;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The report for standard output: expectations and problems, then the table, then the answer. */
public final class TerminalReport {
  private TerminalReport() {}

  public static String render(StoredRun run, Results results, boolean colour) {
    Experiment experiment = run.experiment();
    var out = new Terminal(colour);
    out.heading(
        experiment.name() + (experiment.question().isBlank() ? "" : ": " + experiment.question()));
    expectations(out, results);
    failures(out, results);
    problems(out, results);
    withheld(out, results);
    Unchecked.of(results)
        .forEach(
            each ->
                out.item("%-16s".formatted("not checked"), Tone.WARNING, Words.notChecked(each)));
    WarmupNotes.of(run).forEach(note -> out.item("%-16s".formatted("warm-up"), Tone.WARNING, note));
    if (!results.points().isEmpty()) {
      out.heading("Results").table(table(results));
    }
    if (results.points().stream().anyMatch(point -> FailedRequests.distort(point, Figure.P50))) {
      out.paragraph(
          "Latency is not shown where over %s of requests failed and could flatter it."
              .formatted(Numbers.percent(FailedRequests.HEAVY)));
    }
    Answer answer = Answer.of(results);
    // A terminal shows the end of a long output, so the advice comes last.
    if (answer.recommendation().isPresent()) {
      out.heading("In detail").bullets(answer.details());
    }
    out.heading("Answer")
        .paragraph(answer.lead())
        .bullets(answer.recommendation().isPresent() ? answer.reasons() : answer.details());
    return out.toString();
  }

  /** The table alone, for a run that goes on. */
  public static String soFar(Results results) {
    var out = new Terminal(false);
    out.heading(
            "So far, after %d of %s repeats"
                .formatted(results.wholeRepeats(), PrecisionWords.repeats(results.experiment())))
        .table(table(results));
    Narrowing.of(results)
        .filter(each -> each.repeats() >= Precision.FEWEST_REPEATS)
        .ifPresent(each -> out.paragraph(PrecisionWords.of(each)));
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

  private static void failures(Terminal out, Results results) {
    List<Point> failing =
        FailureWords.affected(results).stream().filter(point -> point.failureShare() > 0).toList();
    if (!failing.isEmpty()) {
      out.heading("Failures");
    }
    for (Point point : failing) {
      String place = Words.place(results.experiment().load(), point);
      out.item("- ", Tone.PLAIN, place + ": " + FailureWords.causes(point));
    }
  }

  /** One item for each figure and kind of problem. */
  private static void withheld(Terminal out, Results results) {
    Map<String, List<String>> places = new LinkedHashMap<>();
    for (Point point : results.points()) {
      for (WithheldFigure each : WithheldFigure.of(point)) {
        String what = "%s (%s)".formatted(each.figure().label(), each.problem().kind().key());
        places
            .computeIfAbsent(what, _ -> new ArrayList<>())
            .add(
                "%s%s at %s%s"
                    .formatted(
                        point.service(),
                        Words.onRoute(point.route()),
                        Numbers.plain(point.load()),
                        Words.inTrials(each.trials(), point)));
      }
    }
    places.forEach(
        (what, where) ->
            out.item(
                "%-16s".formatted("withheld"),
                Tone.WARNING,
                what + ": " + String.join(", ", where)));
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
    boolean resent =
        results.totals().stream().anyMatch(point -> FailedRequests.resent(point).orElse(0L) > 0);
    List<Column> columns = new ArrayList<>();
    columns.add(Column.text("service"));
    Stream.of(experiment.load().unit().key(), "good", "failed", "resent", "threads", "p50", "p99")
        .filter(title -> resent || !title.equals("resent"))
        .forEach(title -> columns.add(Column.number(title)));
    List<Figure> more =
        results.points().stream().anyMatch(point -> point.recovered().isPresent())
            ? List.of(Figure.RECOVERY)
            : List.of();
    more.forEach(figure -> columns.add(Column.number(figure.shortLabel())));
    columns.add(Column.text(experiment.services().size() > 1 ? "against baseline" : ""));
    return new Table(
        columns,
        results.points().stream().map(point -> row(results, point, resent, more)).toList());
  }

  private static List<Cell> row(Results results, Point point, boolean resent, List<Figure> more) {
    List<Cell> row = new ArrayList<>();
    row.add(Cell.of(point.route().equals(Route.ALL) ? point.service() : "  " + point.route()));
    row.add(Cell.of(Numbers.plain(point.load())));
    row.add(cell(point, Figure.THROUGHPUT));
    row.add(cell(point, Figure.FAILURE_SHARE));
    if (resent) {
      row.add(Cell.of(FailureWords.resent(point)));
    }
    Stream.of(Figure.THREADS_PEAK, Figure.P50, Figure.P99)
        .forEach(figure -> row.add(cell(point, figure)));
    more.forEach(figure -> row.add(cell(point, figure)));
    row.add(Cell.of(remark(results, point), Tone.of(point)));
    return row;
  }

  /** The remark says "overloaded", so "and growing" gives up its room to it. */
  private static Cell cell(Point point, Figure figure) {
    return Cell.of(
        FailedRequests.distort(point, figure)
            ? Numbers.NOT_MEASURED
            : Words.valueOf(point, figure));
  }

  private static String remark(Results results, Point point) {
    List<String> remarks = new ArrayList<>(Words.marks(point));
    Load load = results.experiment().load();
    ClearDifferences.headline(results, point)
        .ifPresent(
            clear -> remarks.add(ComparisonWords.ratio(load, clear) + " " + clear.figure().key()));
    if (remarks.isEmpty()) {
      results
          .toBaseline(point, Figure.P50)
          .or(() -> results.toBaseline(point, Figure.THROUGHPUT))
          .ifPresent(
              each ->
                  remarks.add(
                      (each.difference() == Difference.UNJUDGED ? "" : each.figure().key() + " ")
                          + ComparisonWords.verdict(each)));
    }
    return String.join("; ", remarks);
  }
}
