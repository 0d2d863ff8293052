package dev.asyncbench.machine;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the processes, apart from some processes and their descendants, that use CPU time from now
 * on. It finds none where there is no {@code /proc}. One thread uses it.
 */
public final class ProcessWatch {
  private static final int MOST_NAMED = 3;
  private static final double LEAST_SECONDS = 0.1;

  /** The parent of the kernel's threads, which do the run's own network work too. */
  private static final long KERNEL = 2;

  // Fields of /proc/PID/stat, counted from the one after the name.
  private static final int PARENT = 1;
  private static final int OWN_TIME = 11;
  private static final int ENDED_CHILDRENS_TIME = 13;

  private record Usage(long id, long parent, String name, double own, double ofChildren) {}

  private final List<Long> ours;
  private final Predicate<String> partOfTheRun;
  private final Map<Long, Usage> first;
  private final Map<Long, Usage> latest = new HashMap<>();

  /**
   * Begins to watch.
   *
   * @param partOfTheRun by name, for those that have left their parent
   */
  public ProcessWatch(List<ProcessHandle> ours, Predicate<String> partOfTheRun) {
    this.ours = ours.stream().map(ProcessHandle::pid).toList();
    this.partOfTheRun = partOfTheRun;
    first = others();
  }

  /** Notes those that are running now, and may have ended before {@link #busiest} is asked. */
  public void look() {
    latest.putAll(others());
  }

  /** The busiest first. Failing any, the parents of commands that came and went unseen. */
  public List<OtherProcess> busiest() {
    Map<Long, Usage> now = others();
    latest.putAll(now);
    List<OtherProcess> seen =
        busiestOf(
            latest.values().stream()
                .map(each -> named(each, each.own() - atFirst(each).own(), false)));
    if (!seen.isEmpty()) {
      return seen;
    }
    // A child that ends hands its parent all of its time, that from before the watch too.
    double earlier =
        first.values().stream()
            .filter(each -> !now.containsKey(each.id()))
            .mapToDouble(each -> each.own() + each.ofChildren())
            .sum();
    return busiestOf(
        now.values().stream()
            .map(
                each ->
                    named(each, each.ofChildren() - atFirst(each).ofChildren() - earlier, true)));
  }

  private Usage atFirst(Usage later) {
    return first.getOrDefault(
        later.id(), new Usage(later.id(), later.parent(), later.name(), 0, 0));
  }

  private static OtherProcess named(Usage usage, double seconds, boolean byChildren) {
    return new OtherProcess(usage.name(), usage.id(), seconds, byChildren);
  }

  private static List<OtherProcess> busiestOf(Stream<OtherProcess> processes) {
    return processes
        .filter(each -> each.cpuSeconds() >= LEAST_SECONDS)
        .sorted(Comparator.comparingDouble(OtherProcess::cpuSeconds).reversed())
        .limit(MOST_NAMED)
        .toList();
  }

  private Map<Long, Usage> others() {
    Map<Long, Usage> all = new HashMap<>();
    KernelFiles.entries("/proc").stream()
        .filter(entry -> Character.isDigit(entry.charAt(0)))
        .flatMap(id -> read(id).stream())
        .forEach(usage -> all.put(usage.id(), usage));
    Map<Long, Usage> others = new HashMap<>(all);
    others.values().removeIf(each -> partOfTheRun.test(each.name()) || isOurs(each, all));
    return others;
  }

  private boolean isOurs(Usage process, Map<Long, Usage> all) {
    Usage each = process;
    // Bounded, since the files are not read at one moment and a number can be used again.
    for (int depth = 0; each != null && depth < all.size(); depth++) {
      if (ours.contains(each.id()) || (each.id() == KERNEL && each.parent() == 0)) {
        return true;
      }
      each = all.get(each.parent());
    }
    return false;
  }

  private static Optional<Usage> read(String id) {
    String stat = KernelFiles.text("/proc/" + id + "/stat");
    int nameEnd = stat.lastIndexOf(')');
    if (nameEnd < 0) {
      return Optional.empty();
    }
    String[] fields = stat.substring(nameEnd + 2).split(" ", ENDED_CHILDRENS_TIME + 3);
    return Optional.of(
        new Usage(
            Long.parseLong(id),
            Long.parseLong(fields[PARENT]),
            stat.substring(stat.indexOf('(') + 1, nameEnd),
            userAndSystemSeconds(fields, OWN_TIME),
            userAndSystemSeconds(fields, ENDED_CHILDRENS_TIME)));
  }

  private static double userAndSystemSeconds(String[] fields, int at) {
    return (Long.parseLong(fields[at]) + Long.parseLong(fields[at + 1]))
        / KernelFiles.TICKS_A_SECOND;
  }
}
