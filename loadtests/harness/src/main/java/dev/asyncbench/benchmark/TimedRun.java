package dev.asyncbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.store.RunStore;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The default experiment, run as a user runs it: in a process of its own, timed from outside.
 *
 * @param log its progress lines, in order
 */
record TimedRun(double seconds, List<Line> log, Results results) {
  private static final Pattern TIME_LEFT = Pattern.compile("\\[(\\d+):(\\d\\d) left]");

  /** Nearer the end, a second or two is a large share of what is left. */
  private static final double LEAST_SECONDS_LEFT = 30;

  /** A line, and the seconds since the process was started. */
  record Line(double seconds, String text) {}

  /** The timed log is kept beside the run's folder. */
  static TimedRun of(Path folder, List<String> flags, Consumer<String> progress)
      throws IOException, InterruptedException {
    Installation installation = Installation.find();
    List<String> command = new ArrayList<>(List.of(installation.java().toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-jar", installation.jar("harness").toString(), "run", "--out", folder.toString()));
    command.addAll(flags);
    List<Line> log = new ArrayList<>();
    long start = System.nanoTime();
    Process run =
        new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    try (var _ = Shutdown.hook(run::destroy);
        BufferedReader lines = run.errorReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        log.add(new Line((System.nanoTime() - start) / 1e9, line));
        progress.accept(line);
      }
      run.waitFor();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    Files.write(
        folder.resolveSibling(folder.getFileName() + ".log"),
        log.stream()
            .map(line -> String.format(Locale.ROOT, "%6.1f %s", line.seconds(), line.text()))
            .toList());
    Results results = RunStore.isAt(folder) ? Analysis.of(RunStore.open(folder)) : null;
    if (results == null || !results.complete()) {
      throw new HarnessFailure("The run in " + folder + " did not finish. Its output is above.");
    }
    return new TimedRun(seconds, log, results);
  }

  /** The largest error of an estimate of the time left, as a share of the time that was left. */
  double worstEstimate() {
    double worst = 0;
    for (Line line : log) {
      Matcher estimate = TIME_LEFT.matcher(line.text());
      double left = seconds - line.seconds();
      if (estimate.lookingAt() && left >= LEAST_SECONDS_LEFT) {
        int said = 60 * Integer.parseInt(estimate.group(1)) + Integer.parseInt(estimate.group(2));
        worst = Math.max(worst, Math.abs(said - left) / left);
      }
    }
    return worst;
  }
}
