package dev.asyncbench.claims;

import dev.asyncbench.report.Block;
import dev.asyncbench.report.Page;
import dev.asyncbench.report.Table;
import dev.asyncbench.report.Tone;
import dev.asyncbench.report.Words;
import dev.asyncbench.workload.RuntimeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The claims report: the verdicts of both runtimes side by side, then each claim with its evidence.
 */
final class ClaimsPage {
  static final String ABOUT_RUNTIMES =
      "Each verdict is of its own runtime, and is not a measurement of the other. Figures in brackets are 95% intervals, unless they count runs.";

  private ClaimsPage() {}

  static Page of(Verdicts verdicts) {
    List<Page.Section> sections = new ArrayList<>(List.of(overview(verdicts)));
    verdicts.claims().stream().map(ClaimSection::of).forEach(sections::add);
    sections.add(method());
    return new Page("Claims about sync and async", verdicts.tally(), sections);
  }

  private static Page.Section overview(Verdicts verdicts) {
    boolean own = verdicts.forms().anyMatch(form -> form.claim().ofOwnServices());
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Table(
            Stream.of("Claim", own ? "JVM, or your own services" : "JVM", ".NET", "Advice")
                .map(Table.Column::text)
                .toList(),
            verdicts.claims().stream().map(ClaimsPage::row).toList()));
    blocks.add(new Block.Text(ABOUT_RUNTIMES));
    if (verdicts.forms().anyMatch(form -> form.claim().extendsAdvice())) {
      blocks.add(new Block.Text("† The statement goes further than the advice is usually put."));
    }
    if (verdicts.forms().anyMatch(form -> !mark(form).isEmpty())) {
      blocks.add(
          new Block.Text(
              "‡ Part of this verdict follows from how the test is built. The claim's own section says which part."));
    }
    List<String> invalid =
        verdicts
            .forms()
            .filter(form -> !form.leading().valid())
            .map(form -> form.claim().id())
            .distinct()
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

  private static List<Table.Cell> row(ClaimResult result) {
    Claim claim = result.claim();
    String title = claim.wording().title();
    return List.of(
        Table.Cell.of(
            title.isEmpty() ? claim.id() : title,
            (title.isEmpty() ? "" : claim.id() + ": ") + ClaimSection.statement(claim)),
        cell(result, RuntimeKind.JVM),
        cell(result, RuntimeKind.DOTNET),
        Table.Cell.of(result.advice(), result.difference()));
  }

  private static Table.Cell cell(ClaimResult result, RuntimeKind runtime) {
    return result
        .on(runtime)
        .map(
            form -> {
              int times = form.present().size();
              return new Table.Cell(
                  form.verdictKey() + mark(form),
                  form.basis() + (times > 1 ? "; recorded %d times".formatted(times) : ""),
                  form.verdict().map(ClaimSection::tone).orElse(Tone.PLAIN));
            })
        .orElse(Table.Cell.of("–"));
  }

  private static String mark(Recordings form) {
    return form.verdict().isEmpty() || form.claim().wording().byConstruction().isEmpty()
        ? ""
        : " ‡";
  }

  private static Page.Section method() {
    return new Page.Section(
        "Method",
        List.of(
            new Block.Bullets(
                List.of(
                    "A claim holds when the whole 95% interval of every check in its criterion is inside that check's bounds.",
                    "It is refuted when any of those intervals is wholly outside them. Its other checks may still be met.",
                    "It is inconclusive otherwise, and whenever its control is not shown to behave or a point that it needs is invalid.",
                    "Each trial, and each fork of a benchmark, is a fresh process and counts as one value. Ratios and differences are paired by repeat.",
                    "A count or an exit status has no interval. Its check is met only if every run meets it.",
                    "Every recording of a claim is shown. Where those of the present test disagree, the claim is inconclusive. One that was unfinished, too short for an interval or invalid does not count.",
                    "Benchmarks are not watched for interference from other processes, as load trials are."))));
  }
}
