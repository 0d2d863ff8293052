package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.store.RoleReadings;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each window lasts 10 s. */
class ContentionTest {
  private static final String THREAD = ProcessMeters.PART_CPU_SECONDS + "7";

  @ParameterizedTest
  @ValueSource(strings = {ProcessMeters.THROTTLED_SECONDS, ProcessMeters.STEAL_SECONDS})
  void idleCpusDoNotDiluteTheTimeThatOneThreadLost(String lost) {
    for (int cpus : new int[] {1, 8, 64}) {
      assertThat(Contention.of(role(cpus, Map.of(ProcessMeters.CPU_SECONDS, 6.0, lost, 4.0))))
          .hasValueSatisfying(problem -> assertThat(problem.seen()).startsWith("40%"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {ProcessMeters.THROTTLED_SECONDS, ProcessMeters.STEAL_SECONDS})
  void aSmallLossIsToleratedByABusyServiceAndByAnIdleOne(String lost) {
    assertThat(Contention.of(role(8, Map.of(ProcessMeters.CPU_SECONDS, 76.0, lost, 4.0))))
        .isEmpty();
    assertThat(Contention.of(role(8, Map.of(ProcessMeters.CPU_SECONDS, 0.1, lost, 0.1)))).isEmpty();
  }

  @Test
  void aRoleIsAsBusyAsItsBusiestThreadOrItsMeanCpu() {
    assertThat(role(8, Map.of(ProcessMeters.CPU_SECONDS, 10.0, THREAD, 9.5)).busyShare())
        .hasValue(0.95);
    assertThat(role(8, Map.of(ProcessMeters.CPU_SECONDS, 60.0, THREAD, 1.0)).busyShare())
        .hasValue(0.75);
    assertThat(RoleReadings.NONE.busyShare()).isEmpty();
  }

  private static RoleReadings role(double cpus, Map<String, Double> gained) {
    Map<String, Double> opened = new HashMap<>(Map.of(ProcessMeters.CLOCK, 0.0));
    gained.keySet().forEach(name -> opened.put(name, 0.0));
    Readings closed =
        new Readings(gained)
            .with(new Readings(Map.of(ProcessMeters.CLOCK, 10.0, ProcessMeters.CPU_COUNT, cpus)));
    return new RoleReadings(Readings.NONE, new Readings(opened), closed, Readings.NONE);
  }
}
