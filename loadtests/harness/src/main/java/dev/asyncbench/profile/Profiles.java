package dev.asyncbench.profile;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Reports;
import dev.asyncbench.report.Words;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import one.convert.Arguments;
import one.convert.JfrToFlame;
import org.apache.commons.text.StringEscapeUtils;

/** Profiles each built-in service, warm, at the experiment's highest level. */
public final class Profiles {
  public static final String FOLDER = "profiles";

  private Profiles() {}

  /**
   * Writes the files under {@link #FOLDER} in a run's directory.
   *
   * @return a line for each service, saying which files it has or why it has none
   */
  public static List<String> record(Runner runner, Experiment experiment, Path directory) {
    List<String> notes = new ArrayList<>();
    try (var trials = new ProfileTrials(experiment.load())) {
      for (Service service : experiment.services()) {
        if (service.traits().hasJit()) {
          trials.add(service);
        }
      }
      runner.runUnstored(experiment, RunFolder.metricsLabel(directory) + "-profile", trials);
      Path folder = Files.createDirectories(directory.resolve(FOLDER));
      Set<String> stems = new HashSet<>();
      for (Service service : experiment.services()) {
        String note =
            service.traits().hasJit()
                ? save(
                    trials, experiment.load(), service, folder.resolve(unusedStem(service, stems)))
                : service.runsOnDotnet()
                    ? "not profiled, since only a JVM can be."
                    : "not profiled, since asyncbench does not start its JVM. Attach your own profiler during a run.";
        notes.add(service.name() + ": " + note);
      }
      Reports.replace(folder.resolve("README.txt"), String.join("\n", notes) + "\n");
    } catch (IOException failure) {
      throw new HarnessFailure(
          "%s: a profile could not be saved (%s). The run itself is whole. Check the free space there and in the temporary folder."
              .formatted(directory, failure),
          failure);
    }
    return notes;
  }

  private static String save(ProfileTrials trials, Load load, Service service, Path stem)
      throws IOException {
    FlightRecording recording = trials.recordingOf(service);
    LevelData data = trials.levelOf(service);
    if (data.ending() == LevelData.Ending.CRASHED || !recording.written()) {
      return "not profiled, since its JVM ended without writing the recording. Try a lower level.";
    }
    Path file = Path.of(stem + ".jfr");
    Instant opened = windowOpened(data);
    Set<String> types = recording.save(opened, opened.plus(data.window()), file);
    String where =
        "%s at %s".formatted(Numbers.duration(data.window()), Words.level(load, data.load()));
    if (!types.contains(FlightRecording.CPU_SAMPLE)
        && !types.contains(FlightRecording.JAVA_SAMPLE)) {
      return "%s, from %s. It used too little CPU for a flame graph: lengthen load.duration."
          .formatted(file.getFileName(), where);
    }
    Path graph = Path.of(stem + ".html");
    draw(file, graph, service.name() + ", " + where, types.contains(FlightRecording.CPU_SAMPLE));
    return "%s and %s, from %s".formatted(graph.getFileName(), file.getFileName(), where);
  }

  /** A ramp-up of any length may come first, so the time is that of this process's own reading. */
  static Instant windowOpened(LevelData level) {
    double seconds = level.generator().opened().get(ProcessMeters.CLOCK).orElseThrow();
    return Instant.now().minusNanos(System.nanoTime() - (long) (seconds * 1e9));
  }

  /** Only Linux has the sampler that counts time in system calls too. */
  private static void draw(Path recording, Path graph, String title, boolean cpuTime)
      throws IOException {
    var arguments = new Arguments();
    // The converter puts the title into its page as it is.
    arguments.title =
        StringEscapeUtils.escapeHtml4(title + (cpuTime ? ": CPU time" : ": time in Java code"));
    arguments.output = "html";
    arguments.cpuTime = cpuTime;
    arguments.dot = true;
    arguments.norm = true;
    JfrToFlame.convert(recording.toString(), graph.toString(), arguments);
  }

  /** Different names can have the same slug. */
  private static String unusedStem(Service service, Set<String> used) {
    String slug = RunFolder.slug(service.name());
    String stem = slug;
    for (int next = 2; !used.add(stem); next++) {
      stem = slug + "-" + next;
    }
    return stem;
  }
}
