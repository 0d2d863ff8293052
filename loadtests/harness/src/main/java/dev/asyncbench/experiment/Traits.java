package dev.asyncbench.experiment;

import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.RuntimeKind;

/**
 * What a service can do. Code asks these, and not which kind of service it has, so a new kind needs
 * one line here.
 *
 * @param restarts the harness starts it afresh for each trial, and so can pin and watch its process
 * @param reportsInFlight it takes the runner's commands, and reports its own requests in flight,
 *     requests answered, threads and heap
 * @param hasJit it is known to run on a JVM, which the harness can give flags to and profile
 * @param followsWorkload it does exactly what its workload says, so theory predicts it
 */
public record Traits(
    boolean restarts,
    boolean reportsInFlight,
    boolean hasJit,
    boolean followsWorkload,
    Wait waitHolds) {

  /** What a request holds while it waits for a backend. */
  public enum Wait {
    /** One of a fixed number of threads. */
    POOL_THREAD,
    /** A thread of a pool that adds more, at its own pace. */
    GROWING_POOL_THREAD,
    /** A platform thread that was started for it. */
    OWN_THREAD,
    /** An event loop, and with it every other request on that loop. */
    EVENT_LOOP,
    /** No platform thread. */
    NO_THREAD,
    UNKNOWN
  }

  static Traits of(Service.Kind kind) {
    return switch (kind) {
      case Service.BuiltIn(ModelSettings settings) ->
          new Traits(
              true,
              true,
              settings.model().runtime() == RuntimeKind.JVM,
              true,
              waitOf(settings.model()));
      case Service.Program _, Service.Image _ ->
          new Traits(true, false, false, false, Wait.UNKNOWN);
      case Service.AtUrl _ -> new Traits(false, false, false, false, Wait.UNKNOWN);
    };
  }

  /** Whether the operating system is the only source of its threads and CPU time. */
  public boolean seenOnlyByOs() {
    return restarts && !reportsInFlight;
  }

  private static Wait waitOf(Model model) {
    if (!model.waitingHoldsPlatformThread()) {
      return Wait.NO_THREAD;
    }
    return switch (model.threads()) {
      case POOL -> Wait.POOL_THREAD;
      case LOOPS -> Wait.EVENT_LOOP;
      case UNBOUNDED -> Wait.OWN_THREAD;
      case THREAD_POOL -> Wait.GROWING_POOL_THREAD;
    };
  }
}
