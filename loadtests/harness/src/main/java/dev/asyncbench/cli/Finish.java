package dev.asyncbench.cli;

import dev.asyncbench.claims.ClaimsStudy;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.report.Report;
import dev.asyncbench.report.Reports;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;

/** How a command sees any study through: how to go on if it stops early, and its report if not. */
final class Finish {
  /** What a command has the runner do. */
  interface Work {
    void doWith(Runner runner) throws IOException;
  }

  private Finish() {}

  static void running(Path directory, RunOptions options, CommandSpec spec, Work work)
      throws IOException {
    try (var _ = resumeHint(directory, spec);
        Runner runner = Runner.open(spec.commandLine().getErr(), options)) {
      work.doWith(runner);
    }
  }

  /** Until it is closed, Ctrl-C prints the command that goes on. */
  static Shutdown resumeHint(Path directory, CommandSpec spec) {
    return Shutdown.hook(
        () -> {
          if (Studies.find(directory).isPresent()) {
            spec.commandLine()
                .getErr()
                .printf(
                    "%nStopped. Finished trials are kept. To go on: asyncbench resume %s%n",
                    directory);
          }
        });
  }

  /** Writes the reports, prints the results, and gives the exit status. */
  static int report(Study study, boolean json, CommandSpec spec) {
    return report(study, List.of(), json, spec);
  }

  /** The same, after the failures of parts that could not be finished. */
  static int report(Study study, List<String> failures, boolean json, CommandSpec spec) {
    return report(study, study.report(), failures, json, spec);
  }

  /** The same, with one of the study's reports. */
  static int report(
      Study study, Report report, List<String> failures, boolean json, CommandSpec spec) {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Path directory = study.directory();

    if (!report.complete() && failures.isEmpty()) {
      err.printf(
          "%s: the run is incomplete, since some trials are missing. To finish it: asyncbench resume %s%n",
          directory, directory);
    }
    report.write(directory);
    out.print(json ? report.json() : report.terminal(Ansi.AUTO.enabled()));
    String link = "Report: " + directory.resolve(Reports.HTML);
    // Scripts may read this line from the standard output of claims.
    if (study instanceof ClaimsStudy) {
      (json ? err : out).println(link);
    } else {
      out.flush();
      err.println("\n" + link);
    }
    out.flush();
    if (!failures.isEmpty()) {
      failures.forEach(err::println);
      err.println("To try those again: asyncbench resume " + directory);
      return ExitStatus.HARNESS_FAILED;
    }
    return switch (report.status()) {
      case SHOWN -> ExitStatus.DONE;
      case NOT_SHOWN -> ExitStatus.NOT_SHOWN;
      case INVALID -> ExitStatus.INVALID;
    };
  }
}
