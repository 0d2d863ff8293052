package dev.asyncbench.machine;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reads the CPU time of a role's busiest threads. It looks only at the oldest threads, so its cost
 * does not grow with a pool of thousands. A thread that all requests pass through, such as an event
 * loop, is among the first to start. One thread uses an instance.
 */
final class BusyThreads {
  private static final int MOST_SEARCHED = 128;
  private static final int MOST_KEPT = 8;

  /** A search takes milliseconds of the backend's CPU, so most readings make none. */
  private static final Duration BETWEEN_SEARCHES = Duration.ofSeconds(1);

  private List<String> busiest = List.of();
  private long nextSearch = System.nanoTime();

  /** A thread is known by its folder. */
  Readings read(List<ProcessHandle> processes, Set<String> leftOut) {
    if (System.nanoTime() - nextSearch >= 0) {
      busiest = search(processes, leftOut);
      nextSearch = System.nanoTime() + BETWEEN_SEARCHES.toNanos();
    }
    return new Readings(
        busiest.stream()
            .map(BusyThreads::withSeconds)
            .filter(thread -> thread.getValue() > 0)
            .collect(Collectors.toMap(thread -> meterOf(thread.getKey()), Map.Entry::getValue)));
  }

  /** The kernel lists a process's threads in the order that they started. */
  private static List<String> search(List<ProcessHandle> processes, Set<String> leftOut) {
    int each = Math.ceilDiv(MOST_SEARCHED, Math.max(1, processes.size()));
    return processes.stream()
        .limit(MOST_SEARCHED)
        .flatMap(
            process -> KernelFiles.firstPaths("/proc/" + process.pid() + "/task", each).stream())
        .distinct()
        .filter(thread -> !leftOut.contains(thread))
        .map(BusyThreads::withSeconds)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .limit(MOST_KEPT)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Map.Entry<String, Double> withSeconds(String thread) {
    return Map.entry(thread, KernelFiles.number(thread + "/schedstat").orElse(0) / 1e9);
  }

  private static String meterOf(String thread) {
    return ProcessMeters.PART_CPU_SECONDS + thread.substring(thread.lastIndexOf('/') + 1);
  }
}
