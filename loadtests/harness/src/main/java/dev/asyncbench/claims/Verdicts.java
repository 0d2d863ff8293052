package dev.asyncbench.claims;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The judgement on each claim of a run, in the order that they run. */
public record Verdicts(List<Judgement> judgements) {

  public boolean allValid() {
    return judgements.stream().allMatch(Judgement::valid);
  }

  /** As {@code 3 claims: 2 hold, 1 refuted, 0 inconclusive.} */
  public String tally() {
    return "%d %s: %d %s, %d refuted, %d inconclusive."
        .formatted(
            judgements.size(),
            judgements.size() == 1 ? "claim" : "claims",
            count(Verdict.HOLDS),
            count(Verdict.HOLDS) == 1 ? "holds" : "hold",
            count(Verdict.REFUTED),
            count(Verdict.INCONCLUSIVE));
  }

  /**
   * For a terminal: each claim's verdict and deciding figure, and what would settle the open ones.
   */
  public String text() {
    int width = judgements.stream().mapToInt(each -> each.claim().id().length()).max().orElse(1);
    String row = "%-" + width + "s  %-12s  %s\n";
    var text = new StringBuilder();
    for (Judgement judgement : judgements) {
      text.append(
          row.formatted(
              judgement.claim().id(), judgement.verdict().key(), ClaimWords.deciding(judgement)));
      if (!judgement.toSettle().isEmpty()) {
        text.append(row.formatted("", "", judgement.toSettle()));
      }
    }
    return text + "\n" + tally() + "\n";
  }

  /** What {@code results.json} holds. */
  public String json() {
    return VerdictFiles.json(this);
  }

  /** Where the claims were measured. A fact that differed between them has each of its values. */
  Map<String, String> facts() {
    return judgements.stream()
        .flatMap(judgement -> judgement.facts().entrySet().stream())
        .distinct()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey,
                TreeMap::new,
                Collectors.mapping(Map.Entry::getValue, Collectors.joining("; "))));
  }

  private long count(Verdict verdict) {
    return judgements.stream().filter(judgement -> judgement.verdict() == verdict).count();
  }
}
