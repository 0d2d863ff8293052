package dev.asyncbench.workload;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * One piece of the work that a request does. Both interpreters give each step the same meaning.
 *
 * <p>A step that succeeds yields bytes, and {@link Reply} says which.
 */
public sealed interface Step {
  /** The steps directly inside this one. */
  default List<Step> children() {
    return switch (this) {
      case Call _, Compute _, Wait _ -> List.of();
      case Sequence sequence -> sequence.steps();
      case Parallel parallel -> parallel.steps();
      case Wrapper wrapper -> List.of(wrapper.body());
    };
  }

  /** This step and every step inside it, outermost first. */
  default Stream<Step> flatten() {
    return Stream.concat(Stream.of(this), children().stream().flatMap(Step::flatten));
  }

  /** A step that changes how one other step runs. */
  sealed interface Wrapper extends Step {
    Step body();
  }

  /** One call to a backend. */
  record Call(String backend) implements Step {}

  /** A fixed amount of CPU work, which takes this long on an idle CPU. */
  record Compute(Duration duration) implements Step {}

  /** A pause: a sleep in blocking models, a timer in non-blocking ones. */
  record Wait(Duration duration) implements Step {}

  /** Steps in turn, stopping at the first failure. */
  record Sequence(List<Step> steps) implements Step {}

  /** Steps started together. The first failure cancels the others. */
  record Parallel(List<Step> steps) implements Step {}

  /** Cancels its body after a time. */
  record Timeout(Duration after, Then then, Step body) implements Wrapper {
    /** What follows when the time is up. */
    public enum Then {
      FAIL,
      CONTINUE
    }
  }

  /** Runs its body up to {@code attempts} times in all, pausing for {@code backoff} in between. */
  record Retry(int attempts, Duration backoff, Step body) implements Wrapper {}

  /** Keeps what its body yielded. Steps with the same {@code slot} share one entry. */
  record Cache(int slot, Duration ttl, Refresh refresh, Step body) implements Wrapper {
    /** Who renews an entry that has expired. */
    public enum Refresh {
      /** The requests that find it expired wait for one renewal. */
      INLINE,
      /** The first such request starts a renewal, and all are served the old entry meanwhile. */
      BACKGROUND,
      /** A timer renews it every {@code ttl}, whether or not requests come. */
      TIMER
    }
  }

  /**
   * Lets {@code max} requests into its body at once. Steps with the same {@code slot} share them.
   */
  record Limit(int slot, int max, WhenFull whenFull, Step body) implements Wrapper {
    /** What happens to a request that finds no room. */
    public enum WhenFull {
      QUEUE,
      REJECT
    }
  }

  /** Starts its body and carries on without the outcome. */
  record Detach(Step body) implements Wrapper {}
}
