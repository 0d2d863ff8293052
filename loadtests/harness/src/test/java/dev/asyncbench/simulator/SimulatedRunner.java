package dev.asyncbench.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Analysis;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.placement.Launch;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.Levels;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialRunner;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Validity;
import dev.asyncbench.workload.Latency;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Stands in for the trial runner, with no process or socket. Which levels are measured, and which
 * again, is decided by the product's own code.
 */
public final class SimulatedRunner implements TrialRunner {
  /** How a service behaves in one try of a level. */
  public interface Behaviour {
    SimulatedService of(TrialPlan trial, Level level);
  }

  private final Behaviour behaviour;
  private final SplittableRandom noise;
  private final List<SimulatedProcess.Truth> truths = new ArrayList<>();
  private int started;

  public SimulatedRunner(long noiseSeed, Behaviour behaviour) {
    this.behaviour = behaviour;
    noise = new SplittableRandom(noiseSeed);
  }

  public static Environment environment(boolean quick, Map<String, String> facts) {
    return new Environment(
        Environment.FORMAT,
        Instant.EPOCH,
        quick,
        "machine",
        facts,
        Map.of("netty", "4.2"),
        List.of());
  }

  /** What really happened in each window so far. */
  public List<SimulatedProcess.Truth> truths() {
    return truths;
  }

  @Override
  public void begin(Experiment experiment, Path directory) {
    try {
      new RunStore(directory).begin(experiment, environment(false, Map.of()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public void run(StoredRun begun, Path directory, TrialSource source) {
    run(
        begun.experiment(),
        source,
        Integer.MAX_VALUE,
        trial -> {
          try {
            new RunStore(directory).save(trial, Map.of());
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  @Override
  public void requireSameEnvironment(StoredRun begun, Path directory) {
    assertThat(begun.environment().machine()).isEqualTo("machine");
  }

  /** Gives each trial to a consumer in place of a folder, and allows each so many second tries. */
  public void run(
      Experiment experiment, TrialSource source, int secondTries, Consumer<Trial> keep) {
    var listed =
        new Levels.Listed(
            experiment.load().shapes().stream()
                .map(shape -> new Level(shape, experiment.load().duration()))
                .toList());
    for (int repeat = 1; repeat <= source.rounds(experiment); repeat++) {
      for (Service service : experiment.services()) {
        source
            .plan(
                new TrialPlan(
                    service,
                    repeat,
                    experiment.seed() * 1000 + repeat,
                    Launch.onThisMachine(RoleKind.SERVICE),
                    listed,
                    service.name()))
            .map(plan -> new Running(experiment, plan).toTheEnd(secondTries))
            .ifPresent(keep.andThen(source::finished));
      }
    }
  }

  /** One trial under way. */
  private final class Running {
    private final Experiment experiment;
    private final TrialPlan plan;
    private final SimulatedProcess process;
    private final Instant start = Instant.EPOCH.plusSeconds(started++);
    private final List<LevelData> levels = new ArrayList<>();
    private final List<LevelData> replaced = new ArrayList<>();
    private Duration slowest = Duration.ZERO;
    private int tries;

    Running(Experiment experiment, TrialPlan plan) {
      this.experiment = experiment;
      this.plan = plan;
      process = new SimulatedProcess(experiment, noise.nextLong());
    }

    Trial toTheEnd(int secondTries) {
      var left = new AtomicInteger(secondTries);
      plan.levels()
          .measureEach(
              this::measure, () -> left.getAndDecrement() > 0, experiment.changesOverTime());
      truths.addAll(process.truths());
      return soFar();
    }

    private Observation measure(Level level, boolean again) {
      tries = again ? tries + 1 : 1;
      if (again && plan.levels() instanceof Levels.Listed) {
        replaced.add(levels.removeLast());
      }
      SimulatedService service = behaviour.of(plan, level);
      Experiment sent = experiment.resized(level.window(), experiment.repeats());
      LevelData data = send(service, level);
      Optional<Duration> latency = Validity.latencyPastLeadIn(sent, plan.service(), data);
      if (latency.isPresent()) {
        replaced.add(data);
        slowest = latency.get();
        data = send(service, level);
      }
      levels.add(data);
      return Analysis.observe(sent, soFar(), data);
    }

    private LevelData send(SimulatedService service, Level level) {
      boolean search = plan.levels() instanceof Levels.Search;
      boolean highest = level.shape().level() == experiment.load().highest();
      Duration typical = ((Latency.Fixed) experiment.backends().getFirst().latency()).duration();
      return process.send(
          service,
          level,
          level
              .shape()
              .leadIn(
                  new LoadShape.Response(
                      typical.multipliedBy((long) Math.ceil(service.slowness)),
                      slowest,
                      Double.POSITIVE_INFINITY,
                      experiment.load().timeout())),
          plan.seed() ^ Double.doubleToLongBits(level.shape().level()),
          search
              ? service.lateAttempts > 0
              : highest && plan.repeat() == 1 && tries <= service.lateAttempts,
          search || highest ? service.lastEnding : LevelData.Ending.DRAINED);
    }

    private Trial soFar() {
      return new Trial(
          plan.service().name(),
          plan.repeat(),
          1,
          plan.seed(),
          start,
          SimulatedProcess.WARM_UP,
          List.copyOf(levels),
          List.copyOf(replaced));
    }
  }
}
