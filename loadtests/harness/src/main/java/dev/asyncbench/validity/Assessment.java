package dev.asyncbench.validity;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The judgement on one level of one trial.
 *
 * @param bottleneck what ran out, where that is known
 * @param cpuWithheld compilation still shaped the CPU figure, though not latency or throughput
 * @param routes whether the service kept up, for each route by name and for {@code all}
 * @param detached whether it kept up with the work for which no request waits
 * @param harnessDelayMillis the most that the harness and the machine can have held a request up
 */
public record Assessment(
    List<Problem> problems,
    @Nullable Bottleneck bottleneck,
    boolean cpuWithheld,
    Map<String, Stability> routes,
    Stability detached,
    List<Incident> incidents,
    double harnessDelayMillis,
    List<Withheld> withheld,
    List<NotMade> notMade) {

  /** Why CPU per request is withheld. */
  public static final Problem COMPILING =
      new Problem(
          Problem.Kind.NOT_WARM,
          "the JIT compiler was still at work in the service",
          "code that the compiler has yet to reach uses more CPU",
          "set a long load.warmup, such as 60s");

  /** Whether the service fell ever further behind, or never caught up: a valid finding. */
  public boolean overloaded() {
    return stability(Route.ALL).worse(detached) == Stability.OVERLOADED;
  }

  /** That of {@code all} is the worst of any route. */
  public Stability stability(String route) {
    return requireNonNull(routes.get(route));
  }

  /** Whether it is invalid only because a compiler was still at work, which does not last. */
  public boolean onlyCold() {
    return !valid() && problems.stream().allMatch(each -> each.kind() == Problem.Kind.NOT_WARM);
  }

  /**
   * Why a level that was measured again was so: its problems, or else a compiler that was at work.
   */
  public List<Problem> reasonsForAnotherTry() {
    return valid() ? List.of(COMPILING) : problems;
  }

  public boolean valid() {
    return problems.isEmpty();
  }
}
