package dev.asyncbench.machine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The CPU time of a tree of processes, those that have ended included. One thread uses it.
 *
 * <p>The kernel adds a child's time to its parent's when the parent waits for it. The time of a
 * child that nobody in the tree waits for is kept here, as it was last seen.
 */
final class TreeCpuTime {
  // Fields of /proc/PID/stat, counted from the one after the name.
  private static final int ENDED_CHILDRENS_TIME = 13;

  /** One process's seconds, and those of the children that it has waited for. */
  record Usage(double own, double ofChildren) {
    double total() {
      return own + ofChildren;
    }
  }

  private Map<Long, Usage> last = Map.of();
  private double unclaimed;

  /** It counts a process that has ended and has yet to be waited for. */
  OptionalDouble read(List<ProcessHandle> tree) {
    Map<Long, Usage> now = new HashMap<>();
    tree.forEach(process -> usage(process.pid()).ifPresent(each -> now.put(process.pid(), each)));
    return now.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(add(now));
  }

  double add(Map<Long, Usage> now) {
    double gone = 0;
    for (Map.Entry<Long, Usage> earlier : last.entrySet()) {
      Usage later = now.get(earlier.getKey());
      gone +=
          later == null
              ? earlier.getValue().total()
              : earlier.getValue().ofChildren() - later.ofChildren();
    }
    unclaimed += Math.max(0, gone);
    last = now;
    return unclaimed + now.values().stream().mapToDouble(Usage::total).sum();
  }

  private static Optional<Usage> usage(long pid) {
    OptionalDouble own = Posix.cpuSeconds(pid);
    String stat = KernelFiles.text("/proc/" + pid + "/stat");
    if (own.isEmpty() || stat.isEmpty()) {
      return Optional.empty();
    }
    List<String> fields = KernelFiles.words(stat.substring(stat.lastIndexOf(')') + 1));
    double ticks =
        Double.parseDouble(fields.get(ENDED_CHILDRENS_TIME))
            + Double.parseDouble(fields.get(ENDED_CHILDRENS_TIME + 1));
    return Optional.of(new Usage(own.getAsDouble(), ticks / KernelFiles.TICKS_A_SECOND));
  }
}
