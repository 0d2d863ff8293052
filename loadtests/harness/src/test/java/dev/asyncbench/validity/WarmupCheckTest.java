package dev.asyncbench.validity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Load;
import dev.asyncbench.role.LoadOrder;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmupCheckTest {
  @Test
  void advisesRemovingAFixedWarmUpOnlyWhereThereIsOne() {
    assertThat(WarmupCheck.fix(load(Duration.ZERO))).contains("remove that key");
    assertThat(WarmupCheck.fix(load(null))).contains("load.duration").doesNotContain("remove");
  }

  private static Load load(Duration warmup) {
    return new Load(
        Load.Unit.RPS,
        List.of(100.0),
        LoadOrder.Arrivals.EVEN,
        Duration.ZERO,
        Duration.ofSeconds(4),
        Duration.ofSeconds(10),
        warmup,
        null);
  }
}
