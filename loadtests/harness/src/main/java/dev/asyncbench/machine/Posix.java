package dev.asyncbench.machine;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The few C library calls that Java has no API for. Each says so where it is not to be had. */
public final class Posix {
  public static final boolean LINUX = System.getProperty("os.name", "").equals("Linux");

  private static final int STANDARD_ERROR = 2;
  private static final int PR_SET_CHILD_SUBREAPER = 36;
  private static final int SCHED_IDLE = 5;
  private static final int CPU_MASK_WORDS = 64;

  private static final Optional<MethodHandle> IS_TERMINAL = find("isatty", JAVA_INT);
  private static final Optional<MethodHandle> READ_CLOCK =
      find("clock_gettime", JAVA_INT, ADDRESS).filter(_ -> LINUX);
  private static final Optional<MethodHandle> SET_AFFINITY =
      find("sched_setaffinity", JAVA_INT, JAVA_LONG, ADDRESS);
  private static final Optional<MethodHandle> GET_AFFINITY =
      find("sched_getaffinity", JAVA_INT, JAVA_LONG, ADDRESS);

  private Posix() {}

  public static boolean errorStreamIsTerminal() {
    return call(IS_TERMINAL, STANDARD_ERROR) == 1;
  }

  /** A process's CPU time to the nanosecond. Java and {@code /proc} give it in steps of 10 ms. */
  static OptionalDouble cpuSeconds(long pid) {
    int processClock = ((int) ~pid << 3) | 2;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment time = arena.allocate(JAVA_LONG, 2);
      return call(READ_CLOCK, processClock, time) == 0
          ? OptionalDouble.of(time.getAtIndex(JAVA_LONG, 0) + time.getAtIndex(JAVA_LONG, 1) / 1e9)
          : OptionalDouble.empty();
    }
  }

  /**
   * The CPUs that a thread may use. Unlike the list in {@code /proc}, it has none that is absent or
   * offline. Thread 0 is the calling one.
   */
  static List<Integer> cpusOf(int thread) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment words = arena.allocate(JAVA_LONG, CPU_MASK_WORDS);
      return call(GET_AFFINITY, thread, words.byteSize(), words) == 0
          ? BitSet.valueOf(words.toArray(JAVA_LONG)).stream().boxed().toList()
          : List.of();
    }
  }

  /** A whole-number setting of the kernel of macOS, which has no {@code /proc}. */
  static OptionalDouble sysctl(String name) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment value = arena.allocate(JAVA_INT);
      int status =
          call(
              find("sysctlbyname", ADDRESS, ADDRESS, ADDRESS, ADDRESS, JAVA_LONG),
              arena.allocateFrom(name),
              value,
              arena.allocateFrom(JAVA_LONG, value.byteSize()),
              MemorySegment.NULL,
              0L);
      return status == 0 ? OptionalDouble.of(value.get(JAVA_INT, 0)) : OptionalDouble.empty();
    }
  }

  /** Keeps a thread, and whatever it starts, on these CPUs. Thread 0 is the calling one. */
  static boolean pin(int thread, List<Integer> cpus) {
    var mask = new BitSet();
    cpus.forEach(mask::set);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment words =
          arena.allocateFrom(JAVA_LONG, Arrays.copyOf(mask.toLongArray(), CPU_MASK_WORDS));
      return call(SET_AFFINITY, thread, words.byteSize(), words) == 0;
    }
  }

  /** Has a thread give way at once to any other, where Linux allows. */
  static void runOnlyWhenIdle(int thread) {
    try (Arena arena = Arena.ofConfined()) {
      call(
          find("sched_setscheduler", JAVA_INT, JAVA_INT, ADDRESS),
          thread,
          SCHED_IDLE,
          arena.allocate(JAVA_INT));
    }
  }

  /** Makes this process the parent of any descendant whose own parent ends, where Linux allows. */
  public static void adoptOrphans() {
    call(find("prctl", JAVA_INT, JAVA_LONG), PR_SET_CHILD_SUBREAPER, 1L);
  }

  private static Optional<MethodHandle> find(String name, MemoryLayout... parameters) {
    Linker linker = Linker.nativeLinker();
    return linker
        .defaultLookup()
        .find(name)
        .map(
            address -> linker.downcallHandle(address, FunctionDescriptor.of(JAVA_INT, parameters)));
  }

  private static int call(Optional<MethodHandle> function, Object... arguments) {
    try {
      return function.isPresent() ? (int) function.get().invokeWithArguments(arguments) : -1;
    } catch (Throwable failure) {
      throw new IllegalStateException("a C library call failed", failure);
    }
  }
}
