package dev.asyncbench.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import dev.asyncbench.simulator.SimulatedRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

/** Recovery in simulated windows whose truth is known. Something happens from 5 s to 10 s of 40. */
class RecoveryTest {
  private static final double STEP = 0.25;
  private static final double FAILED = Double.NaN;

  @Test
  void aPoolRecoversFromASurgeWhenArithmeticSays() {
    var random = new SplittableRandom(1);
    for (int i = 0; i < 100; i++) {
      double latency = List.of(0.02, 0.1, 0.2).get(i % 3);
      int threads = (int) Math.round(latency * random.nextInt(100, 400));
      double ceiling = threads / latency;
      double rate = ceiling * random.nextDouble(0.3, 0.8);
      double expected = random.nextDouble(4, 25);
      double surge = ceiling + expected * (ceiling - rate) / 5;

      Recovery found =
          judge(time -> 1 / (time >= 5 && time < 10 ? surge : rate), pool(threads, () -> latency));

      assertThat(found.recovered()).isTrue();
      assertThat(found.seconds()).as("case %s", i).isCloseTo(expected, within(expected / 10));
    }
  }

  /** Busy pools, long tails, rare routes and steady errors, none of which the event changes. */
  @Test
  void chanceSeldomPassesForTrouble() {
    int wrong = 0;
    for (int seed = 0; seed < 300; seed++) {
      var random = new SplittableRandom(seed);
      double rate = List.of(3, 20, 100, 300).get(random.nextInt(4));
      double sigma = random.nextInt(3) * 0.5;
      double errors = random.nextInt(3) * 0.03;
      int threads = (int) Math.ceil(rate * 0.05 / random.nextDouble(0.3, 0.85));
      DoubleUnaryOperator pool =
          pool(threads, () -> 0.05 * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2));

      Recovery found =
          judge(
              _ -> random.nextExponential() / rate,
              time -> random.nextDouble() < errors ? FAILED : pool.applyAsDouble(time));

      wrong += !found.recovered() || found.seconds() > 1 ? 1 : 0;
    }
    assertThat(wrong).isLessThanOrEqualTo(6);
  }

  @Test
  void whatIsStillWrongAtTheEndIsALowerBound() {
    var never = new Recovery(30, false);
    int[] count = {0};

    assertThat(evenly(time -> time < 5 ? 0.05 : FAILED)).as("all fail").isEqualTo(never);
    assertThat(evenly(time -> time < 5 ? 0.05 : 0.075)).as("half as slow again").isEqualTo(never);
    assertThat(evenly(time -> time > 5 && count[0]++ % 10 == 0 ? FAILED : 0.05))
        .as("a tenth fail")
        .isEqualTo(never);
    assertThat(evenly(time -> time > 5 && count[0]++ % 10 == 0 ? 2 : 0.05))
        .as("a tenth are very slow")
        .isEqualTo(never);
    assertThat(evenly(time -> time >= 39 ? FAILED : 0.05))
        .as("a relapse at the end")
        .isEqualTo(never);
  }

  @Test
  void itMustLastForTheRestOfTheWindow() {
    assertThat(
            evenly(time -> (time >= 5 && time < 12) || (time >= 20 && time < 21) ? FAILED : 0.05))
        .isEqualTo(new Recovery(11, true));
  }

  @Test
  void aRouteThatComesBackAtOnceIsToldFromOneThatWasNotAffected() {
    RouteOverEvents hit =
        route(timeline(_ -> 1.0 / 128, time -> time >= 5 && time < 10 ? FAILED : 0.05));
    RouteOverEvents spared = route(timeline(_ -> 1.0 / 128, _ -> 0.05));

    assertThat(List.of(hit, spared))
        .allMatch(each -> each.recovery().equals(Optional.of(new Recovery(0, true))));
    assertThat(List.of(hit, spared)).map(RouteOverEvents::affected).containsExactly(true, false);
  }

  @Test
  void aServiceThatNeverWorkedHasNothingToReturnTo() {
    assertThat(in(timeline(_ -> 0.01, _ -> FAILED))).isEmpty();
  }

  @Test
  void aRareRouteThatKeepsFailingIsNeverSaidToHaveRecovered() {
    for (double gap = 0.1; gap < 10; gap *= 1.2) {
      double apart = gap;
      assertThat(
              in(timeline(_ -> apart, time -> time < 5 ? 0.05 : FAILED))
                  .filter(Recovery::recovered))
          .as("a request every %s s", gap)
          .isEmpty();
    }
  }

  private static Optional<Recovery> in(Timeline timeline) {
    return route(timeline).recovery();
  }

  private static RouteOverEvents route(Timeline timeline) {
    return new RouteOverEvents(
        timeline,
        timeline.routes().getFirst(),
        List.of(new LoadShape.Span(5, 10)),
        SimulatedRun.standard().experiment().load(),
        40);
  }

  private static Recovery evenly(DoubleUnaryOperator latency) {
    return judge(_ -> 1.0 / 128, latency);
  }

  private static Recovery judge(DoubleUnaryOperator gap, DoubleUnaryOperator latency) {
    return in(timeline(gap, latency)).orElseThrow();
  }

  /** First come, first served. Ask in order of time. */
  private static DoubleUnaryOperator pool(int threads, DoubleSupplier takes) {
    var freeAt = new PriorityQueue<Double>();
    IntStream.range(0, threads).forEach(_ -> freeAt.add(-1.0));
    return due -> {
      double done = Math.max(due, freeAt.remove()) + takes.getAsDouble();
      freeAt.add(done);
      return done - due;
    };
  }

  private static Timeline timeline(DoubleUnaryOperator gap, DoubleUnaryOperator latency) {
    List<TimeSlot> slots = new ArrayList<>();
    double due = -1;
    for (int slot = -4; slot < 160; slot++) {
      var micros = new Histogram(TimeSlot.DIGITS);
      long count = 0;
      for (; due < (slot + 1) * STEP; due += gap.applyAsDouble(due), count++) {
        double seconds = latency.applyAsDouble(due);
        if (!Double.isNaN(seconds)) {
          micros.recordValue(Math.round(seconds * 1e6));
        }
      }
      slots.add(new TimeSlot(count, micros.getTotalCount(), 0, 0, TimeSlot.encoded(micros)));
    }
    return new Timeline(STEP, 4, List.of(slots));
  }
}
