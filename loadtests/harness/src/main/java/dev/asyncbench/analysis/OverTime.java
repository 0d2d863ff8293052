package dev.asyncbench.analysis;

import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import dev.asyncbench.store.LevelData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** One point through its window, with its trials merged. */
public final class OverTime {
  private final List<LevelData> trials;
  private final List<List<LevelData.Tick>> ticks;
  private final Timeline layout;
  private final double window;

  /** Each trial's slots of each of the point's routes. Their lead-ins can differ in length. */
  private final List<List<TimeSlot>> inWindow = new ArrayList<>();

  /** At the start of each slot, and at the window's end; summed over trials. */
  private final long[] inFlight;

  /**
   * One stretch of the window. Counts are a second's, in the mean trial.
   *
   * @param offered the requests that were due in it
   * @param good those of them that got a good reply, whenever it came
   * @param delivered the good replies that arrived in it, whenever they were due
   * @param untimed those that were due in it and failed other than by a timeout
   * @param inFlight the requests that were due and had not ended, at its end
   */
  public record Span(
      double from,
      double to,
      double offered,
      double good,
      double delivered,
      double untimed,
      OptionalDouble p50Millis,
      OptionalDouble p99Millis,
      double inFlight) {

    public double failed() {
      return offered - good;
    }

    /** Whether so many requests have no latency that the percentiles of the rest would mislead. */
    public boolean flattered() {
      return untimed > FailedRequests.HEAVY * offered;
    }

    /** NaN if nothing was due. */
    public double failureShare() {
      return failed() / offered;
    }
  }

  private OverTime(List<Observation> observations, String route) {
    trials = observations.stream().map(Observation::level).toList();
    // Unpacked once, since a stored run keeps its lists packed.
    ticks = trials.stream().map(trial -> List.copyOf(trial.timeline())).toList();
    layout = new Timeline(trials.getFirst().client().timeline().step(), 0, List.of());
    window = trials.getFirst().window().toNanos() / 1e9;
    long fromLeadIn = 0;
    for (Observation trial : observations) {
      int leadIn = trial.level().client().timeline().leadInSlots();
      for (List<TimeSlot> slots : trial.slotsOf(route)) {
        fromLeadIn += slots.subList(0, leadIn).stream().mapToLong(OverTime::growth).sum();
        inWindow.add(slots.subList(leadIn, slots.size()));
      }
    }
    inFlight = new long[inWindow.getFirst().size() + 1];
    inFlight[0] = fromLeadIn;
    for (int slot = 1; slot < inFlight.length; slot++) {
      inFlight[slot] =
          inFlight[slot - 1] + slots(slot - 1, slot).stream().mapToLong(OverTime::growth).sum();
    }
  }

  /** Empty for a run from before results over time were stored. */
  public static Optional<OverTime> of(Point point) {
    List<Observation> trials =
        point.measurement().observations().stream()
            .filter(trial -> !trial.level().client().timeline().routes().isEmpty())
            .toList();
    return trials.isEmpty() ? Optional.empty() : Optional.of(new OverTime(trials, point.route()));
  }

  public int trials() {
    return trials.size();
  }

  public double windowSeconds() {
    return window;
  }

  /** The window in whole seconds, or in the shortest longer stretches of which there are so few. */
  public List<Span> inAtMost(int spans) {
    double unit = Math.max(1, layout.step());
    double length = unit * Math.ceil(window / unit / spans);
    return IntStream.range(0, (int) Math.ceil(window / length - 1e-9))
        .mapToObj(index -> between(index * length, (index + 1) * length))
        .toList();
  }

  /** The slots that hold this stretch, as far as it is inside the window. */
  public Span between(double from, double to) {
    int last = inFlight.length - 1;
    int first = Math.clamp(layout.slotAt(from), 0, last - 1);
    int end = Math.clamp(layout.slotAt(to - 1e-6) + 1L, first + 1, last);
    double start = layout.startOf(first);
    double stop = Math.min(window, layout.startOf(end));
    List<TimeSlot> slots = slots(first, end);
    Histogram micros = TimeSlot.microsOf(slots);
    double each = 1 / ((stop - start) * trials.size());
    long due = UsualReplies.due(slots);
    return new Span(
        start,
        stop,
        due * each,
        slots.stream().mapToLong(TimeSlot::good).sum() * each,
        slots.stream().mapToLong(TimeSlot::delivered).sum() * each,
        (due - micros.getTotalCount()) * each,
        millisAt(50, micros),
        millisAt(99, micros),
        (double) inFlight[end] / trials.size());
  }

  /** The most in flight at the end of any slot. */
  public double peakInFlight() {
    return (double) Arrays.stream(inFlight).max().orElseThrow() / trials.size();
  }

  /** A sampled gauge's highest value in a stretch, in the mean trial. */
  public OptionalDouble peakOf(String gauge, double from, double to) {
    return ticks.stream()
        .flatMapToDouble(
            trial ->
                within(trial, gauge, from, to)
                    .mapToDouble(tick -> tick.readings().get(gauge).orElseThrow())
                    .max()
                    .stream())
        .average();
  }

  /** How much a sampled counter grew in each second of a stretch, in the mean trial. */
  public OptionalDouble rateOf(String counter, double from, double to) {
    return ticks.stream()
        .map(trial -> within(trial, counter, from, to).toList())
        .filter(some -> some.size() > 1)
        .mapToDouble(
            some ->
                some.getLast().readings().since(some.getFirst().readings(), counter).orElseThrow()
                    / (some.getLast().seconds() - some.getFirst().seconds()))
        .filter(Double::isFinite)
        .average();
  }

  /** A sample is taken a moment after its time, so one just past the end belongs to the stretch. */
  private static Stream<LevelData.Tick> within(
      List<LevelData.Tick> trial, String meter, double from, double to) {
    return trial.stream()
        .filter(tick -> tick.seconds() >= from && tick.seconds() <= to + 0.1)
        .filter(tick -> tick.readings().get(meter).isPresent());
  }

  private List<TimeSlot> slots(int from, int to) {
    return inWindow.stream().flatMap(slots -> slots.subList(from, to).stream()).toList();
  }

  private static long growth(TimeSlot slot) {
    return slot.due() - slot.ended();
  }

  private static OptionalDouble millisAt(double percentile, Histogram micros) {
    return micros.getTotalCount() == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(micros.getValueAtPercentile(percentile) / 1e3);
  }
}
