package dev.asyncbench.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CpuPlanTest {
  @Test
  void twoCoresGiveTheServiceOneAndTheHarnessTheOther() {
    assertThat(CpuPlan.deal(List.of(List.of(0), List.of(1))))
        .isEqualTo(new CpuPlan(List.of(0, 1), List.of(1), List.of(0), List.of(0)));
  }

  @Test
  void theServiceNeverSharesACoreWithTheHarness() {
    for (int count = 2; count <= 64; count++) {
      int cores = count;
      CpuPlan plan =
          CpuPlan.deal(
              IntStream.range(0, cores).mapToObj(core -> List.of(core, core + cores)).toList());

      assertThat(plan.service())
          .isNotEmpty()
          .allMatch(cpu -> plan.service().contains((cpu + cores) % (2 * cores)));
      assertThat(plan.generator()).isNotEmpty().doesNotContainAnyElementsOf(plan.service());
      assertThat(plan.backend()).isNotEmpty().doesNotContainAnyElementsOf(plan.service());
    }
  }

  @Test
  void readsTheKernelsCpuLists() {
    assertThat(KernelFiles.cpuList("0-2,8,10-11\n")).containsExactly(0, 1, 2, 8, 10, 11);
  }
}
