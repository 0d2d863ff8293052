package dev.asyncbench.claims;

import dev.asyncbench.report.Page;
import dev.asyncbench.report.Report;
import dev.asyncbench.workload.RuntimeKind;
import java.util.Map;

/**
 * The report of a run of claims. A refuted claim is a finding, so only invalid data is a failure.
 */
record ClaimsReport(Verdicts verdicts) implements Report {
  @Override
  public Page page() {
    return ClaimsPage.of(verdicts);
  }

  @Override
  public String json() {
    return verdicts.json();
  }

  @Override
  public Map<String, String> files() {
    return Map.of("verdicts.csv", VerdictFiles.csv(verdicts));
  }

  @Override
  public String terminal(boolean colour) {
    return verdicts.text();
  }

  @Override
  public Status status() {
    return Status.of(verdicts.allValid(), true);
  }

  @Override
  public boolean complete() {
    return verdicts
        .forms()
        .map(form -> form.all().getLast())
        // A form that was left out for want of .NET has been told of already.
        .allMatch(
            last ->
                last.complete() || (!last.begun() && last.claim().runtime() == RuntimeKind.DOTNET));
  }
}
