package dev.asyncbench.claims;

import dev.asyncbench.workload.RuntimeKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One claim, on each runtime where it has a form. There is at least one. */
public record ClaimResult(SortedMap<RuntimeKind, Recordings> forms) {
  /** In the order of each claim's first recording. */
  static List<ClaimResult> of(List<Judgement> recordings) {
    Map<String, SortedMap<RuntimeKind, Recordings>> byId = new LinkedHashMap<>();
    for (Judgement each : recordings) {
      byId.computeIfAbsent(each.claim().id(), _ -> new TreeMap<>())
          .merge(
              each.claim().runtime(),
              new Recordings(List.of(each)),
              (earlier, later) ->
                  new Recordings(
                      Stream.concat(earlier.all().stream(), later.all().stream()).toList()));
    }
    return byId.values().stream().map(ClaimResult::new).toList();
  }

  /** The JVM's, where there is one. */
  Recordings primary() {
    return forms.firstEntry().getValue();
  }

  Claim claim() {
    return primary().claim();
  }

  Optional<Recordings> on(RuntimeKind runtime) {
    return Optional.ofNullable(forms.get(runtime));
  }

  /** For programs, which know a JVM claim that a run did not reach as inconclusive. */
  String verdictKey() {
    return primary().verdict().isEmpty() && claim().runtime() == RuntimeKind.JVM
        ? Verdict.INCONCLUSIVE.key()
        : primary().verdictKey();
  }

  /** A sentence for each measured runtime, or one for both where they would be the same. */
  String advice() {
    Map<RuntimeKind, String> each = new TreeMap<>();
    forms.forEach(
        (runtime, form) ->
            form.verdict().ifPresent(verdict -> each.put(runtime, advice(form, verdict))));
    if (Set.copyOf(each.values()).size() < 2) {
      return each.values().stream().findFirst().orElse("");
    }
    return each.entrySet().stream()
        .filter(entry -> !entry.getValue().isEmpty())
        .map(entry -> entry.getKey().label() + ": " + entry.getValue())
        .collect(Collectors.joining(" "));
  }

  /** Empty unless both runtimes were measured, and they are known or seen to differ. */
  String difference() {
    List<Verdict> verdicts =
        forms.values().stream().flatMap(form -> form.verdict().stream()).toList();
    if (verdicts.size() < 2) {
      return "";
    }
    boolean opposed = verdicts.contains(Verdict.HOLDS) && verdicts.contains(Verdict.REFUTED);
    return forms.values().stream()
        .map(form -> form.claim().wording().differs())
        .filter(why -> !why.isEmpty())
        .findFirst()
        .orElse(opposed ? "The runtimes differ, and the claim's files do not say why." : "");
  }

  private String advice(Recordings form, Verdict verdict) {
    return Stream.of(form.claim(), claim())
        .flatMap(each -> Stream.ofNullable(each.wording().advice().get(verdict)))
        .findFirst()
        .orElse(
            switch (verdict) {
              case HOLDS -> "";
              case REFUTED -> "Do not rely on this claim under these conditions.";
              case INCONCLUSIVE -> "Do not decide by this claim, since the run did not settle it.";
            });
  }
}
