package dev.asyncbench.containers;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.ChildLog;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.MergedLoad;
import dev.asyncbench.role.Share;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Several generators, or several replicas of the backend, that act as one role. */
final class ReplicatedRole implements RunningRole {
  private static final int CLOCK_READINGS = 5;
  private static final Duration LEAST_NOTICE = Duration.ofMillis(20);

  private final List<RunningRole> replicas;
  private final ChildLog log = new ChildLog(UnaryOperator.identity());

  /** How far a replica's monotonic clock is ahead of ours, to within half the round trip. */
  private record Offset(long nanos, long roundTrip) {}

  ReplicatedRole(List<RunningRole> replicas) {
    this.replicas = replicas;
  }

  @Override
  public Answer.Ready ready() {
    Map<String, String> addresses = new LinkedHashMap<>();
    for (RunningRole replica : replicas) {
      replica
          .ready()
          .addresses()
          .forEach(
              (name, url) -> addresses.merge(name, url, (earlier, next) -> earlier + " " + next));
    }
    return new Answer.Ready(addresses, replicas.getFirst().ready().metricsPort());
  }

  @Override
  public Answer ask(Command command) {
    return switch (command) {
      case Command.StartLoad start -> startTogether(start.order());
      case Command.AwaitLoad _ -> {
        List<LoadResult> results =
            each(replica -> (Answer.Load) replica.ask(command)).stream()
                .flatMap(load -> Stream.ofNullable(load.result()))
                .toList();
        yield new Answer.Load(
            results.size() == replicas.size() ? MergedLoad.ofGenerators(results) : null);
      }
      case Command.BeginLevel(long seed) -> {
        // Replicas with one seed would all draw the same latencies.
        var seeds = new SplittableRandom(seed);
        yield each(replica -> replica.ask(new Command.BeginLevel(seeds.nextLong()))).getFirst();
      }
      default -> {
        List<Answer> answers = each(replica -> replica.ask(command));
        yield answers.getFirst() instanceof Answer.Sample
            ? new Answer.Sample(
                ReplicaResults.readings(
                    answers.stream().map(answer -> ((Answer.Sample) answer).readings()).toList()))
            : answers.getFirst();
      }
    };
  }

  /** Gives each the same moment by its own monotonic clock, and returns at that moment. */
  private Answer startTogether(LoadOrder order) {
    List<Offset> offsets = each(ReplicatedRole::offsetOf);
    long start =
        System.nanoTime()
            + LEAST_NOTICE.toNanos() * replicas.size()
            + 2 * offsets.stream().mapToLong(Offset::roundTrip).sum();
    for (int index = 0; index < replicas.size(); index++) {
      var share = new Share(index, replicas.size(), start + offsets.get(index).nanos());
      replicas.get(index).ask(new Command.StartLoad(order, share));
    }
    LockSupport.parkNanos(start - System.nanoTime());
    return new Answer.Done();
  }

  private static Offset offsetOf(RunningRole replica) {
    return Stream.generate(
            () -> {
              long asked = System.nanoTime();
              long theirs = ((Answer.Clock) replica.ask(new Command.ReadClock())).nanos();
              long roundTrip = System.nanoTime() - asked;
              return new Offset(theirs - (asked + roundTrip / 2), roundTrip);
            })
        .limit(CLOCK_READINGS)
        .min(Comparator.comparingLong(Offset::roundTrip))
        .orElseThrow();
  }

  @Override
  public boolean alive() {
    return replicas.stream().allMatch(RunningRole::alive);
  }

  @Override
  public Readings readOs() {
    return ReplicaResults.readings(each(RunningRole::readOs));
  }

  @Override
  public Readings readStacks() {
    return ReplicaResults.readings(each(RunningRole::readStacks));
  }

  @Override
  public void lendCpusToCompiler(boolean lend) {
    replicas.forEach(replica -> replica.lendCpusToCompiler(lend));
  }

  @Override
  public ChildLog log() {
    replicas.forEach(replica -> replica.log().take().lines().forEach(log::add));
    return log;
  }

  @Override
  public void close() {
    replicas.forEach(RunningRole::close);
  }

  private <T> List<T> each(Function<RunningRole, T> action) {
    return replicas.stream().map(action).toList();
  }
}
