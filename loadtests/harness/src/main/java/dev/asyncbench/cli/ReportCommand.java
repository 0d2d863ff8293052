package dev.asyncbench.cli;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.nio.file.Path;
import java.util.concurrent.Callable;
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

  @Override
  public Integer call() {
    if (RunStore.holdsSearch(directory)) {
      return CapacityCommand.report(directory, json, spec);
    }
    if (ClaimsFolder.isAt(directory)) {
      return ClaimsCommand.report(directory, json, spec.commandLine());
    }
    StoredRun run = RunStore.open(directory);
    Results results = Analysis.of(run);
    if (!results.complete()) {
      spec.commandLine()
          .getErr()
          .printf(
              "%s: the run is incomplete, since some trials are missing. To finish it: asyncbench resume %s%n",
              directory.resolve("trials"), directory);
    }
    return Finish.report(directory, run, results, json, spec);
  }
}
