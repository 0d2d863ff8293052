package dev.asyncbench.store;

import dev.asyncbench.machine.OtherProcess;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.role.LoadResult;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * The raw data of one level of one trial.
 *
 * @param load the rate or the number of users
 * @param census the memory snapshot: the service's memory under this load, taken outside the window
 *     since it pauses the service: live heap, stacks and direct memory
 * @param timeline gauges sampled inside the window, its two ends included
 * @param ending how the service came out of the level
 * @param others the busiest processes outside the run; looked for only if the level was invalid
 */
public record LevelData(
    double load,
    Duration leadIn,
    Duration window,
    LoadResult client,
    RoleReadings service,
    RoleReadings backend,
    RoleReadings generator,
    Readings census,
    List<Tick> timeline,
    Ending ending,
    List<OtherProcess> others) {

  /** A level with no other process on record. */
  public LevelData(
      double load,
      Duration leadIn,
      Duration window,
      LoadResult client,
      RoleReadings service,
      RoleReadings backend,
      RoleReadings generator,
      Readings census,
      List<Tick> timeline,
      Ending ending) {
    this(
        load, leadIn, window, client, service, backend, generator, census, timeline, ending,
        List.of());
  }

  /**
   * The service's and the backend's gauges at one moment.
   *
   * @param seconds since the window opened
   */
  public record Tick(double seconds, Readings readings) {}

  /** After any ending but the first, the next level gets a fresh service. */
  public enum Ending {
    DRAINED,
    /** It still held requests long after the load had stopped, as a deadlocked service does. */
    STUCK,
    CRASHED
  }

  public LevelData withCensus(Readings memory) {
    return new LevelData(
        load, leadIn, window, client, service, backend, generator, memory, timeline, ending,
        others);
  }

  /** The same level, of a service that crashed just after it and left these readings. */
  public LevelData crashedAfterwards(Readings last) {
    var readings =
        new RoleReadings(
            service.before(), service.opened(), service.closed(), service.after().with(last));
    return new LevelData(
        load,
        leadIn,
        window,
        client,
        readings,
        backend,
        generator,
        census,
        timeline,
        Ending.CRASHED,
        others);
  }

  public LevelData withOthers(List<OtherProcess> busiest) {
    return new LevelData(
        load, leadIn, window, client, service, backend, generator, census, timeline, ending,
        busiest);
  }

  /** A counter of the backend's, over the whole level, for each request that was due in it. */
  public OptionalDouble callsPerRequest(String counter) {
    double due = (double) client.slices().stream().mapToLong(LoadResult.Slice::due).sum();
    return backend.inLevel(counter).stream()
        .filter(_ -> due > 0)
        .map(calls -> calls / due)
        .findFirst();
  }

  /** The values of one gauge inside the window. */
  public DoubleStream sampled(String name) {
    return timeline.stream().flatMapToDouble(tick -> tick.readings().get(name).stream());
  }
}
