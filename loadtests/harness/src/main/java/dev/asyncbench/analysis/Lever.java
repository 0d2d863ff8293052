package dev.asyncbench.analysis;

import dev.asyncbench.theory.PoolNeed;
import dev.asyncbench.theory.RateCeiling;

/** Something that would change a recommendation, or a service's verdict. */
public sealed interface Lever {
  String service();

  /** It missed the goal with too few threads, and no larger pool of its kind met it. */
  record LargerPool(String service, PoolNeed need) implements Lever {}

  /** It missed at a rate past a ceiling that no number of threads raises. */
  record Obstacle(String service, RateCeiling ceiling) implements Lever {}

  /** It ran out of memory, perhaps with a cache that each request's thread fills anew. */
  record MoreMemory(String service, boolean cachesPerThread) implements Lever {}

  /** It missed while its quota held it back. */
  record MoreCpu(String service) implements Lever {}

  /** It missed on latency, and would have been within this p99. */
  record LooserGoal(String service, double p99Millis) implements Lever {}

  /** The chosen service was overloaded, failed or crashed at this higher level. */
  record HigherLevel(String service, double level) implements Lever {}

  /** Theory's lowest ceiling for the chosen service. */
  record Headroom(String service, RateCeiling ceiling) implements Lever {}

  /**
   * The chosen service would fill its CPUs before that ceiling, if requests went on costing what
   * they did.
   */
  record CpuHeadroom(String service, double microsPerRequest, double cpus) implements Lever {
    public double rate() {
      return cpus * 1e6 / microsPerRequest;
    }
  }

  /** The chosen service is a pool, which slower backends would fill. */
  record SlowerBackends(String service, PoolNeed need) implements Lever {}
}
