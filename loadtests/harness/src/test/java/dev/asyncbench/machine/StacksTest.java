package dev.asyncbench.machine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StacksTest {
  @Test
  void countsMappingsAboveASmallGuardAndNothingElse() {
    String smaps =
        """
        7f0000000000-7f0000004000 ---p 00000000 00:00 0
        Rss:                   0 kB
        7f0000004000-7f0000100000 rw-p 00000000 00:00 0
        Rss:                 100 kB
        7f0000100000-7f0004000000 ---p 00000000 00:00 0
        Rss:                   0 kB
        7f0004000000-7f0004100000 rw-p 00000000 00:00 0
        Rss:                1024 kB
        7ffc00000000-7ffc00021000 rw-p 00000000 00:00 0                          [stack]
        Rss:                  20 kB
        """;

    assertThat(Stacks.residentBytes(smaps)).isEqualTo(120 * 1024);
  }
}
