package dev.asyncbench.claims;

import dev.asyncbench.report.Words;
import dev.asyncbench.workload.RuntimeKind;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The verdicts of a run of claims, in the order that they run.
 *
 * @param judgements one for each claim: the JVM's, where there is one
 * @param claims each claim with all of its runtimes and recordings
 */
public record Verdicts(List<Judgement> judgements, List<ClaimResult> claims) {
  /** From every recording. */
  public Verdicts(List<Judgement> recordings) {
    this(
        ClaimResult.of(recordings).stream().map(claim -> claim.primary().leading()).toList(),
        ClaimResult.of(recordings));
  }

  public boolean allValid() {
    return forms().map(Recordings::leading).allMatch(Judgement::valid);
  }

  /** As {@code 3 claims: 2 hold, 1 refuted, 0 inconclusive.}, and by runtime if any is .NET's. */
  public String tally() {
    String all = Words.count(claims.size(), "claim");
    if (forms().allMatch(form -> form.claim().runtime() == RuntimeKind.JVM)) {
      return all + ": " + tally(claims.stream().map(ClaimResult::verdictKey).toList());
    }
    var text = new StringBuilder(all + ".");
    for (RuntimeKind runtime : RuntimeKind.values()) {
      List<String> keys =
          claims.stream()
              .flatMap(claim -> claim.on(runtime).stream())
              .map(Recordings::verdictKey)
              .toList();
      if (!keys.isEmpty()) {
        text.append(" On ").append(runtime.inSentence()).append(": ").append(tally(keys));
      }
    }
    return text.toString();
  }

  /** For a terminal: each verdict and deciding figure, and what would settle the open ones. */
  public String text() {
    int width = claims.stream().mapToInt(each -> each.claim().id().length()).max().orElse(1);
    String row = "%-" + width + "s  %-12s  %s\n";
    var text = new StringBuilder();
    for (ClaimResult claim : claims) {
      for (Recordings form : claim.forms().values()) {
        boolean first = form.equals(claim.primary());
        text.append(
            row.formatted(
                first ? claim.claim().id() : "",
                first ? claim.verdictKey() : form.verdictKey(),
                (form.claim().runtime() == RuntimeKind.DOTNET ? "on .NET, " : "") + form.basis()));
        if (form.leading().begun() && !form.disagree() && !form.leading().toSettle().isEmpty()) {
          text.append(row.formatted("", "", form.leading().toSettle()));
        }
      }
    }
    return text + "\n" + tally() + "\n";
  }

  /** What {@code results.json} holds. */
  public String json() {
    return VerdictFiles.json(this);
  }

  Stream<Recordings> forms() {
    return claims.stream().flatMap(claim -> claim.forms().values().stream());
  }

  private static String tally(List<String> keys) {
    int hold = Collections.frequency(keys, Verdict.HOLDS.key());
    int refuted = Collections.frequency(keys, Verdict.REFUTED.key());
    int inconclusive = Collections.frequency(keys, Verdict.INCONCLUSIVE.key());
    int unmeasured = keys.size() - hold - refuted - inconclusive;
    return "%d %s, %d refuted, %d inconclusive%s."
        .formatted(
            hold,
            hold == 1 ? "holds" : "hold",
            refuted,
            inconclusive,
            unmeasured == 0 ? "" : ", " + unmeasured + " not measured");
  }
}
