package dev.asyncbench.machine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Which CPUs are threads of one core, and which are a hybrid chip's efficiency cores.
 *
 * @param devices the kernel's folder of devices
 */
record CpuTopology(String devices) {
  static final CpuTopology HERE = new CpuTopology("/sys/devices");

  /** Cores of one kind can differ a little in capacity, by their highest clock rate. */
  private static final double SAME_KIND = 0.8;

  /** These CPUs, grouped by the core that they are threads of. */
  List<List<Integer>> cores(List<Integer> cpus) {
    return List.copyOf(
        cpus.stream()
            .collect(Collectors.groupingBy(this::threads, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** These CPUs, and every other thread of their cores. */
  List<Integer> withSiblings(List<Integer> cpus) {
    return cpus.stream().flatMap(cpu -> threads(cpu).stream()).distinct().sorted().toList();
  }

  /** Intel's chips list them. Others give each CPU a capacity, where the kinds differ. */
  List<Integer> efficiencyCpus() {
    List<Integer> listed = KernelFiles.cpuList(KernelFiles.text(devices + "/cpu_atom/cpus"));
    if (!listed.isEmpty()) {
      return listed;
    }
    List<Integer> online = KernelFiles.cpuList(KernelFiles.text(devices + "/system/cpu/online"));
    double most = online.stream().mapToDouble(this::capacity).max().orElse(0);
    return online.stream().filter(cpu -> capacity(cpu) < SAME_KIND * most).toList();
  }

  private double capacity(int cpu) {
    return KernelFiles.number(folderOf(cpu) + "/cpu_capacity").orElse(0);
  }

  private List<Integer> threads(int cpu) {
    List<Integer> siblings =
        KernelFiles.cpuList(KernelFiles.text(folderOf(cpu) + "/topology/thread_siblings_list"));
    return siblings.isEmpty() ? List.of(cpu) : siblings;
  }

  private String folderOf(int cpu) {
    return devices + "/system/cpu/cpu" + cpu;
  }
}
