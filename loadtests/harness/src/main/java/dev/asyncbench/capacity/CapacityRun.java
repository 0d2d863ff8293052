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
import dev.asyncbench.theory.Ceiling;
import dev.asyncbench.theory.Theory;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Searches every service of an experiment, a repeat at a time, and stores each probe. */
public final class CapacityRun {
  private final Experiment experiment;
  private final Terms terms;
  private final Map<String, List<Bracket>> found = new HashMap<>();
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

  /** Runs into a new or empty folder, saving each repeat as it ends. */
  public void run(Runner runner, Path directory, PrintWriter log) throws IOException {
    terms.write(directory);
    runner.begin(experiment, directory);
    runner.despiteLosses(directory, () -> searchTheRest(runner, directory, log));
  }

  private void searchTheRest(Runner runner, Path directory, PrintWriter log) throws IOException {
    StoredRun begun = RunStore.openSearch(directory);
    var store = new RunStore(directory);
    var progress = new Progress(log);
    var seeds = new SplittableRandom(experiment.seed());
    try (Rig rig = runner.rig(experiment, directory)) {
      store.save(rig.measureNoiseFloor());
      for (int repeat = 1; repeat <= experiment.repeats(); repeat++) {
        long seed = seeds.nextLong();
        List<Service> order = new ArrayList<>(experiment.services());
        Collections.shuffle(order, new SplittableRandom(seed));
        for (Service service : order) {
          if (found.getOrDefault(service.name(), List.of()).size() < repeat
              && !soFar(service).holdsNothing()) {
            String label =
                "%s, repeat %d/%d".formatted(service.name(), repeat, experiment.repeats());
            try (var bout = new Bout(rig, service, seed, label, false)) {
              Bracket bracket =
                  search(service).run(rate -> probe(rig, bout, begun, rate, progress));
              store.save(bout.asTrial(repeat, 1), bout.logs());
              found.computeIfAbsent(service.name(), _ -> new ArrayList<>()).add(bracket);
            }
          }
        }
      }
    }
  }

  private Probe probe(Rig rig, Bout bout, StoredRun begun, double rate, Progress progress) {
    rig.useWindow(terms.goal().windowAt(experiment.load(), rate));
    LevelData level = bout.measure(rate);
    Probe probe = Probe.of(begun, terms.goal(), bout.asTrial(1, 1), level);
    progress.say(
        "  %s at %s a second: %s"
            .formatted(
                probe.point().service(),
                Numbers.plain(rate),
                CapacityTables.verdict(probe).text()));
    return probe;
  }

  private Search search(Service service) {
    return Search.between(
        terms.goal().lowestRate(experiment.load()),
        terms.cap(service).rate(),
        experiment.load().highest(),
        Theory.of(experiment, service).ceiling(serviceCpus).stream()
            .mapToDouble(Ceiling::rate)
            .findFirst(),
        soFar(service).counted().reversed().stream().findFirst());
  }

  private Capacity soFar(Service service) {
    return new Capacity(service, terms.cap(service), found.getOrDefault(service.name(), List.of()));
  }
}
