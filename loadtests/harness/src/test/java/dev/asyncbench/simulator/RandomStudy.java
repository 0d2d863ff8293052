package dev.asyncbench.simulator;

import static dev.asyncbench.simulator.SimulatedService.program;

import dev.asyncbench.capacity.CapacityRun;
import dev.asyncbench.capacity.CapacityStudy;
import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.role.Json;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.RunOptions;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.sizing.SizePlan;
import dev.asyncbench.sizing.SizeStudy;
import dev.asyncbench.study.ExperimentStudy;
import dev.asyncbench.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import tools.jackson.databind.JsonNode;

/**
 * One seeded study of a service whose truth is known, from its file to its {@code results.json}.
 */
record RandomStudy(long seed, Kind kind, Ill ill, boolean harnessPauses) {
  enum Kind {
    RUN,
    RUN_WITH_A_FAULT,
    USERS_WITH_A_FAULT,
    CAPACITY,
    SIZE;

    boolean hasFault() {
      return this == RUN_WITH_A_FAULT || this == USERS_WITH_A_FAULT;
    }
  }

  /** Each is bad enough that the service misses the goal in the long run, at any load and size. */
  enum Ill {
    NONE,
    LEAKS,
    STALLS,
    DIES,
    STAYS_DAMAGED,
    SUFFERS_ON_ONE_ROUTE
  }

  /**
   * What the study said, beside what happened in it.
   *
   * @param good whether it says that the goal is met, or that a rate or a size is confirmed
   * @param evidence whether any of its windows shows the service's ill
   */
  record Result(boolean good, boolean recovered, boolean evidence, String answer) {}

  private static final double SHORTEST_STALL_SEEN = 1;
  private static final double LEAST_LEAK_SEEN = 10;

  static RandomStudy of(long seed) {
    var random = new SplittableRandom(seed);
    Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
    Ill ill =
        random.nextInt(5) < 2 ? Ill.NONE : Ill.values()[random.nextInt(1, Ill.values().length)];
    return new RandomStudy(
        seed,
        kind,
        ill == Ill.STAYS_DAMAGED && !kind.hasFault() ? Ill.STALLS : ill,
        random.nextBoolean());
  }

  Result run(Path folder) throws IOException {
    var random = new SplittableRandom(~seed);
    int millis = List.of(100, 200, 400).get(random.nextInt(3));
    int rate = random.nextInt(180, 300);
    int threads = (int) Math.ceil(rate * millis / 1e3 / random.nextDouble(0.4, 0.75));
    Path file = Files.writeString(folder.resolve("e.yaml"), text(millis, rate, threads, random));
    Document document = Document.read(file, List.of());
    Experiment experiment = ExperimentReader.readWhole(document);
    long ofService = random.nextLong();
    var runner =
        new SimulatedRunner(
            seed,
            (trial, level) ->
                service(trial, new SplittableRandom(ofService)).beside(pause(level, random)));
    Path out = Files.createDirectory(folder.resolve("out"));
    Goal goal = Goal.of(experiment, null, null);
    Study study =
        switch (kind) {
          case RUN, RUN_WITH_A_FAULT, USERS_WITH_A_FAULT -> {
            var run = new ExperimentStudy(out);
            run.run(runner, experiment);
            yield run;
          }
          case CAPACITY -> {
            CapacityRun.admit(experiment, file, goal, RunOptions.DEFAULT).run(runner, out);
            yield new CapacityStudy(out);
          }
          case SIZE -> {
            var size = new SizeStudy(out);
            size.run(
                runner,
                new SizePlan(document, experiment, "services.it.command.1", rate, goal),
                new PrintWriter(Writer.nullWriter()));
            yield size;
          }
        };
    JsonNode json = Json.MAPPER.readTree(study.report().json());
    return new Result(
        good(json),
        json.at("/points/0/recovered").asBoolean(false),
        evidence(runner.truths()),
        json.get("answer").toString());
  }

  private String text(int millis, int rate, int threads, SplittableRandom random) {
    String load =
        switch (kind) {
          case RUN -> "rates: [%d, %d, %d], duration: 4s".formatted(rate - 40, rate - 20, rate);
          case RUN_WITH_A_FAULT -> "rates: %d, duration: 20s".formatted(rate);
          case USERS_WITH_A_FAULT -> "users: %d, duration: 20s".formatted(rate * millis / 1000);
          case CAPACITY, SIZE -> "rates: %d, duration: 2s".formatted(rate);
        };
    return """
        backends:
          db: { latency: %dms, faults: [%s] }
        routes: { usual: { weight: 9, request: { path: /a } }, rare: { weight: 1, request: { path: /b } } }
        services:
          it: { command: [sh, --threads=%d] }
        load: { %s }
        repeats: %d
        seed: %d
        goal: { p99: %dms%s%s }
        """
        .formatted(
            millis,
            kind.hasFault() ? "{ kind: errors, from: 6s, for: 1s, share: 70% }" : "",
            threads,
            load,
            kind == Kind.CAPACITY ? random.nextInt(1, 3) : 3,
            seed,
            millis * 2 + 100,
            kind.hasFault() ? ", recovery: 3s" : "",
            kind == Kind.RUN ? ", at: " + (rate - 20 * random.nextInt(3)) : "");
  }

  private SimulatedService service(TrialPlan trial, SplittableRandom random) {
    String threads = ((Service.Program) trial.service().kind()).command().getLast();
    SimulatedService service =
        program("it")
            .serving(Integer.parseInt(threads.replace("--threads=", "")))
            .spread(random.nextDouble(0.2))
            .noisy(0.02);
    return switch (ill) {
      case NONE -> service;
      case LEAKS -> {
        double megabytes = random.nextDouble(5, 40);
        yield service.leaking(megabytes).killedAfter(random.nextDouble(300, 2000) / megabytes);
      }
      case STALLS -> stalling(service, random);
      case DIES -> service.dyingAfter(random.nextDouble(7, 60));
      case STAYS_DAMAGED -> damaged(service, random);
      case SUFFERS_ON_ONE_ROUTE ->
          kind.hasFault()
              ? service.onlyOn("rare").damaged(random.nextDouble(0.2, 1), 0)
              : service.onlyOn("rare").failing(random.nextDouble(0.1, 1));
    };
  }

  /** Each stall delays at least 3% of the requests of its period by over a second. */
  private static SimulatedService stalling(SimulatedService service, SplittableRandom random) {
    double every = random.nextDouble(10, 30);
    return service.stalling(5 + random.nextDouble(every), every, random.nextDouble(2, 3));
  }

  private SimulatedService damaged(SimulatedService service, SplittableRandom random) {
    return switch (random.nextInt(kind == Kind.USERS_WITH_A_FAULT ? 3 : 2)) {
      case 0 -> service.damaged(random.nextDouble(0.015, 0.1), 0);
      case 1 -> service.damaged(0, random.nextDouble(0.03, 0.1));
      default -> service.forgetful().damaged(0, 0.02);
    };
  }

  /** In one window of six, the generator or the backend pauses for up to a second and a half. */
  private HarnessDelay pause(Level level, SplittableRandom random) {
    return harnessPauses && random.nextInt(6) == 0
        ? new HarnessDelay(
            random.nextBoolean()
                ? HarnessDelay.Kind.GENERATOR_PAUSED
                : HarnessDelay.Kind.BACKEND_PAUSED,
            random.nextDouble((double) level.window().toSeconds()),
            random.nextDouble(0.05, 1.5))
        : HarnessDelay.NONE;
  }

  private boolean good(JsonNode json) {
    return switch (kind) {
      case CAPACITY -> json.at("/services/0/confirmed").booleanValue();
      case SIZE -> json.at("/services/0/value").isString();
      default -> json.at("/recommendation/verdicts/0/outcome").asString().equals("holds");
    };
  }

  /** A stall is no evidence where the harness itself paused for half as long. */
  private boolean evidence(List<SimulatedProcess.Truth> windows) {
    return ill == Ill.STAYS_DAMAGED
        || ill == Ill.SUFFERS_ON_ONE_ROUTE
        || windows.stream()
            .anyMatch(
                window ->
                    window.died()
                        || window.leaked() >= LEAST_LEAK_SEEN
                        || window.stalled()
                            >= SHORTEST_STALL_SEEN + 2 * window.trouble().seconds());
  }
}
