package dev.asyncbench.machine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.ProcessMeters;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class TreeCpuTimeTest {
  private static final TreeCpuTime.Usage PARENT = new TreeCpuTime.Usage(1, 0);

  @Test
  void anEndedChildCountsOnceWhetherOrNotItsParentWaitsForIt() {
    for (double handedToParent : new double[] {0, 2}) {
      var tree = new TreeCpuTime();

      assertThat(tree.add(Map.of(1L, PARENT, 2L, new TreeCpuTime.Usage(2, 0)))).isEqualTo(3);
      assertThat(tree.add(Map.of(1L, new TreeCpuTime.Usage(1, handedToParent)))).isEqualTo(3);
      assertThat(tree.add(Map.of(1L, new TreeCpuTime.Usage(1.5, handedToParent)))).isEqualTo(3.5);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aChildThatHasEndedAndIsNotWaitedForCounts() throws IOException, InterruptedException {
    String burn = "i=0; while [ $i -lt 100000 ]; do i=$((i+1)); done";
    Process parent =
        new ProcessBuilder("sh", "-c", "(%s; echo) & exec sleep 60".formatted(burn)).start();
    try {
      assertThat(parent.inputReader(UTF_8).readLine()).isEmpty();
      ProcessHandle child = parent.children().findFirst().orElseThrow();
      while (!KernelFiles.text("/proc/" + child.pid() + "/status").contains("zombie")) {
        Thread.sleep(10);
      }

      assertThat(
              ProcessProbe.withDescendants(parent.toHandle(), List.of(), false)
                  .read()
                  .get(ProcessMeters.CPU_SECONDS)
                  .orElseThrow())
          .isGreaterThan(Posix.cpuSeconds(parent.pid()).orElseThrow() + 0.02);
    } finally {
      parent.destroy();
    }
  }
}
