package dev.asyncbench.capacity;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.run.Bout;
import dev.asyncbench.run.Progress;
import dev.asyncbench.run.Rig;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.Runner;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;

/** Searches every service of an experiment, a repeat at a time, then confirms what it found. */
public final class CapacityRun {
  private final Experiment experiment;
  private final Terms terms;
  private final Map<String, List<Bracket>> found = new HashMap<>();
  private final Set<String> confirmationStored = new HashSet<>();
  private final int serviceCpus = Math.max(1, CpuPlan.forThisMachine().service().size());

  private CapacityRun(Experiment experiment, Terms terms) {
    this.experiment = experiment;
    this.terms = terms;
  }

  /** Refuses a search that may not or cannot run here. It starts and writes nothing. */
  public static CapacityRun admit(Experiment experiment, Path file, Goal goal, RunOptions options) {
    goal.check(experiment, file);
    Runner.admit(experiment, options);
    Terms terms = Terms.of(experiment, goal);
    double lowest = goal.lowestRate(experiment.load());
    for (Service service : experiment.services()) {
      Cap cap = terms.cap(service);
      if (cap.rate() < lowest) {
        throw new BadInput(
            "%s: services.%s: it may be sent %s requests a second, which is too few for a p99: %s. Or lengthen load.duration."
                .formatted(file, service.name(), Numbers.plain(cap.rate()), cap.limit().seen()));
      }
    }
    return new CapacityRun(experiment, terms);
  }

  /** Runs into a new or empty folder, saving each trial as it ends. */
  public void run(Runner runner, Path directory, PrintWriter log) throws IOException {
    terms.write(directory);
    runner.begin(experiment, directory);
    runner.despiteLosses(directory, () -> searchTheRest(runner, directory, log));
  }

  private void searchTheRest(Runner runner, Path directory, PrintWriter log) throws IOException {
    var store = new RunStore(directory);
    var seeds = new SplittableRandom(experiment.seed());
    StoredRun begun = RunStore.openSearch(directory);
    try (Rig rig = runner.rig(experiment, directory)) {
      store.save(rig.measureNoiseFloor());
      var trials = new Trials(rig, store, begun, new Progress(log));
      for (int repeat = 1; repeat <= experiment.repeats(); repeat++) {
        long seed = seeds.nextLong();
        for (Service service : shuffled(seed)) {
          if (soFar(service).repeats().size() < repeat && !soFar(service).holdsNothing()) {
            Bracket bracket = trials.search(service, repeat, seed);
            found.computeIfAbsent(service.name(), _ -> new ArrayList<>()).add(bracket);
          }
        }
      }
      rig.useArrivals(Confirmation.ARRIVALS);
      long seed = seeds.nextLong();
      for (Service service : shuffled(seed)) {
        OptionalDouble candidate = soFar(service).candidate();
        if (candidate.isPresent() && !confirmationStored.contains(service.name())) {
          trials.confirm(service, candidate.getAsDouble(), seed);
          confirmationStored.add(service.name());
        }
      }
    }
  }

  private List<Service> shuffled(long seed) {
    List<Service> order = new ArrayList<>(experiment.services());
    Collections.shuffle(order, new SplittableRandom(seed));
    return order;
  }

  /** Runs trials on one rig, each with a fresh service, and stores them. */
  private final class Trials {
    private final Rig rig;
    private final RunStore store;
    private final StoredRun begun;
    private final Progress progress;

    Trials(Rig rig, RunStore store, StoredRun begun, Progress progress) {
      this.rig = rig;
      this.store = store;
      this.begun = begun;
      this.progress = progress;
    }

    Bracket search(Service service, int repeat, long seed) throws IOException {
      String label = "%s, repeat %d/%d".formatted(service.name(), repeat, experiment.repeats());
      var judge = new ProbeAnalysis(begun, terms.goal(), service);
      try (var bout = new Bout(rig, service, seed, label, false)) {
        Bracket bracket =
            searchFor(service)
                .run(
                    (rate, windows) ->
                        probe(bout, repeat, judge, rate, windowAt(rate).multipliedBy(windows)));
        store.save(bout.asTrial(repeat, 1), bout.closeForLogs());
        return bracket;
      }
    }

    void confirm(Service service, double candidate, long seed) throws IOException {
      int repeat = Confirmation.repeatIn(experiment);
      var judge = new ProbeAnalysis(begun, terms.goal(), service);
      try (var bout = new Bout(rig, service, seed, service.name() + ", confirming", false)) {
        Confirmation.run(
            candidate,
            lowestRate(),
            rate -> probe(bout, repeat, judge, rate, Confirmation.window(windowAt(rate))));
        store.save(bout.asTrial(repeat, 1), bout.closeForLogs());
      }
    }

    private Probe probe(Bout bout, int repeat, ProbeAnalysis judge, double rate, Duration window) {
      rig.useWindow(window);
      LevelData level = bout.measure(rate);
      Probe probe = judge.probe(bout.asTrial(repeat, 1), level);
      progress.say(
          "  %s at %s a second for %s: %s"
              .formatted(
                  probe.point().service(),
                  Numbers.plain(rate),
                  Numbers.duration(window),
                  CapacityTables.verdict(probe).text()));
      return probe;
    }
  }

  private Search searchFor(Service service) {
    return Search.between(
        lowestRate(),
        terms.cap(service).rate(),
        experiment.load().highest(),
        Theory.of(experiment, service).rateCeiling(serviceCpus).stream()
            .mapToDouble(RateCeiling::rate)
            .findFirst(),
        soFar(service).counted().reversed().stream().findFirst());
  }

  private SearchResult soFar(Service service) {
    return new SearchResult(
        lowestRate(), terms.cap(service), found.getOrDefault(service.name(), List.of()));
  }

  private double lowestRate() {
    return terms.goal().lowestRate(experiment.load());
  }

  private Duration windowAt(double rate) {
    return terms.goal().windowAt(experiment.load(), rate);
  }
}
