package dev.asyncbench.generator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class TimelineRecorderTest {
  private static final long SECOND = 1_000_000_000;

  private record Happening(long at, Runnable action) {}

  /** Requests are also sent late, into slots whose histograms have been put away. */
  @Test
  void theSlotsOfTwoGeneratorsMergeIntoTheHistogramsOfAllRequests() {
    var order =
        new LoadOrder(
            List.of(new LoadOrder.Target("unused", Route.only(null))),
            List.of(),
            new LoadOrder.Closed(1, Duration.ZERO),
            Duration.ZERO,
            Duration.ofSeconds(10),
            Duration.ofSeconds(5),
            1);
    List<TimelineRecorder> recorders =
        List.of(new TimelineRecorder(order), new TimelineRecorder(order));
    var random = new SplittableRandom(1);
    var thirdSecond = new Histogram(TimeSlot.DIGITS);
    List<Happening> happenings = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      TimelineRecorder recorder = recorders.get(i % 2);
      long due = random.nextLong(10 * SECOND);
      long sent = due + (i % 100 < 2 ? 2 * SECOND : 0);
      long ended = sent + 1 + random.nextLong(SECOND / 10);
      happenings.add(new Happening(sent, () -> recorder.sent(0, due)));
      happenings.add(
          new Happening(
              ended,
              () -> {
                recorder.timed(0, due, ended);
                recorder.ended(0, due, ended, true);
              }));
      if (due / SECOND == 2) {
        thirdSecond.recordValue((ended - due) / 1000);
      }
    }
    happenings.stream()
        .sorted(Comparator.comparingLong(Happening::at))
        .forEach(each -> each.action().run());

    List<TimeSlot> slots =
        Timeline.sumEach(
            recorders.stream().map(each -> each.result().routes().getFirst()).toList());

    assertThat(slots).hasSize(40);
    assertThat(TimeSlot.sum(slots).timed()).isEqualTo(5000);
    assertThat(TimeSlot.microsOf(slots.subList(8, 12))).isEqualTo(thirdSecond);
  }

  @Test
  void slotsLengthenWithTheWindowAndTheRoutes() {
    assertThat(TimelineRecorder.stepFor(60 * SECOND, 1)).isEqualTo(SECOND / 4);
    assertThat(TimelineRecorder.stepFor(600 * SECOND, 100)).isEqualTo(SECOND);
    assertThat(TimelineRecorder.stepFor(86_400 * SECOND, 1)).isEqualTo(24 * SECOND);
  }
}
