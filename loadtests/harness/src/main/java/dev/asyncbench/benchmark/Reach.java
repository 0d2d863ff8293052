package dev.asyncbench.benchmark;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.machine.ProcessProbe;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.Levels;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Model;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How far the rig goes before it, or a service, gives out. */
public final class Reach {
  private static final List<Model> MODELS = List.of(Model.NETTY, Model.VIRTUAL);
  private static final List<Integer> RATES =
      List.of(3_000, 5_000, 8_000, 10_000, 12_000, 15_000, 20_000, 25_000, 30_000, 40_000);
  private static final int RATE_THROUGH_NETTY = 15_000;
  private static final int RATE_THROUGH_VIRTUAL = 10_000;
  private static final int IN_FLIGHT = 8_000;

  /** Long enough that the rate of opening connections is not what gives out. */
  private static final Duration LONG_LATENCY = Duration.ofSeconds(5);

  private static final Duration WINDOW = Duration.ofSeconds(4);

  private static final double FLAT = 1.1;

  private Reach() {}

  /** Raises the rate until one is not held. */
  public static List<Score> rates(Runner runner) {
    Experiment experiment = ofEachModel(Experiments.LATENCY, RATES.getFirst());
    return ReachTrials.run(runner, experiment, new RisingRates(experiment, RATES)).stream()
        .map(trial -> highestRate(experiment, trial))
        .toList();
  }

  private static Score highestRate(Experiment experiment, Trial trial) {
    double last = trial.levels().getLast().load();
    Optional<String> shortfall = shortfallAtLast(experiment, trial);
    int held =
        RATES.stream().filter(rate -> shortfall.isEmpty() || rate < last).reduce(0, Math::max);
    int target =
        trial.service().equals(Model.NETTY.key()) ? RATE_THROUGH_NETTY : RATE_THROUGH_VIRTUAL;
    return new Score(
        "highest valid rate through `%s`".formatted(trial.service()),
        Numbers.whole(target) + " a second",
        "%s (%s)"
            .formatted(
                Numbers.whole(held),
                shortfall
                    .map(key -> key + " at " + Numbers.whole(last))
                    .orElse("the highest tried")),
        held >= target);
  }

  public static List<Score> inFlight(Runner runner) {
    Experiment experiment =
        ofEachModel(LONG_LATENCY, (double) IN_FLIGHT / LONG_LATENCY.toSeconds());
    return ReachTrials.run(runner, experiment, once(experiment)).stream()
        .map(trial -> peakInFlight(experiment, trial))
        .toList();
  }

  private static Score peakInFlight(Experiment experiment, Trial trial) {
    LevelData level = trial.levels().getLast();
    Optional<String> shortfall = shortfallAtLast(experiment, trial);
    double peak = level.service().closed().get(Meters.IN_FLIGHT + Meters.PEAK).orElse(0);
    return new Score(
        "requests in flight through `%s`".formatted(trial.service()),
        "8,000",
        "%s at the peak, %s; live heap %s MB"
            .formatted(
                Numbers.whole(peak),
                shortfall.orElse("valid, no failure"),
                Numbers.whole(level.census().get(Meters.HEAP_LIVE).orElse(0) / (1 << 20))),
        shortfall.isEmpty() && peak >= IN_FLIGHT);
  }

  public static List<Score> memory(Runner runner) {
    double brief = residentMegabytes(runner, WINDOW);
    double lengthy = residentMegabytes(runner, WINDOW.multipliedBy(10));
    String measured =
        "%s MB after 4 s, %s MB after 40 s".formatted(Numbers.whole(brief), Numbers.whole(lengthy));
    return List.of(
        new Score(
            "resident memory of runner, generator and backend, at ten times the duration",
            "flat: within 10%",
            measured,
            lengthy <= FLAT * brief));
  }

  private static double residentMegabytes(Runner runner, Duration window) {
    Experiment experiment =
        Experiments.experiment(
            "memory",
            List.of(Experiments.of(Model.NETTY)),
            Experiments.LATENCY,
            RATES.getFirst(),
            window,
            1);
    LevelData level =
        ReachTrials.run(runner, experiment, once(experiment)).getFirst().levels().getFirst();
    Readings self = ProcessProbe.of(ProcessHandle.current(), List.of(), false).read();
    return Stream.of(self, level.generator().closed(), level.backend().closed())
            .mapToDouble(readings -> readings.get(ProcessMeters.RESIDENT_BYTES).orElse(Double.NaN))
            .sum()
        / (1 << 20);
  }

  private static Experiment ofEachModel(Duration latency, double rate) {
    return Experiments.experiment(
        "reach", MODELS.stream().map(Experiments::of).toList(), latency, rate, WINDOW, 1);
  }

  private static Levels once(Experiment experiment) {
    Load load = experiment.load();
    return new Levels.Listed(List.of(new Level(load.shapes().getFirst(), load.duration()).once()));
  }

  private static Optional<String> shortfallAtLast(Experiment experiment, Trial trial) {
    return RisingRates.shortfall(
        experiment, Analysis.observe(experiment, trial, trial.levels().getLast()));
  }
}
