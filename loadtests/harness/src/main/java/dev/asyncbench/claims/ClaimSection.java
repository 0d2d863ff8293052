package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.report.Block;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Tone;
import dev.asyncbench.report.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One claim's part of the report. */
final class ClaimSection {
  private ClaimSection() {}

  static Page.Section of(Judgement judgement) {
    Claim claim = judgement.claim();
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Text(statement(claim)));
    blocks.add(new Block.Text(verdict(judgement), tone(judgement.verdict())));
    List<String> context =
        Stream.of(
                Map.entry("In .NET: ", claim.dotnet()),
                Map.entry("On the JVM: ", claim.jvm()),
                Map.entry("Where the verdict applies: ", claim.conditions()))
            .filter(line -> !line.getValue().isEmpty())
            .map(line -> line.getKey() + line.getValue())
            .toList();
    if (!context.isEmpty()) {
      blocks.add(new Block.Bullets(context));
    }
    blocks.add(checks(judgement));
    problems(judgement).forEach(problem -> blocks.add(new Block.Text(problem, Tone.WARNING)));
    if (!judgement.readings().isEmpty()) {
      blocks.add(new Block.Charts(ClaimCharts.of(judgement)));
      blocks.add(
          new Block.Folded(
              Words.capitalised(ClaimWords.name(claim.chart())) + " of each",
              List.of(readings(judgement))));
    }
    if (!judgement.unchecked().isEmpty()) {
      List<String> checks = judgement.unchecked().stream().map(Words::notChecked).toList();
      blocks.add(new Block.Folded("Checks not made", List.of(new Block.Bullets(checks))));
    }
    blocks.add(new Block.Command(judgement.command()));
    return new Page.Section(claim.id(), blocks);
  }

  static String statement(Claim claim) {
    return claim.statement() + (claim.extendsAdvice() ? " †" : "");
  }

  static Tone tone(Verdict verdict) {
    return switch (verdict) {
      case HOLDS -> Tone.GOOD;
      case REFUTED -> Tone.BAD;
      case INCONCLUSIVE -> Tone.WARNING;
    };
  }

  private static String verdict(Judgement judgement) {
    String figure = Words.capitalised(ClaimWords.deciding(judgement));
    return "%s. %s. %s"
        .formatted(Words.capitalised(judgement.verdict().key()), figure, judgement.toSettle())
        .strip();
  }

  private static Table checks(Judgement judgement) {
    Subject subject = judgement.claim().subject();
    List<List<Table.Cell>> rows = new ArrayList<>();
    judgement.criterion().forEach(finding -> rows.add(row("criterion", finding, subject)));
    judgement.control().forEach(finding -> rows.add(row("control", finding, subject)));
    judgement.beside().forEach(finding -> rows.add(row("beside", finding, subject)));
    return new Table(
        List.of(
            Table.Column.text("Part"),
            Table.Column.text("Check"),
            Table.Column.number("Needs"),
            Table.Column.number("Measured"),
            Table.Column.text("Outcome")),
        rows);
  }

  private static List<Table.Cell> row(String part, Finding finding, Subject subject) {
    Check check = finding.check();
    return List.of(
        Table.Cell.of(part),
        Table.Cell.of(check.says(), ClaimWords.quantity(check, subject)),
        Table.Cell.of(ClaimWords.bounds(check)),
        Table.Cell.of(ClaimWords.value(finding), ClaimWords.interval(finding)),
        check.judged() ? outcome(finding.outcome()) : Table.Cell.of(""));
  }

  private static Table.Cell outcome(Outcome outcome) {
    return switch (outcome) {
      case HOLDS -> Table.Cell.of("met", Tone.GOOD);
      case FAILS -> Table.Cell.of("missed", Tone.BAD);
      case NOT_SHOWN -> Table.Cell.of("not shown", Tone.WARNING);
    };
  }

  private static List<String> problems(Judgement judgement) {
    return Stream.of(judgement.criterion(), judgement.control(), judgement.beside())
        .flatMap(List::stream)
        .flatMap(finding -> finding.problems().stream())
        .map(
            problem ->
                "%s: %s. Likely cause: %s. To fix it: %s."
                    .formatted(
                        problem.kind().key(), problem.seen(), problem.cause(), problem.fix()))
        .distinct()
        .toList();
  }

  private static Table readings(Judgement judgement) {
    Claim claim = judgement.claim();
    List<List<Table.Cell>> rows = new ArrayList<>();
    for (Reading reading : judgement.readings()) {
      Estimate estimate = reading.estimate();
      rows.add(
          List.of(
              Table.Cell.of(ClaimWords.arm(reading.arm(), claim.subject())),
              Table.Cell.of(
                  ClaimWords.value(claim.chart(), Check.Relation.ALONE, estimate),
                  ClaimWords.interval(claim.chart(), Check.Relation.ALONE, estimate)),
              Table.Cell.of(String.valueOf(estimate.trials())),
              Table.Cell.of(reading.notes(), reading.valid() ? Tone.PLAIN : Tone.WARNING)));
    }
    return new Table(
        List.of(
            Table.Column.text("Of"),
            Table.Column.number("Measured"),
            Table.Column.number("Repeats"),
            Table.Column.text("Notes")),
        rows);
  }
}
