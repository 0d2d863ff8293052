package dev.asyncbench.theory;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.RetryTokens;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * What one request asks of a service when nothing queues.
 *
 * @param typical the median time of a request
 * @param p99 the time that 99% of requests do not exceed
 * @param meanSeconds its mean time
 * @param calls the mean number of backend calls that it makes
 * @param heldSeconds the mean time for which it holds each resource, over all of its branches
 */
record Demand(
    Duration typical,
    Duration p99,
    double meanSeconds,
    double calls,
    Map<Held, Double> heldSeconds) {
  private static final int STEPS_PLAYED = 400_000;
  private static final int FEWEST_REQUESTS = 101;

  /** Estimates it from many simulated requests, or from one where nothing is left to chance. */
  static Demand of(Step workload, Experiment experiment, boolean onLoop) {
    Map<String, Backend> backends =
        experiment.backends().stream().collect(Collectors.toMap(Backend::name, backend -> backend));
    boolean certain = workload.flatten().allMatch(step -> isCertain(step, backends));
    int requests =
        certain ? 1 : (int) Math.max(FEWEST_REQUESTS, STEPS_PLAYED / (mostSteps(workload) + 3));
    var random = new SplittableRandom(experiment.seed());
    var draws = new SplittableRandom(experiment.seed()).split();
    long[] nanos = new long[requests];
    Map<Held, Double> held = new LinkedHashMap<>();
    Map<Step.Retry.Budget, RetryTokens> budgets = new HashMap<>();
    long calls = 0;
    for (int i = 0; i < requests; i++) {
      var request = new SimulatedRequest(backends, onLoop, random, budgets, draws.nextLong());
      nanos[i] = request.play(workload, 0).end();
      calls +=
          request.holds().stream().filter(hold -> hold.resource() instanceof Held.Call).count();
      request
          .holds()
          .forEach(
              hold ->
                  held.merge(hold.resource(), (double) (hold.end() - hold.start()), Double::sum));
    }
    held.replaceAll((_, total) -> total / requests / 1e9);
    Arrays.sort(nanos);
    return new Demand(
        Duration.ofNanos(nanos[requests / 2]),
        Duration.ofNanos(nanos[(int) Math.ceil(0.99 * requests) - 1]),
        Arrays.stream(nanos).asDoubleStream().sum() / requests / 1e9,
        (double) calls / requests,
        held);
  }

  /** The demand of an average request, with the percentiles of the slowest route. */
  static Demand mixed(Map<Route, Demand> routes) {
    double total = routes.keySet().stream().mapToDouble(Route::weight).sum();
    Map<Held, Double> held = new LinkedHashMap<>();
    double mean = 0;
    double calls = 0;
    for (Map.Entry<Route, Demand> route : routes.entrySet()) {
      double share = route.getKey().weight() / total;
      mean += share * route.getValue().meanSeconds();
      calls += share * route.getValue().calls();
      route
          .getValue()
          .heldSeconds()
          .forEach((resource, seconds) -> held.merge(resource, share * seconds, Double::sum));
    }
    return new Demand(
        Collections.max(routes.values().stream().map(Demand::typical).toList()),
        Collections.max(routes.values().stream().map(Demand::p99).toList()),
        mean,
        calls,
        held);
  }

  /** With more time, in which it holds nothing that the experiment limits. */
  Demand plus(Duration more) {
    return new Demand(
        typical.plus(more), p99.plus(more), meanSeconds + more.toNanos() / 1e9, calls, heldSeconds);
  }

  double seconds(Class<? extends Held> kind) {
    return heldSeconds.entrySet().stream()
        .filter(held -> kind.isInstance(held.getKey()))
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  private static boolean isCertain(Step step, Map<String, Backend> backends) {
    if (step instanceof Step.Call call) {
      Backend backend = requireNonNull(backends.get(call.backend()));
      return backend.latency() instanceof Latency.Fixed && backend.errors() == 0;
    }
    return step instanceof Step.Retry retry
        ? retry.budget() == null && retry.jitter() == Step.Retry.Jitter.NONE
        : !(step instanceof Step.Maybe);
  }

  private static long mostSteps(Step step) {
    long inner = step.children().stream().mapToLong(Demand::mostSteps).sum();
    int runs =
        step instanceof Step.Retry retry ? retry.attempts() : step instanceof Step.Hedge ? 2 : 1;
    return 1 + runs * inner;
  }
}
