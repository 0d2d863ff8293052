package dev.asyncbench.claims;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.report.Csv;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.role.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The verdicts for programs: {@code verdicts.csv} and {@code results.json}. */
final class VerdictFiles {
  private VerdictFiles() {}

  static String csv(Verdicts verdicts) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("claim", "verdict")));
    verdicts
        .judgements()
        .forEach(each -> rows.add(List.of(each.claim().id(), each.verdict().key())));
    return Csv.of(rows);
  }

  static String json(Verdicts verdicts) {
    ObjectNode root = Json.MAPPER.createObjectNode().put("format", ClaimsFolder.FORMAT);
    ArrayNode claims = root.putArray("claims");
    for (Judgement judgement : verdicts.judgements()) {
      Claim claim = judgement.claim();
      ObjectNode node =
          claims
              .addObject()
              .put("claim", claim.id())
              .put("verdict", judgement.verdict().key())
              .put("group", claim.group())
              .put("statement", claim.statement())
              .put("valid", judgement.valid())
              .put("to_settle", judgement.toSettle().isEmpty() ? null : judgement.toSettle())
              .put("command", judgement.command());
      put(judgement.deciding(), node.putObject("deciding"));
      put(judgement.criterion(), node.putArray("criterion"));
      put(judgement.control(), node.putArray("control"));
      put(judgement.beside(), node.putArray("beside"));
      ResultsJson.checksNotMade(node, judgement.unchecked());
    }
    return Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n";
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
      put("low", estimate.atLeast(), node);
      put("high", estimate.atMost(), node);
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
