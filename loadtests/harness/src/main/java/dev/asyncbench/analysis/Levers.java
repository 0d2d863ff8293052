package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.workload.ModelSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Finds the {@link Lever}s that a run's readings, or theory, support. */
public final class Levers {
  /** Throttling under this share of periods does not reach a p99. */
  private static final double NOTICEABLE_THROTTLING = 0.01;

  private final Results results;
  private final Experiment experiment;

  private Levers(Results results) {
    this.results = results;
    experiment = results.experiment();
  }

  /** What would change the choice, and each miss. */
  public static List<Lever> of(Results results, Recommendation found) {
    var levers = new Levers(results);
    List<Lever> all = new ArrayList<>();
    found.choice().ifPresent(service -> all.addAll(levers.ofChosen(service, found.goal().at())));
    found.verdicts().stream()
        .filter(each -> found.with(Outcome.FAILS).contains(each.service()))
        .forEach(miss -> levers.ofMiss(miss, found).ifPresent(all::add));
    return List.copyOf(all);
  }

  /** For a run with no goal: what would cure a pool that ran out of threads at a level. */
  public static Optional<Lever> ofOverloadedPool(Results results, Point total) {
    List<String> coping = Contrast.at(results, total.load()).namesThat(Health.State.COPES::equals);
    return total.valid()
            && total.health().overloaded()
            && total.measurement().bottleneck().equals(Optional.of(Bottleneck.THREADS))
        ? new Levers(results).ofPool(total.service(), total.load(), coping)
        : Optional.empty();
  }

  /** A quota of all the CPUs that a service has is reached only by the kernel's rounding. */
  public static boolean throttled(Results results, Point total) {
    Double quota = results.experiment().service(total.service()).pod().cpus();
    return quota != null
        && quota < results.cpusOf(total.service()).orElse(Integer.MAX_VALUE)
        && total
            .estimate(Figure.THROTTLED_SHARE)
            .filter(share -> share.value() >= NOTICEABLE_THROTTLING)
            .isPresent();
  }

  private List<Lever> ofChosen(String service, double level) {
    List<Lever> levers = new ArrayList<>();
    results.totals().stream()
        .filter(
            point ->
                point.service().equals(service)
                    && point.load() > level
                    && point.health().state().gaveOut())
        .findFirst()
        .ifPresent(point -> levers.add(new Lever.HigherLevel(service, point.load())));
    theory(service)
        .flatMap(theory -> theory.rateCeiling(cpus(service)))
        .ifPresent(ceiling -> levers.add(headroom(service, level, ceiling)));
    theory(service)
        .flatMap(theory -> theory.poolNeed(level, cpus(service)))
        .ifPresent(need -> levers.add(new Lever.SlowerBackends(service, need)));
    return levers;
  }

  /**
   * Theory knows only of the CPU time that the workload asks for, so the measured cost may bind
   * first.
   */
  private Lever headroom(String service, double level, RateCeiling ceiling) {
    double cpus =
        Objects.requireNonNullElse(
            experiment.service(service).pod().cpus(), (double) cpus(service));
    return results
        .point(service, level)
        .flatMap(point -> point.estimate(Figure.CPU))
        .map(micros -> new Lever.CpuHeadroom(service, micros.value(), cpus))
        .filter(measured -> measured.rate() < ceiling.rate())
        .<Lever>map(measured -> measured)
        .orElse(new Lever.Headroom(service, ceiling));
  }

  private Optional<Lever> ofMiss(GoalVerdict miss, Recommendation found) {
    String service = miss.service();
    double level = found.goal().at();
    double peak = experiment.load().shape(level).peak();
    List<String> meeting = found.with(Outcome.HOLDS);
    Optional<Lever> throttled =
        miss.total()
            .filter(point -> throttled(results, point))
            .map(_ -> new Lever.MoreCpu(service));
    return switch (miss.reason()) {
      case OUT_OF_MEMORY ->
          Optional.<Lever>of(
                  new Lever.MoreMemory(
                      service, experiment.service(service).bytesCachedPerRequest().isPresent()))
              // No amount is enough for memory that climbs at a steady load.
              .filter(_ -> miss.total().orElseThrow().health().memoryClimb().isEmpty());
      case OVERLOADED ->
          obstacle(service, level).or(() -> ofPool(service, level, meeting)).or(() -> throttled);
      case NOT_RECOVERED, SLOW_RECOVERY ->
          obstacle(service, peak).or(() -> ofPool(service, peak, meeting)).or(() -> throttled);
      case LATENCY ->
          ofPool(service, found.goal().recovery() == null ? peak : level, meeting)
              .or(() -> throttled)
              .or(
                  () ->
                      miss.figures()
                          .p99()
                          .map(Estimate::atMost)
                          .filter(Double::isFinite)
                          .map(most -> new Lever.LooserGoal(service, most)));
      default -> Optional.empty();
    };
  }

  private Optional<Lever> ofPool(String service, double level, List<String> better) {
    Optional<ModelSettings> settings = experiment.service(service).settings();
    boolean triedAlready =
        better.stream()
            .flatMap(other -> experiment.service(other).settings().stream())
            .anyMatch(other -> settings.filter(own -> own.model() == other.model()).isPresent());
    return theory(service)
        .flatMap(theory -> theory.poolNeed(level, cpus(service)))
        .filter(need -> !triedAlready && need.enough() > need.threads())
        .map(
            need ->
                need.obstacle()
                    .<Lever>map(ceiling -> new Lever.Obstacle(service, ceiling))
                    .orElse(new Lever.LargerPool(service, need)));
  }

  private Optional<Lever> obstacle(String service, double level) {
    return theory(service).stream()
        .flatMap(
            theory ->
                theory.rateCeilings(cpus(service)).stream()
                    .filter(
                        ceiling ->
                            ceiling.resource() != RateCeiling.Resource.THREADS
                                && ceiling.rate() <= theory.offeredRate(level).orElse(0)))
        .findFirst()
        .map(ceiling -> new Lever.Obstacle(service, ceiling));
  }

  /**
   * A user's service may not do what its workload says, and a slow reader holds a thread for a time
   * that theory leaves out.
   */
  private Optional<Theory> theory(String name) {
    return Optional.of(experiment.service(name))
        .filter(
            service ->
                service.traits().followsWorkload()
                    && experiment.load().clients().bandwidth() == null)
        .map(service -> Theory.of(experiment, service));
  }

  private int cpus(String service) {
    return results.cpusOf(service).orElse(Integer.MAX_VALUE);
  }
}
