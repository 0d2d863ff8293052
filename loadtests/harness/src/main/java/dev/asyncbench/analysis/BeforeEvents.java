package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/**
 * One point's requests that were due before a time in the window.
 *
 * @param p99 empty if no trial had enough of them
 */
record BeforeEvents(Optional<Estimate> p99, double failureShare) {
  /** The latencies of a time slot keep two significant digits. */
  private static final double STEP = 0.01;

  static BeforeEvents of(Experiment experiment, Point point, double until) {
    List<TrialValue> p99s = new ArrayList<>();
    long due = 0;
    long failed = 0;
    for (Observation trial : point.measurement().observations()) {
      Timeline timeline = trial.level().client().timeline();
      List<TimeSlot> slots =
          trial.slotsOf(point.route()).stream()
              .flatMap(
                  route -> route.subList(timeline.leadInSlots(), timeline.slotAt(until)).stream())
              .toList();
      due += UsualReplies.due(slots);
      failed += slots.stream().mapToLong(TimeSlot::failed).sum();
      Histogram micros = TimeSlot.microsOf(slots);
      if (ClientFigures.supports(micros.getTotalCount(), 99)) {
        double millis = micros.getValueAtPercentile(99) / 1e3;
        boolean timedOut = millis >= experiment.load().timeout().toMillis() * (1 - STEP);
        p99s.add(new TrialValue(trial.trial().repeat(), millis, millis * STEP, 0, timedOut));
      }
    }
    return new BeforeEvents(
        Optional.of(p99s)
            .filter(values -> !values.isEmpty())
            .map(
                values ->
                    new Series(Figure.P99, values, experiment.precision() != null).estimate()),
        (double) failed / Math.max(1, due));
  }
}
