package dev.asyncbench.validity;

import dev.asyncbench.input.UserText;
import dev.asyncbench.machine.OtherProcess;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import java.util.stream.Collectors;

/** Tells whether something outside the run spoiled a level, as it would have at any load. */
final class Disturbance {
  /** Of the time of the generator's CPUs. A desktop's usual background stays below this. */
  private static final double TOLERATED_SHARE = 0.10;

  private Disturbance() {}

  static boolean in(LevelData level) {
    double taken = level.others().stream().mapToDouble(OtherProcess::cpuSeconds).sum();
    double cpus = level.generator().closed().get(ProcessMeters.CPU_COUNT).orElse(1);
    return Contention.fromOutside(level.service())
        || taken > TOLERATED_SHARE * cpus * level.window().toNanos() / 1e9;
  }

  /** Adds the other processes that were busy to a problem that they could cause. */
  static Problem withBusyProcesses(Problem problem, LevelData level) {
    if (level.others().isEmpty() || !problem.kind().ofHarnessOrMachine()) {
      return problem;
    }
    String used =
        level.others().stream().map(Disturbance::inWords).collect(Collectors.joining(", "));
    return new Problem(
        problem.kind(),
        problem.seen() + "; CPU time of other processes during the level: " + used,
        problem.cause(),
        problem.fix());
  }

  private static String inWords(OtherProcess other) {
    return Evidence.text(
        "%s%s (pid %d) %.1f s",
        other.byChildren() ? "commands started by " : "",
        UserText.quote(other.name()),
        other.id(),
        other.cpuSeconds());
  }
}
