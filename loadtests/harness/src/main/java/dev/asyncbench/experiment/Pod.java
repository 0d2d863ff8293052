package dev.asyncbench.experiment;

import dev.asyncbench.machine.ResourceLimits;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The container that a service runs in, as far as it shapes the service.
 *
 * @param cpus its CPU quota; null for none
 * @param memoryBytes its memory limit; null for none
 * @param jvm flags for its JVM
 */
public record Pod(@Nullable Double cpus, @Nullable Long memoryBytes, List<String> jvm) {
  public static final Pod NONE = new Pod(null, null, List.of());

  public ResourceLimits limits() {
    return new ResourceLimits(cpus, memoryBytes);
  }

  public boolean limited() {
    return cpus != null || memoryBytes != null;
  }

  /** With the variables in its flags filled in. */
  public Pod revealed(Secrets secrets) {
    return new Pod(cpus, memoryBytes, jvm.stream().map(secrets::reveal).toList());
  }

  /**
   * Whether asking its JVM for a full collection gives one, without which live heap is not known.
   */
  public boolean collectsOnRequest() {
    return jvm.stream()
        .noneMatch(
            flag ->
                flag.matches(
                    "-XX:\\+(DisableExplicitGC|ExplicitGCInvokesConcurrent|UseEpsilonGC)"));
  }

  /**
   * Whether it has no more of either resource than the other, and less of one. A missing limit says
   * nothing of what is paid for, so only pods that limit the same resources have an order.
   */
  public boolean smallerThan(Pod other) {
    if ((cpus == null) != (other.cpus == null)
        || (memoryBytes == null) != (other.memoryBytes == null)) {
      return false;
    }
    int byCpu = Objects.compare(cpus, other.cpus, Comparator.nullsLast(Double::compare));
    int byMemory =
        Objects.compare(memoryBytes, other.memoryBytes, Comparator.nullsLast(Long::compare));
    return byCpu <= 0 && byMemory <= 0 && byCpu + byMemory < 0;
  }
}
