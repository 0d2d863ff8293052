package dev.asyncbench.store;

import dev.asyncbench.machine.OtherProcess;
import dev.asyncbench.metrics.Readings;
import java.util.List;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The stored form of a trial, and of the noise floor. A field that an earlier format lacks is read
 * with a default, whatever the run's format number: a resumed run holds trials of several formats.
 */
final class TrialFormat {
  private TrialFormat() {}

  static ObjectNode write(Trial trial) {
    ObjectNode json =
        StoredFile.newObject()
            .put("service", trial.service())
            .put("repeat", trial.repeat())
            .put("attempt", trial.attempt())
            .put("seed", trial.seed())
            .put("started", trial.started().toString());
    json.putObject("warmup")
        .put("took", trial.warmup().took().toString())
        .put("requests", trial.warmup().requests())
        .put("settled", trial.warmup().settled())
        .put("ok", trial.warmup().ok());
    ArrayNode levels = json.putArray("levels");
    trial.levels().forEach(level -> write(level, levels.addObject()));
    trial.replaced().forEach(level -> write(level, json.withArray("replaced").addObject()));
    return json;
  }

  static Trial readTrial(StoredValue stored) {
    StoredValue warmup = stored.get("warmup");
    return new Trial(
        stored.get("service").text(),
        stored.get("repeat").smallCount(),
        stored.get("attempt").smallCount(),
        stored.get("seed").count(),
        stored.get("started").instant(),
        new Trial.Warmup(
            warmup.get("took").duration(),
            warmup.get("requests").count(),
            warmup.get("settled").flag(),
            warmup.find("ok").map(StoredValue::count).orElse(null)),
        stored.get("levels").list(TrialFormat::readLevel),
        stored.find("replaced").map(each -> each.list(TrialFormat::readLevel)).orElse(List.of()));
  }

  static ObjectNode write(NoiseFloor floor) {
    ObjectNode json =
        StoredFile.newObject().put("rate", floor.rate()).put("delay", floor.delay().toString());
    LoadResultFormat.write(floor.client(), json.putObject("client"));
    return json;
  }

  static NoiseFloor readNoiseFloor(StoredValue stored) {
    return new NoiseFloor(
        stored.get("rate").number(),
        stored.get("delay").duration(),
        LoadResultFormat.read(stored.get("client")));
  }

  private static void write(LevelData level, ObjectNode json) {
    json.put("load", level.load())
        .put("leadIn", level.leadIn().toString())
        .put("window", level.window().toString());
    LoadResultFormat.write(level.client(), json.putObject("client"));
    write(level.service(), json.putObject("service"));
    write(level.backend(), json.putObject("backend"));
    write(level.generator(), json.putObject("generator"));
    write(level.census(), json.putObject("census"));
    ArrayNode timeline = json.putArray("timeline");
    for (LevelData.Tick tick : level.timeline()) {
      write(
          tick.readings(),
          timeline.addObject().put("seconds", tick.seconds()).putObject("readings"));
    }
    json.put("ending", level.ending().name());
    for (OtherProcess other : level.others()) {
      json.withArray("others")
          .addObject()
          .put("name", other.name())
          .put("id", other.id())
          .put("cpuSeconds", other.cpuSeconds())
          .put("byChildren", other.byChildren());
    }
  }

  private static LevelData readLevel(StoredValue stored) {
    return new LevelData(
        stored.get("load").number(),
        stored.get("leadIn").duration(),
        stored.get("window").duration(),
        LoadResultFormat.read(stored.get("client")),
        readRole(stored.get("service")),
        readRole(stored.get("backend")),
        readRole(stored.get("generator")),
        readReadings(stored.get("census")),
        new PackedList<>(stored.get("timeline"), TrialFormat::readTick),
        LevelData.Ending.valueOf(stored.get("ending").text()),
        stored.find("others").map(each -> each.list(TrialFormat::readOther)).orElse(List.of()));
  }

  private static OtherProcess readOther(StoredValue stored) {
    return new OtherProcess(
        stored.get("name").text(),
        stored.get("id").count(),
        stored.get("cpuSeconds").number(),
        stored.get("byChildren").flag());
  }

  private static LevelData.Tick readTick(StoredValue stored) {
    return new LevelData.Tick(stored.get("seconds").number(), readReadings(stored.get("readings")));
  }

  private static void write(RoleReadings role, ObjectNode json) {
    write(role.before(), json.putObject("before"));
    write(role.opened(), json.putObject("opened"));
    write(role.closed(), json.putObject("closed"));
    write(role.after(), json.putObject("after"));
  }

  private static RoleReadings readRole(StoredValue stored) {
    return new RoleReadings(
        readReadings(stored.get("before")),
        readReadings(stored.get("opened")),
        readReadings(stored.get("closed")),
        readReadings(stored.get("after")));
  }

  private static void write(Readings readings, ObjectNode json) {
    readings.values().forEach(json::put);
  }

  private static Readings readReadings(StoredValue stored) {
    return new Readings(stored.map(meter -> meter, StoredValue::number));
  }
}
