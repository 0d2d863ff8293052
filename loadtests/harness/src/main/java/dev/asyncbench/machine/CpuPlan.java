package dev.asyncbench.machine;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Which CPUs each role runs on. The lists are empty where nothing can be pinned.
 *
 * @param all every CPU that this process may use
 * @param backend the runner shares these
 */
public record CpuPlan(
    List<Integer> all, List<Integer> service, List<Integer> generator, List<Integer> backend) {
  /** More cores than this would need more load than one generator makes. */
  private static final int MOST_SERVICE_CORES = 4;

  /** Made once, before the runner pins itself and so can no longer see every CPU. */
  private static final CpuPlan HERE = discover();

  public static CpuPlan forThisMachine() {
    return HERE;
  }

  /** For a process that runs one role, and whose CPUs no other role may use. */
  public static CpuPlan undivided() {
    return new CpuPlan(HERE.all, HERE.all, HERE.all, HERE.all);
  }

  private static CpuPlan discover() {
    List<Integer> allowed = allowedCpus();
    if (allowed.size() < 2 || !Posix.pin(0, allowed)) {
      return new CpuPlan(allowed, List.of(), List.of(), List.of());
    }
    // Two threads of one core slow each other, so whole cores are dealt out where there are
    // several.
    Map<String, List<Integer>> cores =
        allowed.stream()
            .collect(
                Collectors.groupingBy(CpuPlan::coreOf, LinkedHashMap::new, Collectors.toList()));
    return deal(
        cores.size() > 1 ? List.copyOf(cores.values()) : allowed.stream().map(List::of).toList());
  }

  static CpuPlan deal(List<List<Integer>> cores) {
    int harness = cores.size() - Math.min(cores.size() / 2, MOST_SERVICE_CORES);
    int backend = Math.max(1, harness / 2);
    return new CpuPlan(
        cpusOf(cores, 0, cores.size()),
        cpusOf(cores, harness, cores.size()),
        cpusOf(cores, harness > 1 ? backend : 0, harness),
        cpusOf(cores, 0, backend));
  }

  static List<Integer> allowedCpus() {
    return KernelFiles.cpuList(
        KernelFiles.field(KernelFiles.text("/proc/self/status"), "Cpus_allowed_list:").orElse(""));
  }

  public boolean pinned() {
    return !service.isEmpty();
  }

  public String describe() {
    return pinned()
        ? "service on %s, generator on %s, backend on %s".formatted(service, generator, backend)
        : "none";
  }

  /** Moves this process, and so all that it starts from now on, off the service's CPUs. */
  public void stepAside() {
    moveTo(backend);
  }

  /** Undoes {@link #stepAside}. */
  public void stepBack() {
    moveTo(all);
  }

  private void moveTo(List<Integer> cpus) {
    if (pinned()) {
      KernelFiles.entries("/proc/self/task")
          .forEach(thread -> Posix.pin(Integer.parseInt(thread), cpus));
    }
  }

  /**
   * Starts a process that is on these CPUs from its first instruction, so a JVM sizes itself to
   * them.
   */
  public Process start(ProcessBuilder builder, List<Integer> cpus) throws IOException {
    if (!pinned()) {
      return builder.start();
    }
    Posix.pin(0, cpus);
    try {
      return builder.start();
    } finally {
      Posix.pin(0, backend);
    }
  }

  private static String coreOf(int cpu) {
    String siblings =
        KernelFiles.text("/sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list");
    return siblings.isEmpty() ? "cpu " + cpu : siblings;
  }

  private static List<Integer> cpusOf(List<List<Integer>> cores, int from, int to) {
    return cores.subList(from, to).stream().flatMap(List::stream).sorted().toList();
  }
}
