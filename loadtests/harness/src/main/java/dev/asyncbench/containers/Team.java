package dev.asyncbench.containers;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.ChildLog;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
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
final class Team implements RunningRole {
  private static final int CLOCK_READINGS = 5;
  private static final Duration LEAST_NOTICE = Duration.ofMillis(20);

  private final List<RunningRole> members;
  private final ChildLog log = new ChildLog(UnaryOperator.identity());

  /** How far a member's monotonic clock is ahead of ours, to within half the round trip. */
  private record Offset(long nanos, long roundTrip) {}

  Team(List<RunningRole> members) {
    this.members = members;
  }

  @Override
  public Answer.Ready ready() {
    Map<String, String> addresses = new LinkedHashMap<>();
    for (RunningRole member : members) {
      member
          .ready()
          .addresses()
          .forEach(
              (name, url) -> addresses.merge(name, url, (earlier, next) -> earlier + " " + next));
    }
    return new Answer.Ready(addresses, members.getFirst().ready().metricsPort());
  }

  @Override
  public Answer ask(Command command) {
    return switch (command) {
      case Command.StartLoad start -> startTogether(start.order());
      case Command.AwaitLoad _ -> {
        List<LoadResult> results =
            each(member -> (Answer.Load) member.ask(command)).stream()
                .flatMap(load -> Stream.ofNullable(load.result()))
                .toList();
        yield new Answer.Load(results.size() == members.size() ? Merge.results(results) : null);
      }
      case Command.BeginLevel(long seed) -> {
        // Replicas with one seed would all draw the same latencies.
        var seeds = new SplittableRandom(seed);
        yield each(member -> member.ask(new Command.BeginLevel(seeds.nextLong()))).getFirst();
      }
      default -> {
        List<Answer> answers = each(member -> member.ask(command));
        yield answers.getFirst() instanceof Answer.Sample
            ? new Answer.Sample(
                Merge.readings(
                    answers.stream().map(answer -> ((Answer.Sample) answer).readings()).toList()))
            : answers.getFirst();
      }
    };
  }

  /** Gives each the same moment by its own monotonic clock, and returns at that moment. */
  private Answer startTogether(LoadOrder order) {
    List<Offset> offsets = each(Team::offsetOf);
    long start =
        System.nanoTime()
            + LEAST_NOTICE.toNanos() * members.size()
            + 2 * offsets.stream().mapToLong(Offset::roundTrip).sum();
    for (int index = 0; index < members.size(); index++) {
      var share = new Share(index, members.size(), start + offsets.get(index).nanos());
      members.get(index).ask(new Command.StartLoad(order, share));
    }
    LockSupport.parkNanos(start - System.nanoTime());
    return new Answer.Done();
  }

  private static Offset offsetOf(RunningRole member) {
    return Stream.generate(
            () -> {
              long asked = System.nanoTime();
              long theirs = ((Answer.Clock) member.ask(new Command.ReadClock())).nanos();
              long roundTrip = System.nanoTime() - asked;
              return new Offset(theirs - (asked + roundTrip / 2), roundTrip);
            })
        .limit(CLOCK_READINGS)
        .min(Comparator.comparingLong(Offset::roundTrip))
        .orElseThrow();
  }

  @Override
  public boolean alive() {
    return members.stream().allMatch(RunningRole::alive);
  }

  @Override
  public Readings readOs() {
    return Merge.readings(each(RunningRole::readOs));
  }

  @Override
  public Readings readStacks() {
    return Merge.readings(each(RunningRole::readStacks));
  }

  @Override
  public void lendCpusToCompiler(boolean lend) {
    members.forEach(member -> member.lendCpusToCompiler(lend));
  }

  @Override
  public ChildLog log() {
    members.forEach(member -> member.log().take().lines().forEach(log::add));
    return log;
  }

  @Override
  public void close() {
    members.forEach(RunningRole::close);
  }

  private <T> List<T> each(Function<RunningRole, T> action) {
    return members.stream().map(action).toList();
  }
}
