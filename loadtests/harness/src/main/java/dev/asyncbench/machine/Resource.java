package dev.asyncbench.machine;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The things that a machine can run out of, how much this one has, and how to get more. */
public enum Resource {
  DESCRIPTORS("file descriptors for each process"),
  PORTS("local ports"),
  THREADS("threads"),
  MEMORY("MB of free memory"),
  BACKLOG("places in an accept queue");

  private final String noun;

  Resource(String noun) {
    this.noun = noun;
  }

  /**
   * The tightest limit on a resource.
   *
   * @param fix how to raise it, with {@code %d} for the amount wanted
   */
  public record Limit(long amount, String fix) {
    public String fixFor(long wanted) {
      return fix.replace("%d", Long.toString(wanted)).replace("%2d", Long.toString(2 * wanted));
    }
  }

  public String noun() {
    return noun;
  }

  /** Empty where this operating system does not say. */
  public Optional<Limit> limit() {
    Stream<Optional<Limit>> limits =
        switch (this) {
          case DESCRIPTORS -> Stream.of(descriptors());
          case PORTS -> Stream.of(ports());
          case THREADS ->
              Stream.of(
                  limit(
                      KernelFiles.number(KernelFiles.text("/proc/self/limits"), "Max processes"),
                      1,
                      "sudo prlimit --pid $$ --nproc=%d"),
                  sysctl("kernel.threads-max"),
                  sysctl("kernel.pid_max"),
                  limit(
                      KernelFiles.number("/proc/sys/vm/max_map_count"),
                      2,
                      "sudo sysctl -w vm.max_map_count=%2d"),
                  limit(
                      KernelFiles.number(KernelFiles.controlGroup("pids", "pids.max"), ""),
                      1,
                      "systemd-run --user --scope -p TasksMax=%d $SHELL   (in a container: --pids-limit %d)"));
          case MEMORY ->
              Stream.of(
                  limit(
                      KernelFiles.number(KernelFiles.text("/proc/meminfo"), "MemAvailable:"),
                      1024,
                      "close other programs until `free -m` shows %d available"),
                  limit(
                      KernelFiles.number(
                          KernelFiles.controlGroup("memory", "memory.max")
                              + KernelFiles.controlGroup("memory", "memory.limit_in_bytes"),
                          ""),
                      1 << 20,
                      "start the container with --memory %dm"));
          case BACKLOG ->
              Stream.of(
                  sysctl("net.core.somaxconn"),
                  limit(
                      Posix.sysctl("kern.ipc.somaxconn"),
                      1,
                      "sudo sysctl -w kern.ipc.somaxconn=%d"));
        };
    return limits.flatMap(Optional::stream).min(Comparator.comparingLong(Limit::amount));
  }

  /**
   * A JVM raises its soft limit to the hard one as it starts, so the roles will have what we have.
   */
  private static Optional<Limit> descriptors() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? Optional.of(
            new Limit(
                unix.getMaxFileDescriptorCount(),
                Posix.LINUX ? "sudo prlimit --pid $$ --nofile=%d" : "ulimit -n %d"))
        : Optional.empty();
  }

  private static Optional<Limit> ports() {
    List<String> range =
        KernelFiles.words(KernelFiles.text("/proc/sys/net/ipv4/ip_local_port_range"));
    return range.size() == 2
        ? Optional.of(
            new Limit(
                Long.parseLong(range.getLast()) - Long.parseLong(range.getFirst()) + 1,
                "sudo sysctl -w net.ipv4.ip_local_port_range='10000 65535'"))
        : Optional.empty();
  }

  private static Optional<Limit> sysctl(String name) {
    return limit(
        KernelFiles.number("/proc/sys/" + name.replace('.', '/')),
        1,
        "sudo sysctl -w " + name + "=%d");
  }

  private static Optional<Limit> limit(OptionalDouble value, long divisor, String fix) {
    return value.stream().mapToObj(amount -> new Limit((long) (amount / divisor), fix)).findFirst();
  }
}
