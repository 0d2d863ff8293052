package dev.asyncbench.machine;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * The control group that holds one service to its limits. The service is started inside it, so its
 * runtime sizes itself as in a container. One thread uses it.
 */
public final class ControlGroup implements AutoCloseable {
  static final String NAME_PREFIX = "asyncbench-";
  private static final AtomicInteger MADE = new AtomicInteger();

  /** The status of a process that SIGKILL ended. */
  private static final int KILLED = 137;

  private final ResourceLimits limits;
  private final GroupFolders folders;
  private final List<String> entry;
  private final Runnable remove;
  private Readings last = Readings.NONE;
  private boolean roundedUp;

  /** The words of {@code entry} go before a command, which then starts in the group. */
  ControlGroup(ResourceLimits limits, GroupFolders folders, List<String> entry, Runnable remove) {
    this.limits = limits;
    this.folders = folders;
    this.entry = entry;
    this.remove = remove;
  }

  /**
   * Below this process's own group if it may make one there, or else from systemd. With no limits,
   * there is no group.
   *
   * @throws IOException with the reason, if nothing here can enforce them
   */
  public static ControlGroup create(ResourceLimits limits) throws IOException {
    if (limits.equals(ResourceLimits.NONE)) {
      return new ControlGroup(limits, new GroupFolders(false, null, null), List.of(), () -> {});
    }
    GroupFolders own =
        GroupFolders.own(limits)
            .orElseThrow(
                () -> new IOException("this system has no control groups for CPU and memory"));
    String name = NAME_PREFIX + ProcessHandle.current().pid() + "-" + MADE.incrementAndGet();
    try {
      return Subgroup.create(own, name, limits);
    } catch (IOException refused) {
      return SystemdScope.create(own, name, limits)
          .orElseThrow(
              () ->
                  new IOException(
                      "no group with those limits can be made below this process's own, %s, nor by systemd-run"
                          .formatted(own.all().getFirst()),
                      refused));
    }
  }

  /**
   * That which a container engine has given a process, to be read. Empty unless it has those
   * limits.
   */
  public static Optional<ControlGroup> around(ProcessHandle process, ResourceLimits limits) {
    return GroupFolders.find(
            limits,
            KernelFiles.text("/proc/" + process.pid() + "/cgroup"),
            KernelFiles.text("/proc/self/mountinfo"))
        .filter(GroupFolders::limited)
        .map(folders -> new ControlGroup(limits, folders, List.of(), () -> {}));
  }

  /** The same command, started in the group. */
  public List<String> confine(List<String> command) {
    return Stream.concat(entry.stream(), command.stream()).toList();
  }

  /**
   * While this is on, the quota is rounded up to whole CPUs. A runtime counts as many CPUs as
   * before, and a small quota does not starve its compiler.
   */
  public void roundQuotaUp(boolean up) {
    Double cpus = limits.cpus();
    try {
      if (cpus != null && up != roundedUp) {
        folders.setQuota(up ? Math.ceil(cpus) : cpus);
        roundedUp = up;
      }
    } catch (IOException refused) {
      // A tighter quota around it may forbid more, and systemd removes a group whose service has
      // ended.
      if (!up && Files.exists(requireNonNull(folders.cpu()))) {
        throw new UncheckedIOException(refused);
      }
    }
  }

  /**
   * Its counters, which outlive its processes.
   *
   * @param exitStatus that of the service, if it has ended
   */
  public Readings read(OptionalInt exitStatus) {
    Readings now = folders.read();
    last = last.with(now);
    // Systemd removes an empty group at once, and its count of kills with it.
    if (limits.memoryBytes() != null
        && now.get(ProcessMeters.POD_MEMORY_KILLS).isEmpty()
        && exitStatus.orElse(0) == KILLED) {
      last = last.with(new Readings(Map.of(ProcessMeters.POD_MEMORY_KILLS, 1.0)));
    }
    Double cpus = limits.cpus();
    return cpus == null ? last : last.with(new Readings(Map.of(ProcessMeters.POD_CPUS, cpus)));
  }

  /** Call it once the service has ended. */
  @Override
  public void close() {
    remove.run();
  }
}
