package dev.asyncbench.cli;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.report.Reports;
import dev.asyncbench.report.ResultsJson;
import dev.asyncbench.report.TerminalReport;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;

/**
 * How a command sees a run through: where it is if it stops early, and its report if it does not.
 */
final class Finish {
  private Finish() {}

  static StoredRun running(
      Path directory, RunOptions options, CommandSpec spec, Function<Runner, StoredRun> work) {
    PrintWriter err = spec.commandLine().getErr();
    Runnable onInterrupt =
        () -> {
          if (Files.exists(directory.resolve(RunStore.ENVIRONMENT))) {
            err.printf(
                "%nStopped. Finished trials are kept. To go on: asyncbench resume %s%n", directory);
          }
        };
    try (var _ = Shutdown.hook(onInterrupt);
        Runner runner = Runner.open(err, options)) {
      return work.apply(runner);
    }
  }

  /** Writes the reports, prints the results, and gives the exit status. */
  static int report(Path directory, StoredRun run, boolean json, CommandSpec spec) {
    return report(directory, run, Analysis.of(run), json, spec);
  }

  static int report(
      Path directory, StoredRun run, Results results, boolean json, CommandSpec spec) {
    Reports.write(directory, run, results);
    PrintWriter out = spec.commandLine().getOut();
    out.print(
        json
            ? ResultsJson.render(results)
            : TerminalReport.render(run, results, Ansi.AUTO.enabled()));
    out.flush();
    spec.commandLine().getErr().println("\nReport: " + directory.resolve(Reports.HTML));
    if (!results.allValid()) {
      return ExitStatus.INVALID;
    }
    return results.expectationsHold() ? ExitStatus.DONE : ExitStatus.NOT_SHOWN;
  }
}
