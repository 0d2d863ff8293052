package dev.asyncbench.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class BusyThreadsTest {
  @Test
  void theBusiestThreadOfSeveralProcessesHasItsOwnCpuTime() throws Exception {
    Process idle = new ProcessBuilder("sleep", "60").start();
    Process busy =
        new ProcessBuilder(
                "sh", "-c", "i=0; while [ $i -lt 50000 ]; do i=$((i+1)); done; echo; read line")
            .start();
    try {
      assertThat(busy.getInputStream().read()).isEqualTo('\n');
      List<ProcessHandle> both = List.of(idle.toHandle(), busy.toHandle());
      String name = ProcessMeters.PART_CPU_SECONDS + busy.pid();

      Readings readings = new BusyThreads().read(both, Set.of());

      assertThat(readings.get(name).orElseThrow())
          .isCloseTo(Posix.cpuSeconds(busy.pid()).orElseThrow(), within(0.015))
          .isGreaterThan(readings.get(ProcessMeters.PART_CPU_SECONDS + idle.pid()).orElse(0));
      String folder = "/proc/%d/task/%d".formatted(busy.pid(), busy.pid());
      assertThat(new BusyThreads().read(both, Set.of(folder)).get(name)).isEmpty();
    } finally {
      idle.destroy();
      busy.destroy();
      assertThat(busy.waitFor(1, TimeUnit.MINUTES)).isTrue();
    }
  }

  @Test
  void aProbeKeepsAFewThreadsAndOnlyOfARoleWithSeveralCpus() throws IOException {
    String self =
        ProcessMeters.PART_CPU_SECONDS
            + Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName();

    assertThat(threadsOn(List.of(0, 1))).hasSizeBetween(1, 8).contains(self);
    assertThat(threadsOn(List.of(0))).isEmpty();
  }

  private static List<String> threadsOn(List<Integer> cpus) {
    return ProcessProbe.of(ProcessHandle.current(), cpus, false).read().values().keySet().stream()
        .filter(name -> name.startsWith(ProcessMeters.PART_CPU_SECONDS))
        .toList();
  }
}
