package dev.asyncbench.machine;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Adds up the resident pages of a process's thread stacks, from its {@code smaps}. The kernel does
 * not label them, but each sits directly above a small guard that nothing may touch.
 */
final class Stacks {
  private static final Pattern MAPPING =
      Pattern.compile("([0-9a-f]+)-([0-9a-f]+) (\\S{4}) \\S+ \\S+ (\\d+) *(.*)");
  private static final long LARGEST_GUARD = 256 << 10;
  private static final long SMALLEST_STACK = 128 << 10;
  private static final long LARGEST_STACK = 16 << 20;

  private Stacks() {}

  static double residentBytes(String smaps) {
    double bytes = 0;
    long guardEnd = -1;
    boolean inStack = false;
    for (String line : smaps.lines().toList()) {
      if (inStack && line.startsWith("Rss:")) {
        bytes += KernelFiles.number(line, "Rss:").orElse(0) * 1024;
      }
      // Lines of detail start with a capital, and there are twenty for each mapping.
      if (line.isEmpty() || Character.isUpperCase(line.charAt(0))) {
        continue;
      }
      Matcher mapping = MAPPING.matcher(line);
      if (mapping.matches()) {
        long start = Long.parseUnsignedLong(mapping.group(1), 16);
        long size = Long.parseUnsignedLong(mapping.group(2), 16) - start;
        boolean anonymous = mapping.group(4).equals("0");
        inStack =
            mapping.group(5).equals("[stack]")
                || (anonymous
                    && start == guardEnd
                    && mapping.group(3).startsWith("rw-")
                    && size >= SMALLEST_STACK
                    && size <= LARGEST_STACK);
        guardEnd =
            anonymous && mapping.group(3).startsWith("---") && size <= LARGEST_GUARD
                ? start + size
                : -1;
      }
    }
    return bytes;
  }
}
