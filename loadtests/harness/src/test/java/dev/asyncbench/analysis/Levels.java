package dev.asyncbench.analysis;

import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;

/** Copies of a level with one part changed. */
public final class Levels {
  private Levels() {}

  public static LevelData withReadings(LevelData was, RoleReadings service, RoleReadings backend) {
    return copy(was, service, backend, was.ending());
  }

  public static LevelData withGenerator(LevelData was, RoleReadings generator) {
    return new LevelData(
        was.load(),
        was.leadIn(),
        was.window(),
        was.client(),
        was.service(),
        was.backend(),
        generator,
        was.census(),
        was.timeline(),
        was.ending());
  }

  public static LevelData withEnding(LevelData was, LevelData.Ending ending) {
    return copy(was, was.service(), was.backend(), ending);
  }

  private static LevelData copy(
      LevelData was, RoleReadings service, RoleReadings backend, LevelData.Ending ending) {
    return new LevelData(
        was.load(),
        was.leadIn(),
        was.window(),
        was.client(),
        service,
        backend,
        was.generator(),
        was.census(),
        was.timeline(),
        ending);
  }
}
