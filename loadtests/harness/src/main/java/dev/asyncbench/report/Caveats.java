package dev.asyncbench.report;

import dev.asyncbench.analysis.ServiceFigures;
import dev.asyncbench.analysis.Yardstick;
import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.store.StoredRun;
import dev.asyncbench.validity.FloorCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a run does not show. */
public final class Caveats {
  public static final String SHARED_FILE_PAGES =
      "A pod's memory leaves out the pages of files that another process had read first, such as the JVM's own. A real container may be charged for some of them, so leave room.";

  private Caveats() {}

  public static List<String> of(StoredRun run) {
    Experiment experiment = run.experiment();
    Load load = experiment.load();
    List<String> caveats = new ArrayList<>();
    if (!load.openLoop()) {
      caveats.add(
          "A closed loop hides queueing. Each user waits for a reply before sending again, so a slow service is sent less, and the requests that would have come during a stall are never timed. Where traffic does not wait its turn, latency will be worse than this: measure it with load.rates.");
      if (load.hidesIdleConnections()) {
        caveats.add(
            "Users share their connections: a user who is thinking holds none, so a service sees far fewer connections than users if its replies are quick. This run does not show the cost of idle connections, or what a limit on connections would do to that many users. To see that, set load.client.connections to each.");
      }
    }
    if (run.environment().quick()) {
      caveats.add(
          "A quick run is one short trial for each service. It is a first look, and not evidence.");
    }
    caveats.add(
        "Nothing is known here of loads above %s, or of effects that take longer than %s to build up, such as leaks."
            .formatted(
                Words.level(load, load.shapes().getLast().peak()),
                Numbers.duration(load.duration())));
    if (experiment.services().stream().anyMatch(service -> service.traits().followsWorkload())) {
      caveats.add(
          "The built-in models do the described workload and nothing else. Your framework, TLS, serialisation and network add costs of their own.");
    }
    if (experiment.services().stream().anyMatch(service -> !service.traits().restarts())) {
      caveats.add(
          "A url service is not restarted between trials, so its trials are less independent than the intervals assume.");
    }
    if (load.cold()
        && experiment.services().stream().anyMatch(service -> !service.traits().restarts())) {
      caveats.add(
          "A url service got no warm-up, but was cold only if you had just started it, and then only in its first window.");
    }
    if (experiment.services().stream()
        .anyMatch(service -> !Event.in(experiment, service).isEmpty())) {
      caveats.add(
          "Recovery depends on how much spare capacity the level leaves, and on how long the trouble lasts. Another level, surge or fault can change who recovers.");
    }
    if (experiment.services().stream().anyMatch(service -> service.pod().memoryBytes() != null)) {
      caveats.add(SHARED_FILE_PAGES);
    }
    caveats.addAll(WarmupNotes.of(run));
    WarmupNotes.ofLeftovers(run).ifPresent(caveats::add);
    if (ServiceFigures.comeFromOs(experiment)) {
      caveats.add(
          "Since one service is a program of yours, threads and CPU are the operating system's figures for every service, a JVM's compiler and collector included. Calls per request are likewise those that the HTTP backends counted, without any to a database.");
    }
    caveats.add(
        "The intervals cover the variation between trials on this machine on this day. Another machine can differ by more, above all in CPU and memory.");
    caveats.addAll(run.environment().notes());
    return caveats;
  }

  /** The harness's own error, and what a difference has to clear. */
  public static String noiseFloor(StoredRun run) {
    NoiseFloor floor = run.noiseFloor();
    String rule =
        "A difference is called clear only if its whole 95% interval lies beyond a margin of "
            + Numbers.percent(Yardstick.PRACTICAL_MARGIN);
    Optional<String> flaw = Optional.ofNullable(floor).flatMap(FloorCheck::flaw);
    if (flaw.isPresent()) {
      return "The noise floor was spoiled, and is not used: " + flaw.get() + ". " + rule + ".";
    }
    return floor == null
        ? "The noise floor was not measured. " + rule + "."
        : "The noise floor: at %s requests a second with no service in between, the harness itself added %s to the median and %s to p99. %s and, for latency, beyond that floor or a factor of two, whichever is less."
            .formatted(
                Numbers.digits(floor.rate()),
                Numbers.millis(floor.errorMillisAt(50)),
                Numbers.millis(floor.errorMillisAt(99)),
                rule);
  }
}
