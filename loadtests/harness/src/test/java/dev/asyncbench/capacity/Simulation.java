package dev.asyncbench.capacity;

import dev.asyncbench.analysis.Observation;
import dev.asyncbench.analysis.SyntheticRun;
import dev.asyncbench.analysis.SyntheticService;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.run.Level;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/** Searches against a simulated service on a 500 ms backend, with no process or socket. */
final class Simulation {
  static final Goal GOAL = new Goal(Duration.ofMillis(750), 0.001);
  static final Cap NO_CAP = new Cap(1e6, "machine", "no more");

  private static final Load LOAD = SyntheticRun.standard().repeats(0).build().experiment().load();

  private final List<Trial> trials = new ArrayList<>();
  private final DoubleFunction<SyntheticService> serviceAt;
  private DoubleFunction<SyntheticService> confirmedAt;
  private OptionalDouble ceiling = OptionalDouble.empty();
  private Cap cap = NO_CAP;
  private Goal goal = GOAL;
  private String[] routes = {Route.ONLY};
  private int repeats;
  private StoredRun last;

  Simulation(DoubleFunction<SyntheticService> serviceAt) {
    this.serviceAt = serviceAt;
  }

  /** The same service as a user's own, of which only the replies can be seen. */
  static SyntheticService blackBox(SyntheticService service) {
    return service
        .kind(new Service.AtUrl("http://127.0.0.1:1", null))
        .edited(
            level ->
                new LevelData(
                    level.load(),
                    level.leadIn(),
                    level.window(),
                    level.client(),
                    RoleReadings.NONE,
                    level.backend(),
                    level.generator(),
                    Readings.NONE,
                    List.of(),
                    level.ending()));
  }

  Simulation predicting(double rate) {
    ceiling = OptionalDouble.of(rate);
    return this;
  }

  Simulation capped(double rate) {
    cap = new Cap(rate, "highest-level", "no more");
    return this;
  }

  Simulation within(Duration p99) {
    goal = new Goal(p99, GOAL.maxFailures());
    return this;
  }

  Simulation routes(String... names) {
    routes = names;
    return this;
  }

  /** Confirms what the search finds. */
  Simulation confirming() {
    return confirming(serviceAt);
  }

  /** The same, with a service that behaves otherwise in a long window. */
  Simulation confirming(DoubleFunction<SyntheticService> inLongWindows) {
    confirmedAt = inLongWindows;
    return this;
  }

  Capacities search(long seed, int times) {
    repeats = times;
    double lowest = goal.lowestRate(LOAD);
    List<Bracket> brackets = new ArrayList<>();
    for (int index = 1; index <= repeats; index++) {
      int repeat = index;
      long repeatSeed = seed * 100 + repeat;
      Optional<Bracket> before =
          new SearchResult(lowest, cap, brackets).counted().reversed().stream().findFirst();
      Search search = Search.between(lowest, cap.rate(), LOAD.highest(), ceiling, before);
      Bracket bracket =
          probeEach(
              probes -> search.next(probes, rate -> goal.probeAt(LOAD, rate)),
              level -> {
                double rate = level.shape().level();
                return probe(serviceAt.apply(rate), repeat, rate, rate, level.window(), repeatSeed);
              });
      brackets.add(bracket);
      keep(repeat, repeatSeed, bracket);
    }
    OptionalDouble candidate = new SearchResult(lowest, cap, brackets).candidate();
    if (confirmedAt != null && candidate.isPresent()) {
      confirm(candidate.getAsDouble(), lowest, seed * 100);
    }
    return new Capacities(run(trials), terms());
  }

  /** A Poisson process is a random count of uniform points, so the count is drawn first. */
  private void confirm(double candidate, double lowest, long seed) {
    var random = new SplittableRandom(seed);
    Bracket tries =
        probeEach(
            probes ->
                Confirmation.nextRate(probes, candidate, lowest).stream()
                    .mapToObj(rate -> Confirmation.of(goal.probeAt(LOAD, rate)))
                    .findFirst(),
            level -> {
              double rate = level.shape().level();
              double sent =
                  rate + random.nextGaussian() * Math.sqrt(rate * 1e3 / level.window().toMillis());
              return probe(confirmedAt.apply(rate), repeats + 1, rate, sent, level.window(), seed);
            });
    keep(repeats + 1, seed, tries);
  }

  /** With the runner's own rule for second tries. */
  private static Bracket probeEach(
      Function<List<Probe>, Optional<Level>> choose, Function<Level, Probe> measure) {
    List<Probe> probes = new ArrayList<>();
    var byObservation = new IdentityHashMap<Observation, Probe>();
    new Probing(byObservation::get, choose)
        .measureEach(
            (level, _) -> {
              Probe probe = measure.apply(level);
              probes.add(probe);
              byObservation.put(probe.observation(), probe);
              return probe.observation();
            },
            () -> true,
            false);
    return new Bracket(probes);
  }

  private Probe probe(
      SyntheticService service, int repeat, double rate, double sent, Duration window, long seed) {
    last =
        SyntheticRun.of(service)
            .levels(sent)
            .routes(routes)
            .window(window)
            .seed(seed * 100_000 + (long) rate)
            .repeats(1)
            .build();
    LevelData made = last.trials().getFirst().levels().getFirst();
    var level =
        new LevelData(
            rate,
            made.leadIn(),
            made.window(),
            made.client(),
            made.service(),
            made.backend(),
            made.generator(),
            made.census(),
            made.timeline(),
            made.ending());
    return new ProbeAnalysis(run(List.of()), goal, last.experiment().baseline())
        .probe(trial(repeat, seed, List.of(level)), level);
  }

  private void keep(int repeat, long seed, Bracket bracket) {
    trials.add(
        trial(
            repeat,
            seed,
            bracket.probes().stream().map(probe -> probe.observation().level()).toList()));
  }

  private Trial trial(int repeat, long seed, List<LevelData> levels) {
    Trial any = last.trials().getFirst();
    return new Trial(any.service(), repeat, 1, seed, any.started(), any.warmup(), levels);
  }

  private StoredRun run(List<Trial> with) {
    return new StoredRun(
        last.experiment().resized(LOAD.duration(), repeats),
        last.environment(),
        last.noiseFloor(),
        with);
  }

  void store(Path directory) throws IOException {
    var store = new RunStore(directory);
    terms().write(directory);
    store.begin(run(trials).experiment(), last.environment());
    for (Trial trial : trials) {
      store.save(trial, Map.of());
    }
  }

  /** Every rate that was sent, the confirmation's last. */
  List<Double> rates() {
    return trials.stream().flatMap(trial -> trial.levels().stream()).map(LevelData::load).toList();
  }

  private Terms terms() {
    return new Terms(goal, Map.of(last.experiment().baseline().name(), cap));
  }
}
