package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.parallel;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HotRowIT {
  @ParameterizedTest
  @EnumSource(names = {"POOL", "NETTY"})
  void queriesWithAConnectionEachStillTakeTurns(Model model) throws IOException {
    Duration each = Duration.ofMillis(300);
    var database =
        new Backend(
            "db", Backend.Type.POSTGRES, new Latency.Fixed(each), 1, 0, 10, List.of(), null);
    try (var rig =
        new Rig(
            ServiceProcess::new,
            model,
            List.of(database),
            parallel(call("db"), call("db"), call("db")))) {
      // The first request also opens the connections.
      assertThat(rig.get(0).body()).isEqualTo(rig.replyOf(0, "db", "db", "db"));
      long start = System.nanoTime();
      assertThat(rig.status(0)).isEqualTo(200);
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(each.multipliedBy(3));
    }
  }
}
