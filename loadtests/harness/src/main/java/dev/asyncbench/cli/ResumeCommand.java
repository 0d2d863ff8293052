package dev.asyncbench.cli;

import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "resume",
    description = "Run the trials that a stopped run lacks, and write its report.",
    footer = {"", "Example:", "  asyncbench resume results/20261221T090000Z-slow-backend"})
final class ResumeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RunFlags flags = new RunFlags();
  @Mixin Consent consent = new Consent();

  @Parameters(paramLabel = "DIR", description = "The stored run.")
  Path directory = Path.of("");

  @Override
  public Integer call() throws IOException {
    if (ClaimsFolder.isAt(directory)) {
      return ClaimsCommand.resume(directory, flags.options(false), spec.commandLine());
    }
    StoredRun stopped = RunStore.open(directory);
    consent.obtain(stopped, directory, spec.commandLine().getErr());
    RunOptions options = flags.options(stopped.environment().quick());
    Runner.admit(stopped.experiment(), options);
    StoredRun run = Finish.running(directory, options, spec, runner -> runner.complete(directory));
    return Finish.report(directory, run, flags.json, spec);
  }
}
