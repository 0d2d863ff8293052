package dev.asyncbench.claims;

import dev.asyncbench.report.Block;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Tone;
import dev.asyncbench.report.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The claims report: a table of all verdicts, then each claim with its evidence. */
final class ClaimsPage {
  static final String ABOUT_DOTNET =
      "These claims are mostly made about .NET, and were tested on the JVM. A verdict is evidence"
          + " about the mechanism that the two share. It is not a measurement of .NET.";

  private ClaimsPage() {}

  static Page of(Verdicts verdicts) {
    List<Page.Section> sections = new ArrayList<>(List.of(overview(verdicts)));
    verdicts.judgements().stream().map(ClaimSection::of).forEach(sections::add);
    sections.add(method(verdicts));
    return new Page("Claims about sync and async", verdicts.tally(), sections);
  }

  private static Page.Section overview(Verdicts verdicts) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Table(
            List.of(
                Table.Column.text("Claim"),
                Table.Column.text("Verdict"),
                Table.Column.text("Deciding figure"),
                Table.Column.number("Measured, with 95% interval")),
            verdicts.judgements().stream().map(ClaimsPage::row).toList()));
    blocks.add(new Block.Text(ABOUT_DOTNET));
    if (verdicts.judgements().stream().anyMatch(each -> each.claim().extendsAdvice())) {
      blocks.add(new Block.Text("† The statement goes further than the advice is usually put."));
    }
    List<String> invalid =
        verdicts.judgements().stream()
            .filter(each -> !each.valid())
            .map(each -> each.claim().id())
            .toList();
    if (!invalid.isEmpty()) {
      blocks.add(
          new Block.Text(
              "Some points of %s are invalid. No verdict rests on such a point."
                  .formatted(Words.list(invalid)),
              Tone.WARNING));
    }
    return new Page.Section("Verdicts", blocks);
  }

  private static List<Table.Cell> row(Judgement judgement) {
    Finding deciding = judgement.deciding();
    return List.of(
        Table.Cell.of(judgement.claim().id(), ClaimSection.statement(judgement.claim())),
        Table.Cell.of(judgement.verdict().key(), ClaimSection.tone(judgement.verdict())),
        Table.Cell.of(
            ClaimWords.decidingName(judgement), "needs " + ClaimWords.bounds(deciding.check())),
        Table.Cell.of(ClaimWords.value(deciding), ClaimWords.interval(deciding)));
  }

  private static Page.Section method(Verdicts verdicts) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Bullets(
            List.of(
                "A claim holds when the whole 95% interval of every check in its criterion is inside that check's bounds.",
                "It is refuted when any of those intervals is wholly outside them. Its other checks may still be met.",
                "It is inconclusive otherwise, and whenever its control is not shown to behave or a point that it needs is invalid.",
                "Each trial, and each JMH fork, is a fresh JVM and counts as one value. Ratios and differences are paired by repeat.",
                "JMH forks are not watched for interference from other processes, as load trials are.")));
    Map<String, String> facts = verdicts.facts();
    if (!facts.isEmpty()) {
      blocks.add(
          new Table(
              List.of(Table.Column.text("Where it ran"), Table.Column.text("Value")),
              facts.entrySet().stream()
                  .map(
                      fact -> List.of(Table.Cell.of(fact.getKey()), Table.Cell.of(fact.getValue())))
                  .toList()));
    }
    return new Page.Section("Method", blocks);
  }
}
