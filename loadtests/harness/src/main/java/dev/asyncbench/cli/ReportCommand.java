package dev.asyncbench.cli;

import dev.asyncbench.study.Study;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description = {
      "Rebuild the reports of a stored run from its raw data, and print the results.",
      "It starts nothing, and exits as the run did."
    },
    footer = {
      "",
      "Examples:",
      "  asyncbench report results/20261221T090000Z-slow-backend",
      "  asyncbench report results/nightly --json | jq .answer"
    })
final class ReportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The stored run.")
  Path directory = Path.of("");

  @Option(names = "--json", description = "Print results.json in place of the table.")
  boolean json;

  @Option(
      names = "--baseline",
      paramLabel = "NAME",
      description = "Give ratios and advice against this service, in place of the first.")
  @Nullable String baseline;

  @Override
  public Integer call() {
    Study study = Studies.open(directory);
    return Finish.report(
        study, baseline == null ? study.report() : study.report(baseline), List.of(), json, spec);
  }
}
