package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.report.Block;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Tone;
import dev.asyncbench.report.Words;
import dev.asyncbench.store.Environment;
import dev.asyncbench.workload.RuntimeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One claim's part of the report. */
final class ClaimSection {
  private ClaimSection() {}

  static Page.Section of(ClaimResult result) {
    List<Block> blocks = new ArrayList<>(List.of(new Block.Text(statement(result.claim()))));
    bullets(
            List.of(
                Map.entry("Advice: ", result.advice()),
                Map.entry("How the runtimes differ: ", result.difference())))
        .ifPresent(blocks::add);
    result.forms().values().forEach(form -> blocks.addAll(of(form)));
    return new Page.Section(result.claim().id(), blocks);
  }

  private static List<Block> of(Recordings form) {
    Claim claim = form.claim();
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Heading(
            claim.ofOwnServices() ? "On your own services" : "On " + claim.runtime().inSentence()));
    bullets(
            List.of(
                Map.entry("In .NET: ", claim.dotnet()),
                Map.entry("On the JVM: ", claim.jvm()),
                Map.entry("Where the verdict applies: ", claim.conditions()),
                Map.entry("True by construction: ", claim.wording().byConstruction())))
        .ifPresent(blocks::add);
    if (form.present().isEmpty() || form.disagree()) {
      blocks.add(
          new Block.Text(
              "%s: %s.".formatted(Words.capitalised(form.verdictKey()), form.basis()),
              Tone.WARNING));
    }
    form.present().forEach(recording -> blocks.addAll(evidence(recording)));
    for (Judgement earlier : form.superseded()) {
      blocks.add(
          new Block.Folded(
              "An earlier version of the test: " + earlier.verdict().key(),
              List.of(
                  new Block.Text(statement(earlier.claim())),
                  new Block.Text(recorded(earlier)),
                  checks(earlier))));
    }
    blocks.add(new Block.Command(form.all().getLast().command()));
    return blocks;
  }

  /** Each label with its text, for the texts that are not empty. */
  private static Optional<Block> bullets(List<Map.Entry<String, String>> labelled) {
    List<String> lines =
        labelled.stream()
            .filter(line -> !line.getValue().isEmpty())
            .map(line -> line.getKey() + line.getValue())
            .toList();
    return lines.isEmpty() ? Optional.empty() : Optional.of(new Block.Bullets(lines));
  }

  private static List<Block> evidence(Judgement judgement) {
    Claim claim = judgement.claim();
    List<Block> blocks =
        new ArrayList<>(List.of(new Block.Text(verdict(judgement), tone(judgement.verdict()))));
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
    blocks.add(new Block.Folded(recorded(judgement), List.of(environment(judgement))));
    return blocks;
  }

  private static Table environment(Judgement judgement) {
    Map<String, String> facts = new TreeMap<>(judgement.facts());
    if (judgement.claim().runtime() == RuntimeKind.DOTNET) {
      // A stored recording may name the flags that a service on the JVM would have had.
      facts.remove(Environment.SERVICE_FLAGS);
    }
    return new Table(
        List.of(Table.Column.text("Where it ran"), Table.Column.text("Value")),
        facts.entrySet().stream()
            .map(fact -> List.of(Table.Cell.of(fact.getKey()), Table.Cell.of(fact.getValue())))
            .toList());
  }

  private static String recorded(Judgement judgement) {
    Map<String, String> facts = judgement.facts();
    return "Recorded%s%s, with %s"
        .formatted(
            facts.containsKey(BenchmarkFacts.RECORDED)
                ? " at " + facts.get(BenchmarkFacts.RECORDED)
                : "",
            facts.containsKey(BenchmarkFacts.COMMIT)
                ? " from commit " + facts.get(BenchmarkFacts.COMMIT)
                : "",
            Words.count(judgement.claim().subject().repeats(), "repeat"));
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
