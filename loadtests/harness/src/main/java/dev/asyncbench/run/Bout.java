package dev.asyncbench.run;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import dev.asyncbench.validity.Validity;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/** A trial in progress: one service, started fresh and warmed up, measured a level at a time. */
public final class Bout implements AutoCloseable {
  private final Rig rig;
  private final Service service;
  private final long seed;
  private final String label;
  private final boolean quick;
  private final Instant started = Instant.now();
  private final List<LevelData> levels = new ArrayList<>();
  private final StringBuilder log = new StringBuilder();
  private Contestant contestant;
  private Warmer.Outcome warmth;

  /** A service that is replaced is warmed up again, which must not hide one that fell short. */
  private Trial.Warmup worstWarmup;

  private double highestSent;
  private boolean closed;

  /** Whether the last level left the service stuck or dead. */
  private boolean spent;

  public Bout(Rig rig, Service service, long seed, String label, boolean quick) {
    this.rig = rig;
    this.service = service;
    this.seed = seed;
    this.label = label;
    this.quick = quick;
    rig.progress().step(label + ": warming up");
    contestant = rig.start(service);
    warmth = warmUp();
    worstWarmup = warmth.warmup();
  }

  public LevelData measure(double level) {
    replaceIfSpent();
    rig.progress().step(label + ": " + inWords(level));
    var climb = new Climb(rig.plan(), service);
    // A user's service can leave its warm-up with a connection for each user. A built-in one has
    // few, and opening them anew would keep its compiler busy in the window.
    if (highestSent == 0 && !contestant.transparent()) {
      rig.generator().ask(new Command.CloseConnections());
    }
    leadUpTo(level, climb);
    long levelSeed = new SplittableRandom(seed ^ Double.doubleToLongBits(level)).nextLong();
    boolean censusInLeadIn = !Census.needsOwnRound(rig.plan(), service, level);
    LevelData data = send(level, levelSeed, censusInLeadIn);
    Optional<Duration> latency = Validity.latencyPastLeadIn(rig.experiment(), service, data);
    if (latency.isPresent()) {
      rig.plan().allowFor(service, latency.get());
      rig.progress().step(label + ": " + inWords(level) + ", with a longer lead-in");
      data = send(level, levelSeed, censusInLeadIn);
    }
    if (!censusInLeadIn && !spent && data.census().get(Meters.HEAP_LIVE).isEmpty()) {
      data = data.withCensus(censusUnder(climb.pattern(level), levelSeed));
    }
    levels.add(data);
    highestSent = Math.max(highestSent, level);
    return data;
  }

  public Trial asTrial(int repeat, int attempt) {
    return new Trial(
        service.name(), repeat, attempt, seed, started, worstWarmup, List.copyOf(levels));
  }

  /** Stops the service before it gives the {@link #logs}, which then have its last words. */
  public Map<String, String> closeForLogs() {
    close();
    return logs();
  }

  /** What each role printed during this trial. */
  public Map<String, String> logs() {
    return Map.of(
        "service",
        log + contestant.log(),
        "generator",
        rig.generator().log().take(),
        "backend",
        rig.backend().log().take());
  }

  private String inWords(double level) {
    return BigDecimal.valueOf(level).stripTrailingZeros().toPlainString()
        + (rig.experiment().load().unit() == Load.Unit.RPS ? " requests a second" : " users");
  }

  private void leadUpTo(double level, Climb climb) {
    List<Double> steps = climb.steps(highestSent, level);
    if (!steps.isEmpty()) {
      rig.announce(service, "warm-up");
      climb.through(steps, rig, contestant, seed);
    }
  }

  private LevelData send(double level, long levelSeed, boolean censusInLeadIn) {
    rig.announce(service, "level");
    Load load = rig.experiment().load();
    Duration leadIn = rig.plan().leadIn(service, level, warmth.latency());
    LoadOrder order =
        rig.order(contestant, load.pattern(level), leadIn, load.duration(), levelSeed);
    LevelData data =
        new LevelRun(rig, contestant, order)
            .measure(level, rig.plan().criticalPath(service), censusInLeadIn);
    if (data.ending() == LevelData.Ending.CRASHED) {
      rig.progress()
          .say(
              "%s crashed under load, which is recorded as a finding. %s"
                  .formatted(service.name(), contestant.logTail()));
    }
    spent = data.ending() != LevelData.Ending.DRAINED;
    return data;
  }

  private Readings censusUnder(LoadOrder.Pattern pattern, long levelSeed) {
    rig.announce(service, "warm-up");
    Census.Outcome census =
        Census.inOwnRound(rig, contestant, pattern, rig.plan().criticalPath(service), levelSeed);
    spent = !census.drained();
    return census.memory();
  }

  private void replaceIfSpent() {
    if (spent) {
      rig.progress().step(label + ": starting afresh");
      contestant.close();
      log.append(contestant.log());
      contestant = rig.start(service);
      warmth = warmUp();
      if (worstWarmup.settled() || warmth.warmup().onlyFailed()) {
        worstWarmup = warmth.warmup();
      }
      highestSent = 0;
      spent = false;
    }
  }

  private Warmer.Outcome warmUp() {
    rig.announce(service, "warm-up");
    Warmer.Outcome outcome = new Warmer(rig, contestant, service, quick).warm();
    if (!contestant.alive()) {
      rig.progress().say(service.name() + " ended during its warm-up.");
    }
    rig.collectGarbage();
    return outcome;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      contestant.close();
    }
  }
}
