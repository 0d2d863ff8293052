package dev.asyncbench.benchmark;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.machine.ProcessProbe;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.run.Bout;
import dev.asyncbench.run.Rig;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Model;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** How far the rig goes before it, or a service, gives out. */
public final class Reach {
  private static final List<Model> MODELS = List.of(Model.NETTY, Model.VIRTUAL);
  private static final List<Integer> RATES =
      List.of(3_000, 5_000, 8_000, 12_000, 16_000, 20_000, 25_000, 30_000, 40_000);
  private static final int IN_FLIGHT = 8_000;

  /** Long enough that the rate of opening connections is not what gives out. */
  private static final Duration LONG_LATENCY = Duration.ofSeconds(5);

  private static final Duration WINDOW = Duration.ofSeconds(4);
  private static final Path LABEL = Path.of("benchmark");
  private static final double FLAT = 1.1;

  private Reach() {}

  /** Climbs until a rate is not held at the second try. */
  public static List<Score> rates(Runner runner) {
    return forEachModel(
        runner,
        Trials.LATENCY,
        RATES.getFirst(),
        (experiment, bout) -> {
          int held = 0;
          String end = "the highest tried";
          for (int rate : RATES) {
            Supplier<Optional<String>> attempt =
                () -> Trials.shortfall(experiment, bout, bout.measure(rate));
            Optional<String> shortfall = attempt.get().flatMap(_ -> attempt.get());
            if (shortfall.isPresent()) {
              end = shortfall.get() + " at " + Numbers.whole(rate);
              break;
            }
            held = rate;
          }
          return new Score(
              "highest valid rate through `%s`",
              "3,000 a second",
              "%s (%s)".formatted(Numbers.whole(held), end),
              held >= RATES.getFirst());
        });
  }

  public static List<Score> inFlight(Runner runner) {
    double rate = (double) IN_FLIGHT / LONG_LATENCY.toSeconds();
    return forEachModel(
        runner,
        LONG_LATENCY,
        rate,
        (experiment, bout) -> {
          LevelData level = bout.measure(rate);
          Optional<String> shortfall = Trials.shortfall(experiment, bout, level);
          double peak = level.service().closed().get(Meters.IN_FLIGHT + Meters.PEAK).orElse(0);
          String measured =
              "%s at the peak, %s; live heap %s MB"
                  .formatted(
                      Numbers.whole(peak),
                      shortfall.orElse("valid, no failure"),
                      Numbers.whole(level.census().get(Meters.HEAP_LIVE).orElse(0) / (1 << 20)));
          return new Score(
              "requests in flight through `%s`",
              "8,000", measured, shortfall.isEmpty() && peak >= IN_FLIGHT);
        });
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
    Service netty = Trials.of(Model.NETTY);
    try (Rig rig =
            runner.rig(
                Trials.experiment(
                    "memory", List.of(netty), Trials.LATENCY, RATES.getFirst(), window, 1),
                LABEL);
        var bout = new Bout(rig, netty, 1, "memory", false)) {
      LevelData level = bout.measure(RATES.getFirst());
      Readings self = ProcessProbe.of(ProcessHandle.current(), List.of(), false).read();
      return Stream.of(self, level.generator().closed(), level.backend().closed())
              .mapToDouble(
                  readings -> readings.get(ProcessMeters.RESIDENT_BYTES).orElse(Double.NaN))
              .sum()
          / (1 << 20);
    }
  }

  /** The model's name goes in place of {@code %s} in what each score is of. */
  private static List<Score> forEachModel(
      Runner runner, Duration latency, double rate, BiFunction<Experiment, Bout, Score> measure) {
    Experiment experiment =
        Trials.experiment(
            "reach", MODELS.stream().map(Trials::of).toList(), latency, rate, WINDOW, 1);
    Runner.admit(experiment, RunOptions.DEFAULT);
    List<Score> scores = new ArrayList<>();
    try (Rig rig = runner.rig(experiment, LABEL)) {
      for (Service service : experiment.services()) {
        try (var bout = new Bout(rig, service, 1, service.name(), false)) {
          Score score = measure.apply(experiment, bout);
          scores.add(
              new Score(
                  score.what().formatted(service.name()),
                  score.target(),
                  score.measured(),
                  score.met()));
        }
      }
    }
    return scores;
  }
}
