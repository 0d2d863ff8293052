package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Share;
import dev.asyncbench.store.NoiseFloor;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All of an experiment that is not under test: the generator and the backend, warm across trials.
 */
public final class Rig implements AutoCloseable {
  private static final String PHASE = "phase";
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration COLD_WARM_UP = Duration.ofSeconds(5);
  private static final Duration SHORT_WARM_UP = Duration.ofSeconds(2);
  private static final double WARM_UP_RATE = 4000;
  private static final double LEAST_NOISE_RATE = 500;
  private static final double MOST_NOISE_RATE = 5000;

  private final Placement placement;
  private final RunningRole generator;
  private final Stage stage;
  private final Secrets secrets;
  private final Progress progress;
  private Plan plan;

  Rig(
      Experiment experiment,
      String run,
      Placement placement,
      RunningRole generator,
      boolean generatorIsCold,
      Secrets secrets,
      Progress progress) {
    this.plan = Plan.of(experiment, false);
    this.placement = placement;
    this.generator = generator;
    this.secrets = secrets;
    this.progress = progress;
    stage = new Stage(experiment, run, placement, secrets);
    generator.ask(new Command.Label(Map.of("run", run, PHASE, "set-up")));
    warmUp(generatorIsCold && experiment.load().warmup() == null ? COLD_WARM_UP : SHORT_WARM_UP);
  }

  /** There is no service yet, so the compilers may have its CPUs. */
  private void warmUp(Duration length) {
    List<RunningRole> roles = List.of(generator, backend());
    roles.forEach(role -> role.lendCpusToCompiler(true));
    backend().ask(new Command.Hurry());
    // The second stretch opens connections and keeps a schedule, as levels do.
    send(
        straightOnBackend(
            new LoadOrder.Closed(32, Duration.ZERO), Duration.ZERO, length.dividedBy(4)));
    send(
        straightOnBackend(
            new LoadOrder.Open(WARM_UP_RATE, LoadOrder.Arrivals.POISSON),
            length.dividedBy(4),
            length.dividedBy(2)));
    roles.forEach(role -> role.lendCpusToCompiler(false));
  }

  /** The generator straight on the backend, at about the experiment's highest rate. */
  public NoiseFloor measureNoiseFloor() {
    collectGarbage();
    return FloorTakes.untilSound(this::takeNoiseFloor, progress);
  }

  /** Emptied now, the generator's and the backend's heaps need no long collection in a window. */
  void collectGarbage() {
    generator.ask(new Command.TakeCensus());
    backend().ask(new Command.TakeCensus());
  }

  private NoiseFloor takeNoiseFloor() {
    progress.step("measuring the noise floor");
    Load load = experiment().load();
    double highest =
        load.unit() == Load.Unit.RPS
            ? load.highest()
            : plan.theory(experiment().baseline()).offeredRate(load.highest()).orElse(0);
    double rate = Math.clamp(highest, LEAST_NOISE_RATE, MOST_NOISE_RATE);
    backend().ask(new Command.BeginLevel(experiment().seed()));
    var order =
        straightOnBackend(
            new LoadOrder.Open(rate, load.arrivals()),
            Duration.ofMillis(300),
            Duration.ofMillis(1500));
    return new NoiseFloor(rate, ((Latency.Fixed) Stage.PLAIN.latency()).duration(), send(order));
  }

  /** Measures each level from now on for this long, in place of the experiment's duration. */
  public void useWindow(Duration window) {
    Experiment old = experiment();
    if (!window.equals(old.load().duration())) {
      plan = plan.continuedAs(old.resized(window, old.repeats()));
    }
  }

  /** Spaces requests in this way from now on, in place of the experiment's arrivals. */
  public void useArrivals(LoadOrder.Arrivals arrivals) {
    plan = plan.continuedAs(experiment().withArrivals(arrivals));
  }

  Contestant start(Service service) {
    return switch (service.kind()) {
      case Service.BuiltIn(ModelSettings settings) ->
          new BuiltInContestant(service, stage.start(service, settings));
      case Service.AtUrl url -> UsersContestant.reach(service, url, secrets);
      case Service.Program program ->
          UsersContestant.launch(service, program, placement, stage.backendAddresses(), secrets);
    };
  }

  /** Tells whoever watches the generator's metrics what it is sending to, and why. */
  void announce(Service service, String phase) {
    Map<String, String> labels = new HashMap<>(stage.labels(service));
    labels.put(PHASE, phase);
    generator.ask(new Command.Label(labels));
  }

  LoadOrder order(
      Contestant contestant,
      LoadOrder.Pattern pattern,
      Duration leadIn,
      Duration window,
      long seed) {
    return new LoadOrder(
        contestant.targets(),
        checkedBackends(),
        pattern,
        leadIn,
        window,
        experiment().load().timeout(),
        seed);
  }

  /** Ends any hurry, and seeds the draws of the backend and the service. */
  void beginLevel(Contestant contestant, long seed) {
    backend().ask(new Command.BeginLevel(seed));
    contestant.tell(new Command.BeginLevel(seed));
  }

  /** Returns as the order's clock starts. */
  void startLoad(LoadOrder order) {
    generator.ask(new Command.StartLoad(order, Share.WHOLE));
  }

  LoadResult send(LoadOrder order) {
    startLoad(order);
    return awaitLoad();
  }

  /** The generator gives every request up in time, so this ends. */
  LoadResult awaitLoad() {
    while (true) {
      LoadResult result = ((Answer.Load) generator.ask(new Command.AwaitLoad(POLL))).result();
      progress.refresh();
      if (result != null) {
        Map<Failure, String> examples = new EnumMap<>(Failure.class);
        result.examples().forEach((cause, message) -> examples.put(cause, secrets.hide(message)));
        return result.withExamples(examples);
      }
    }
  }

  /** The backends as the generator needs them to check replies: name and size. */
  private List<Backend> checkedBackends() {
    return experiment().backends().stream()
        .map(
            each ->
                new Backend(
                    each.name(),
                    each.type(),
                    Stage.PLAIN.latency(),
                    null,
                    0,
                    each.size(),
                    List.of(),
                    null))
        .toList();
  }

  Experiment experiment() {
    return plan.experiment();
  }

  Plan plan() {
    return plan;
  }

  RunningRole generator() {
    return generator;
  }

  RunningRole backend() {
    return stage.backend();
  }

  Progress progress() {
    return progress;
  }

  private LoadOrder straightOnBackend(LoadOrder.Pattern pattern, Duration leadIn, Duration window) {
    return new LoadOrder(
        stage.plainAddresses().stream()
            .map(url -> new LoadOrder.Target(url, Route.only(null)))
            .toList(),
        List.of(),
        pattern,
        leadIn,
        window,
        Duration.ofSeconds(10),
        experiment().seed());
  }

  @Override
  public void close() {
    stage.close();
  }
}
