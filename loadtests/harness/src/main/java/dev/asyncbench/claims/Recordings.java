package dev.asyncbench.claims;

import dev.asyncbench.workload.RuntimeKind;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Every recording of one claim on one runtime, oldest first. None replaces another, so a verdict
 * cannot be had by running again.
 */
public record Recordings(List<Judgement> all) {
  /** As it was last stored. */
  Claim claim() {
    return all.getLast().claim();
  }

  /** Those of the present test that have begun. */
  List<Judgement> present() {
    return all.stream().filter(each -> each.begun() && each.claim().sameTestAs(claim())).toList();
  }

  /** Those from before the statement, the experiment or a bound was changed. */
  List<Judgement> superseded() {
    return all.stream().filter(each -> each.begun() && !each.claim().sameTestAs(claim())).toList();
  }

  /** Empty if it was not measured. */
  Optional<Verdict> verdict() {
    return present().isEmpty()
        ? Optional.empty()
        : Optional.of(disagree() ? Verdict.INCONCLUSIVE : leading().verdict());
  }

  boolean disagree() {
    return evidence().map(Judgement::verdict).distinct().count() > 1;
  }

  /** The one whose figures stand for all: the first that is evidence, and never the best. */
  Judgement leading() {
    return evidence().findFirst().orElse(present().isEmpty() ? all.getLast() : present().getLast());
  }

  String verdictKey() {
    return verdict().map(Verdict::key).orElse("not measured");
  }

  /** The deciding figure, or why there is none. */
  String basis() {
    if (disagree()) {
      return "its recordings disagree: "
          + present().stream()
              .map(each -> each.verdict().key())
              .collect(Collectors.joining(", then "));
    }
    if (!present().isEmpty()) {
      return ClaimWords.deciding(leading());
    }
    return claim().runtime() == RuntimeKind.DOTNET
        ? "it needs the .NET 10 SDK, on the host"
        : "the run did not reach it";
  }

  private Stream<Judgement> evidence() {
    return present().stream().filter(Judgement::isEvidence);
  }
}
