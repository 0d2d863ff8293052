package dev.asyncbench.machine;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.OsMeters;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reads the CPU time of a role's busiest threads. It looks only at the oldest threads, so its cost
 * does not grow with a pool of thousands. A thread that all requests pass through, such as an event
 * loop, is among the first to start.
 */
final class BusyThreads {
  private static final int MOST_READ = 128;
  private static final int MOST_KEPT = 8;

  private BusyThreads() {}

  /** The threads to leave out are given by their folders. */
  static Readings read(List<ProcessHandle> processes, Set<String> leftOut) {
    int each = Math.ceilDiv(MOST_READ, Math.max(1, processes.size()));
    return new Readings(
        processes.stream()
            .limit(MOST_READ)
            .flatMap(process -> oldest(process, each).stream())
            .filter(thread -> !leftOut.contains(thread))
            .map(BusyThreads::secondsOf)
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(MOST_KEPT)
            .filter(thread -> thread.getValue() > 0)
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Math::max)));
  }

  /** The kernel lists a process's threads in the order that they started. */
  private static List<String> oldest(ProcessHandle process, int count) {
    return KernelFiles.firstPaths("/proc/" + process.pid() + "/task", count);
  }

  private static Map.Entry<String, Double> secondsOf(String thread) {
    return Map.entry(
        OsMeters.PART_CPU_SECONDS + thread.substring(thread.lastIndexOf('/') + 1),
        KernelFiles.number(thread + "/schedstat").orElse(0) / 1e9);
  }
}
