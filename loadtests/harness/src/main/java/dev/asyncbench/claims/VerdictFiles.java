package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.report.Csv;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.role.Json;
import dev.asyncbench.workload.RuntimeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The verdicts for programs: {@code verdicts.csv} and {@code results.json}. */
final class VerdictFiles {
  private static final int FORMAT = 1;

  private VerdictFiles() {}

  static String csv(Verdicts verdicts) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("claim", "verdict", RuntimeKind.JVM.key(), RuntimeKind.DOTNET.key())));
    for (ClaimResult each : verdicts.claims()) {
      rows.add(
          List.of(
              each.claim().id(),
              each.verdictKey(),
              cell(each, RuntimeKind.JVM),
              cell(each, RuntimeKind.DOTNET)));
    }
    return Csv.of(rows);
  }

  private static String cell(ClaimResult claim, RuntimeKind runtime) {
    return claim
        .on(runtime)
        .filter(form -> !form.claim().ofOwnServices())
        .flatMap(Recordings::verdict)
        .map(Verdict::key)
        .orElse("");
  }

  static String json(Verdicts verdicts) {
    ObjectNode root = Json.MAPPER.createObjectNode().put("format", FORMAT);
    ArrayNode claims = root.putArray("claims");
    for (ClaimResult result : verdicts.claims()) {
      Claim claim = result.claim();
      ObjectNode node =
          claims
              .addObject()
              .put("claim", claim.id())
              .put("verdict", result.verdictKey())
              .put("group", claim.group())
              .put("statement", claim.statement());
      put(result.primary().leading(), node);
      node.put("advice", result.advice());
      if (!claim.ofOwnServices()) {
        result.forms().forEach((runtime, form) -> put(form, node.putObject(runtime.key())));
      }
    }
    return Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n";
  }

  private static void put(Recordings form, ObjectNode node) {
    ArrayNode recordings = node.put("verdict", form.verdictKey()).putArray("recordings");
    for (Judgement each : form.present()) {
      put(
          each,
          recordings
              .addObject()
              .put("verdict", each.verdict().key())
              .put("commit", each.facts().get(BenchmarkFacts.COMMIT))
              .put("recorded", each.facts().get(BenchmarkFacts.RECORDED)));
    }
  }

  private static void put(Judgement judgement, ObjectNode node) {
    node.put("valid", judgement.valid())
        .put("to_settle", judgement.toSettle().isEmpty() ? null : judgement.toSettle())
        .put("command", judgement.command());
    put(judgement.deciding(), node.putObject("deciding"));
    put(judgement.criterion(), node.putArray("criterion"));
    put(judgement.control(), node.putArray("control"));
    put(judgement.beside(), node.putArray("beside"));
    ResultsJson.checksNotMade(node, judgement.unchecked());
  }

  private static void put(List<Finding> findings, ArrayNode array) {
    findings.forEach(finding -> put(finding, array.addObject()));
  }

  private static void put(Finding finding, ObjectNode node) {
    Check check = finding.check();
    node.put("says", check.says()).put("metric", check.metric().key());
    put(check.arm(), node);
    if (check.other() != null) {
      put(check.other(), node.putObject(check.relation().name().toLowerCase(Locale.ROOT)));
    }
    node.put("unit", ClaimWords.symbol(check.metric(), check.relation()));
    if (check.judged()) {
      put("above", check.above(), node);
      put("below", check.below(), node);
      node.put("outcome", finding.outcome().key());
    }
    node.put("reason", finding.reason().key());
    Estimate estimate = finding.estimate();
    if (estimate != null) {
      put("value", estimate.value(), node);
      boolean isRange = check.metric() instanceof Metric.OfProbe;
      put(isRange ? "least" : "low", estimate.atLeast(), node);
      put(isRange ? "most" : "high", estimate.atMost(), node);
      node.put("bound", estimate.bound().key()).put("trials", estimate.trials());
    }
    ArrayNode problems = node.putArray("problems");
    finding.problems().stream()
        .map(problem -> problem.kind().key())
        .distinct()
        .forEach(problems::add);
  }

  private static void put(Arm arm, ObjectNode node) {
    node.put("of", arm.name()).put("route", arm.route());
    put("at", arm.level(), node);
  }

  private static void put(String key, @Nullable Double number, ObjectNode node) {
    if (number != null && Double.isFinite(number)) {
      node.put(key, Numbers.stored(number));
    }
  }
}
