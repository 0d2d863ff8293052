package dev.asyncbench.machine;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Which CPUs each role runs on. The lists are empty where nothing can be pinned.
 *
 * @param all every CPU that this process may use
 * @param backend the runner shares these
 */
public record CpuPlan(
    List<Integer> all, List<Integer> service, List<Integer> generator, List<Integer> backend) {
  /** To load a service on more cores than this, the harness would need many times as many. */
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
    return allowed.size() < 2 ? unpinned(allowed) : of(allowed, CpuTopology.HERE).ifKernelAgrees();
  }

  static CpuPlan of(List<Integer> allowed, CpuTopology topology) {
    // Two threads of one core slow each other, so whole cores are dealt out where there are
    // several.
    List<List<Integer>> cores = topology.cores(allowed);
    return deal(
        cores.size() > 1 ? cores : allowed.stream().map(List::of).toList(),
        topology.efficiencyCpus());
  }

  /** The service gets cores of one kind, the fastest, and leaves one of them to the generator. */
  static CpuPlan deal(List<List<Integer>> given, List<Integer> efficiencyCpus) {
    Predicate<List<Integer>> fast = core -> !efficiencyCpus.contains(core.getFirst());
    List<List<Integer>> cores = given.stream().sorted(Comparator.comparing(fast::test)).toList();
    int fastCores = (int) cores.stream().filter(fast).count();
    int spare = fastCores == 0 ? cores.size() : Math.max(1, fastCores - 1);
    int harness = cores.size() - Math.min(spare, Math.min(cores.size() / 2, MOST_SERVICE_CORES));
    int backend = Math.max(1, harness / 2);
    return new CpuPlan(
        cpusOf(cores, 0, cores.size()),
        cpusOf(cores, harness, cores.size()),
        cpusOf(cores, harness > 1 ? backend : 0, harness),
        cpusOf(cores, 0, backend));
  }

  /**
   * This plan, or else one that pins nothing. Each role's CPUs are tried and read back, since the
   * kernel drops those that it cannot give and still reports success.
   */
  CpuPlan ifKernelAgrees() {
    List<Integer> before = Posix.cpusOf(0);
    boolean agrees =
        Stream.of(service, generator, backend)
            .allMatch(cpus -> Posix.pin(0, cpus) && Posix.cpusOf(0).equals(cpus));
    Posix.pin(0, before);
    return agrees ? this : unpinned(all);
  }

  private static CpuPlan unpinned(List<Integer> all) {
    return new CpuPlan(all, List.of(), List.of(), List.of());
  }

  static List<Integer> allowedCpus() {
    return Posix.cpusOf((int) ProcessHandle.current().pid());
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
    if (!Posix.pin(0, cpus)) {
      throw new IOException("CPUs " + cpus + " were available when the run began, and are not now");
    }
    try {
      return builder.start();
    } finally {
      Posix.pin(0, backend);
    }
  }

  private static List<Integer> cpusOf(List<List<Integer>> cores, int from, int to) {
    return cores.subList(from, to).stream().flatMap(List::stream).sorted().toList();
  }
}
