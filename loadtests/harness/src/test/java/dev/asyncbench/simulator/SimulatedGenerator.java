package dev.asyncbench.simulator;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.Flow;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import dev.asyncbench.simulator.SimulatedQueue.Sent;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** What the generator would record of simulated requests, in the present format. */
final class SimulatedGenerator {
  private static final double BEAT = 0.01;
  private static final long USUAL_LATENESS = 300_000;

  private final Window window;
  private final List<Sent> requests;
  private final Parts slices;
  private final Parts slots;

  /** The lead-in and the window, cut into equal parts. */
  private record Parts(double step, int leadIn, int count) {
    static Parts of(Window window, double step) {
      int leadIn = (int) Math.ceil(window.leadIn() / step);
      return new Parts(step, leadIn, leadIn + (int) Math.ceil(window.seconds() / step - 1e-9));
    }

    List<List<Sent>> sort(List<Sent> some, ToDoubleFunction<Sent> time) {
      List<List<Sent>> parts = Stream.<List<Sent>>generate(ArrayList::new).limit(count).toList();
      some.forEach(
          each ->
              parts
                  .get(
                      Math.clamp(
                          (long) Math.floor(time.applyAsDouble(each) / step) + leadIn,
                          0,
                          count - 1))
                  .add(each));
      return parts;
    }
  }

  SimulatedGenerator(Window window, List<Sent> requests) {
    this.window = window;
    this.requests = requests;
    slices = Parts.of(window, window.seconds() / (4 * Math.clamp((long) window.seconds(), 1, 15)));
    slots =
        Parts.of(window, window.seconds() * window.declared().routes().size() <= 300 ? 0.25 : 1);
  }

  LoadResult result(boolean reportsLate) {
    var lateness = new Histogram(2);
    inWindow(requests, Sent::due)
        .forEach(
            each ->
                lateness.recordValue(
                    nanos(each.sent() - each.due())
                        + (reportsLate ? 900_000_000 : USUAL_LATENESS)));
    Map<String, List<Sent>> byRoute = new LinkedHashMap<>();
    window.declared().routes().forEach(route -> byRoute.put(route.name(), new ArrayList<>()));
    requests.forEach(each -> byRoute.get(each.route()).add(each));
    List<List<Sent>> bySlice = slices.sort(requests, Sent::due);
    return new LoadResult(
        byRoute.entrySet().stream().map(route -> route(route.getKey(), route.getValue())).toList(),
        lateness,
        IntStream.range(0, slices.count())
            .mapToObj(index -> slice(index, bySlice.get(index)))
            .toList(),
        requests.size(),
        failures(requests),
        Map.of(),
        0,
        lag(HarnessDelay.Kind.GENERATOR_PAUSED),
        new Timeline(
            slots.step(), slots.leadIn(), byRoute.values().stream().map(this::slots).toList()));
  }

  /** How late a role's timer would be, from the window's start until its last reply. */
  Histogram lag(HarnessDelay.Kind pause) {
    var lag = new Histogram(2);
    double last = requests.stream().mapToDouble(Sent::ended).max().orElse(0);
    for (int beat = 0; beat * BEAT < last; beat++) {
      lag.recordValue(nanos(window.service().trouble.past(pause, beat * BEAT) - beat * BEAT));
    }
    return lag;
  }

  private LoadResult.RouteResult route(String name, List<Sent> own) {
    List<Sent> due = inWindow(own, Sent::due);
    List<Sent> ended = inWindow(own, Sent::ended);
    var latency = new Histogram(3);
    due.stream()
        .filter(Sent::timed)
        .forEach(each -> latency.recordValue(nanos(each.ended() - each.due())));
    List<List<Sent>> dueIn = slices.sort(own, Sent::due);
    List<List<Sent>> endedIn = slices.sort(endedInTime(own), Sent::ended);
    Map<Failure, Long> failures = failures(due);
    return new LoadResult.RouteResult(
        name,
        due.size(),
        good(due),
        failures,
        good(ended),
        ended.size(),
        latency,
        0L,
        failures.containsKey(Failure.STATUS) ? Map.of(500, failures.get(Failure.STATUS)) : Map.of(),
        IntStream.range(0, slices.count())
            .mapToObj(
                index ->
                    new Flow(
                        dueIn.get(index).size(),
                        endedIn.get(index).size(),
                        dueIn.get(index).stream().mapToDouble(SimulatedGenerator::millis).sum()))
            .toList(),
        0);
  }

  private LoadResult.Slice slice(int index, List<Sent> due) {
    double[] millis =
        due.stream().filter(Sent::timed).mapToDouble(SimulatedGenerator::millis).sorted().toArray();
    return new LoadResult.Slice(
        (index - slices.leadIn()) * slices.step(),
        due.size(),
        due.size() - good(due),
        millis.length == 0 ? null : millis[millis.length / 2],
        millis.length == 0 ? null : millis[millis.length - 1]);
  }

  private List<TimeSlot> slots(List<Sent> own) {
    List<List<Sent>> dueIn = slots.sort(own, Sent::due);
    List<List<Sent>> endedIn = slots.sort(endedInTime(own), Sent::ended);
    var micros = new Histogram(TimeSlot.DIGITS);
    List<TimeSlot> all = new ArrayList<>();
    for (int index = 0; index < slots.count(); index++) {
      List<Sent> due = dueIn.get(index);
      List<Sent> ended = endedIn.get(index);
      micros.reset();
      due.stream()
          .filter(Sent::timed)
          .forEach(each -> micros.recordValue(Math.round(millis(each) * 1e3)));
      all.add(
          new TimeSlot(due.size(), good(due), ended.size(), good(ended), TimeSlot.encoded(micros)));
    }
    return all;
  }

  private List<Sent> inWindow(List<Sent> some, ToDoubleFunction<Sent> time) {
    return some.stream()
        .filter(
            each -> time.applyAsDouble(each) >= 0 && time.applyAsDouble(each) < window.seconds())
        .toList();
  }

  private List<Sent> endedInTime(List<Sent> some) {
    return some.stream().filter(each -> each.ended() < window.seconds()).toList();
  }

  private static long good(List<Sent> some) {
    return some.stream().filter(Sent::good).count();
  }

  private static Map<Failure, Long> failures(List<Sent> some) {
    return some.stream()
        .filter(each -> !each.good())
        .collect(
            Collectors.groupingBy(
                Sent::failure, () -> new EnumMap<>(Failure.class), Collectors.counting()));
  }

  private static double millis(Sent request) {
    return (request.ended() - request.due()) * 1e3;
  }

  private static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }
}
