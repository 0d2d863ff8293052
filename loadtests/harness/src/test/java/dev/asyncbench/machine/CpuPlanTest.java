package dev.asyncbench.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class CpuPlanTest {
  private static final int ABSENT = 4000;

  @Test
  void twoCoresGiveTheServiceOneAndTheHarnessTheOther() {
    assertThat(CpuPlan.deal(List.of(List.of(0), List.of(1)), List.of()))
        .isEqualTo(new CpuPlan(List.of(0, 1), List.of(1), List.of(0), List.of(0)));
  }

  @Test
  void theServiceNeverSharesACoreWithTheHarness() {
    for (int count = 2; count <= 64; count++) {
      int cores = count;
      CpuPlan plan =
          CpuPlan.deal(
              IntStream.range(0, cores).mapToObj(core -> List.of(core, core + cores)).toList(),
              List.of());

      assertThat(plan.service())
          .isNotEmpty()
          .allMatch(cpu -> plan.service().contains((cpu + cores) % (2 * cores)));
      assertThat(plan.generator()).isNotEmpty().doesNotContainAnyElementsOf(plan.service());
      assertThat(plan.backend()).isNotEmpty().doesNotContainAnyElementsOf(plan.service());
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aPlanWithAnAbsentCpuPinsNothing() {
    List<Integer> real = Posix.cpusOf(0);
    List<Integer> one = List.of(real.getFirst());
    var sound = new CpuPlan(real, one, one, one);

    assertThat(sound.ifKernelAgrees()).isEqualTo(sound);
    for (List<Integer> service : List.of(List.of(ABSENT), List.of(real.getFirst(), ABSENT))) {
      assertThat(new CpuPlan(real, service, one, one).ifKernelAgrees().pinned()).isFalse();
    }
    assertThat(Posix.cpusOf(0)).isEqualTo(real);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void nothingStartsOnCpusThatHaveGone() {
    List<Integer> gone = List.of(ABSENT);

    assertThatIOException()
        .isThrownBy(
            () -> new CpuPlan(gone, gone, gone, gone).start(new ProcessBuilder("true"), gone))
        .withMessageContaining(gone.toString());
  }

  @Test
  void readsTheKernelsCpuLists() {
    assertThat(KernelFiles.cpuList("0-2,8,10-11\n")).containsExactly(0, 1, 2, 8, 10, 11);
  }
}
