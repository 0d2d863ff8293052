package dev.asyncbench.cli;

import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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

  @Option(
      names = "--allow-mixed",
      description =
          "Go on even if the CPUs, kernel, JVM or libraries have changed. The report says so.")
  boolean allowMixed;

  @Override
  public Integer call() throws IOException {
    if (ClaimsFolder.isAt(directory)) {
      RunFolder.reopen(directory);
      return ClaimsCommand.resume(directory, options(false), flags.json, spec.commandLine());
    }
    StoredRun run = Finish.running(directory, admit(), spec, runner -> runner.complete(directory));
    return Finish.report(directory, run, flags.json, spec);
  }

  private RunOptions admit() throws IOException {
    StoredRun stopped = RunStore.open(directory);
    RunFolder.reopen(directory);
    consent.obtain(stopped, directory, spec.commandLine().getErr());
    RunOptions options = options(stopped.environment().quick());
    Runner.admit(stopped.experiment(), options);
    return options;
  }

  private RunOptions options(boolean quick) {
    return flags.options(quick).withAllowMixed(allowMixed);
  }
}
