package dev.asyncbench.capacity;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.History;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Durations;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.ServiceGoal;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.run.Level;
import dev.asyncbench.store.StoredValue;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Route;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a service must keep to at a rate for that rate to count as held.
 *
 * @param statedFailures the share of requests that may fail; null if the user named none
 */
public record Goal(Duration p99, @Nullable Double statedFailures) {
  /**
   * So many requests, times a share, show that no more than that share fail if none of them does.
   * It allows for a count that falls short by chance.
   */
  private static final double TO_SHOW_A_SHARE = 4;

  private static final Duration LONGEST_TO_SHOW_A_SHARE = Duration.ofMinutes(10);

  /** A p99 needs five samples beyond it; the rest allows for rounding. */
  private static final int FEWEST_SAMPLES = 505;

  private static final Duration LONGEST_ADDED_WINDOW = Duration.ofSeconds(60);

  /** On a route with this share of the load, the slower half is 1% of all requests. */
  private static final double SHARE_THAT_SETS_P99 = 0.02;

  private static final double MOST_FAILURES = 0.5;
  private static final Pattern SHARE =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?|\\.\\d{1,9}) ?(%?)");

  /** From the words of the command line. */
  public static Goal parse(String p99, @Nullable String maxFailures) {
    Duration latency;
    try {
      latency = Durations.parse(p99);
    } catch (BadInput mistake) {
      throw new BadInput("--p99: " + mistake.getMessage());
    }
    if (latency.isZero()) {
      throw new BadInput("--p99: no request can take no time. Give a duration such as 300ms.");
    }
    return new Goal(latency, maxFailures == null ? null : share(maxFailures));
  }

  /** The same, where a flag that is left out is taken from the experiment's own goal. */
  public static Goal of(Experiment experiment, @Nullable String p99, @Nullable String maxFailures) {
    ServiceGoal written = experiment.goal();
    boolean usable = written != null && written.route().equals(Route.ALL);
    if (p99 == null && !usable) {
      throw new BadInput(
          "--p99 is missing, and the experiment has no goal for all routes to take it from. Add it, as in --p99 750ms.");
    }
    return parse(
        p99 != null ? p99 : Durations.format(requireNonNull(written).p99()),
        maxFailures != null
            ? maxFailures
            : written == null || written.statedFailures() == null
                ? null
                : String.format(Locale.ROOT, "%.9f", written.maxFailures()));
  }

  public static Goal read(StoredValue stored) {
    return new Goal(
        stored.get("p99").duration(),
        stored.find("failuresStated").isPresent()
                || stored.get("maxFailures").number() != Expectation.DEFAULT_MAX_FAILURES
            ? stored.get("maxFailures").number()
            : null);
  }

  public void write(ObjectNode json) {
    json.put("p99", p99.toString()).put("maxFailures", maxFailures());
    if (statedFailures != null) {
      json.put("failuresStated", true);
    }
  }

  /** As the command line gives it. */
  public String flags() {
    return "--p99 "
        + Durations.format(p99)
        + (statedFailures == null
            ? ""
            : " --max-failures %s%%"
                .formatted(Numbers.stored(statedFailures * 100).toPlainString()));
  }

  public double maxFailures() {
    return Objects.requireNonNullElse(statedFailures, Expectation.DEFAULT_MAX_FAILURES);
  }

  ServiceGoal at(double rate) {
    return new ServiceGoal(rate, p99, Route.ALL, statedFailures, null);
  }

  /**
   * A confirmation's usual window, lengthened for what it has to show: a stated share of failures,
   * and that the service is spared the incidents of its harder windows.
   */
  public Duration windowToConfirm(Duration usual, double rate, History history) {
    Duration forFailures =
        Duration.ofSeconds(
            statedFailures == null || statedFailures == 0
                ? 0
                : (long) Math.ceil(TO_SHOW_A_SHARE / statedFailures / rate));
    return Collections.max(
        List.of(
            usual,
            forFailures.compareTo(LONGEST_TO_SHOW_A_SHARE) <= 0 ? forFailures : Duration.ZERO,
            GoalVerdict.timeToClear(history, at(rate))));
  }

  private static double share(String text) {
    Matcher form = SHARE.matcher(text.strip());
    if (form.matches()) {
      double share =
          new java.math.BigDecimal(form.group(1))
              .movePointLeft(form.group(2).isEmpty() ? 0 : 2)
              .doubleValue();
      if (share <= MOST_FAILURES) {
        return share;
      }
    }
    throw new BadInput("--max-failures: give a share from 0 to 50%, written as 0.1% or 0.001.");
  }

  /** Refuses an experiment in which this goal cannot be searched for. */
  public void check(Experiment experiment, Path file) {
    Load load = experiment.load();
    if (!load.openLoop()) {
      throw new BadInput(
          "%s: load.users: capacity is a rate, and users in a closed loop slow down with the service, so they never exceed it. Use load.rates."
              .formatted(file));
    }
    if (load.varies() || load.cold()) {
      throw new BadInput(
          "%s: load: capacity is the steady rate that a warm service holds, so a search takes no surges, shape or cold start. Remove them, or use run."
              .formatted(file));
    }
    if (experiment.precision() != null) {
      throw new BadInput(
          "%s: repeats: 'within' narrows the ratios of a run, and a capacity search has none. Give a number, such as --repeats 3."
              .formatted(file));
    }
    if (p99.compareTo(load.timeout()) >= 0) {
      throw new BadInput(
          "%s: load.timeout: requests are given up after %s, so a p99 of %s could never be missed. Lower --p99, or raise load.timeout."
              .formatted(file, Durations.format(load.timeout()), Durations.format(p99)));
    }
    experiment.services().stream()
        .filter(service -> service.traits().followsWorkload())
        .forEach(service -> checkCriticalPath(experiment, service, file));
  }

  private void checkCriticalPath(Experiment experiment, Service service, Path file) {
    Theory theory = Theory.of(experiment, service);
    double weights = service.routes().stream().mapToDouble(Route::weight).sum();
    Duration path =
        service.routes().stream()
            .filter(route -> route.weight() / weights >= SHARE_THAT_SETS_P99)
            .flatMap(route -> theory.criticalPath(route).stream())
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    if (p99.compareTo(path) <= 0) {
      throw new BadInput(
          "%s: services.%s: its critical path is %s even with no load, so no rate can keep a p99 of %s. Raise --p99, or shorten the workload."
              .formatted(
                  file,
                  service.name(),
                  Numbers.millis(path.toNanos() / 1e6),
                  Durations.format(p99)));
    }
  }

  /** The experiment's window, lengthened where it would hold too few requests for a p99. */
  public Duration windowAt(Load load, double rate) {
    Duration needed = Duration.ofMillis(100 * (long) Math.ceil(10 * requests() / rate));
    return Collections.max(List.of(load.duration(), needed));
  }

  Level probeAt(Load load, double rate) {
    return new Level(load.shape(rate), windowAt(load, rate));
  }

  /** Below this, a p99 would take too long to measure. */
  double lowestRate(Load load) {
    return Search.rounded(
        requests()
            * 1e3
            / (double) Math.max(load.duration().toMillis(), LONGEST_ADDED_WINDOW.toMillis()));
  }

  /** A request that fails at once has no latency, so the budget's worth are sent besides. */
  private double requests() {
    return FEWEST_SAMPLES / (1 - maxFailures());
  }

  public double p99Millis() {
    return p99.toNanos() / 1e6;
  }
}
