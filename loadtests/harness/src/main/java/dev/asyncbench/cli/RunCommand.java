package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.RunFolder;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;

@CommandLine.Command(name = "run")
final class RunCommand implements Callable<Integer> {
  @CommandLine.Parameters Path file;

  @CommandLine.Option(names = "--set")
  List<String> set = new ArrayList<>();

  @Override
  public Integer call() {
    Experiment e = ExperimentReader.read(file, set);
    try (Runner r = Runner.open(new PrintWriter(System.err, true, UTF_8), RunOptions.DEFAULT)) {
      r.run(e, RunFolder.create(null, e.name()));
    }
    return 0;
  }
}
