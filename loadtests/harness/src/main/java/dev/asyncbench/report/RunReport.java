package dev.asyncbench.report;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.StoredRun;
import java.util.Map;
import java.util.TreeMap;

/** The report of one experiment's run. */
public record RunReport(StoredRun run, Results results) implements Report {
  public static RunReport of(StoredRun run) {
    return new RunReport(run, Analysis.of(run));
  }

  /** The same trials, with another service as the baseline. */
  public RunReport against(String baseline) {
    Experiment moved = run.experiment().withBaseline(baseline);
    // It stopped on the ratios to its own baseline, and is no less complete for having another.
    if (moved.precision() != null && results.complete()) {
      moved = moved.withRepeats(results.wholeRepeats());
    }
    return of(run.with(moved));
  }

  @Override
  public Page page() {
    return RunPage.of(run, results);
  }

  @Override
  public String json() {
    return ResultsJson.render(results);
  }

  @Override
  public Map<String, String> files() {
    Map<String, String> files = new TreeMap<>();
    files.put("summary.csv", SummaryCsv.render(results));
    files.put("expectations.xml", JunitXml.render(results));
    TimelineCsv.render(results).ifPresent(text -> files.put("timeline.csv", text));
    return files;
  }

  @Override
  public String terminal(boolean colour) {
    return TerminalReport.render(run, results, colour);
  }

  @Override
  public Status status() {
    return Status.of(results.allValid(), results.expectationsHold());
  }

  @Override
  public boolean complete() {
    return results.complete();
  }
}
