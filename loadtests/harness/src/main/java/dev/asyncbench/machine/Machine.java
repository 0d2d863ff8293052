package dev.asyncbench.machine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.lang.management.ManagementFactory;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Describes this machine. */
public final class Machine {
  private Machine() {}

  /** What a reader needs in order to judge or reproduce a run. It names no host, user or path. */
  public static Map<String, String> facts() {
    Map<String, String> facts = new TreeMap<>();
    facts.put(
        "cpu",
        KernelFiles.field(KernelFiles.text("/proc/cpuinfo"), "model name")
                .map(name -> name.substring(1).strip() + ", ")
                .orElse("")
            + System.getProperty("os.arch"));
    facts.put("kernel", System.getProperty("os.name") + " " + System.getProperty("os.version"));
    facts.put("jvm", System.getProperty("java.vendor") + " " + Runtime.version());
    if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
      facts.put(
          "memory",
          String.format(Locale.ROOT, "%.1f GB", system.getTotalMemorySize() / (double) (1 << 30)));
    }
    List<Integer> efficiency = CpuTopology.HERE.efficiencyCpus();
    if (!efficiency.isEmpty()) {
      facts.put("efficiency cpus", efficiency.toString());
    }
    governor().ifPresent(governor -> facts.put("cpu governor", governor));
    for (Resource resource :
        List.of(Resource.DESCRIPTORS, Resource.PORTS, Resource.THREADS, Resource.BACKLOG)) {
      resource
          .limit()
          .ifPresent(
              limit ->
                  facts.put(
                      "limit on " + resource.name().toLowerCase(Locale.ROOT),
                      Long.toString(limit.amount())));
    }
    return facts;
  }

  /** These CPUs, and every other thread of their cores. */
  public static List<Integer> withSiblings(List<Integer> cpus) {
    return CpuTopology.HERE.withSiblings(cpus);
  }

  public static Optional<String> governor() {
    return KernelFiles.text("/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor")
        .lines()
        .findFirst();
  }

  /** The share of CPU time that is in use, watched for a moment. */
  public static OptionalDouble busyShare(Duration watch) throws InterruptedException {
    var probe = new CpuProbe(List.of(), false);
    Readings before = probe.read();
    long start = System.nanoTime();
    Thread.sleep(watch);
    Readings after = probe.read();
    double had =
        (System.nanoTime() - start) / 1e9 * after.get(ProcessMeters.CPU_COUNT).orElseThrow();
    return after.since(before, ProcessMeters.IDLE_SECONDS).stream()
        .map(idle -> Math.max(0, 1 - idle / had))
        .findFirst();
  }

  /** A short digest of some text. */
  public static String digest(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, 16);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** The same for all containers that share a kernel, and so its numbering of CPUs. */
  public static String kernelIdentity() {
    return digest(KernelFiles.text("/proc/sys/kernel/random/boot_id"));
  }

  /** Text that differs from one machine and user to the next. Store only a digest of it. */
  public static String identity() {
    return KernelFiles.text("/etc/machine-id")
        + KernelFiles.text("/proc/sys/kernel/hostname")
        + System.getProperty("user.home")
        + System.getProperty("user.name");
  }
}
